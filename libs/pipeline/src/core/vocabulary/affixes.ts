// What may stand beside a number besides a unit: a word for its sign, a multiplier or a flag. Most
// of these are units too, so only a whole column tells what they are (read/types/choose-affixes.ts).

/** `same` is another spelling of the column's currency, and a number is a power of ten. */
export type AffixMeaning = 'minus' | 'plus' | 'flag' | 'same' | number;
export type Affixes = [text: string, meaning: AffixMeaning][];

/** Debit and credit in several languages, and the hemispheres. The negative word comes first. */
export const SIGN_PAIRS = [
  ...['dr cr', 'db cr', 'd c', 'debit credit', 'débit crédit', 'débito crédito', 'd k', 'd h'],
  ...['s h', 'soll haben', 'af bij', 'debe haber', 'dare avere', 'd a', 'wn ma', 'дт кт', '借 贷'],
  ...['s n', 'w e'],
].map((pair) => pair.split(' '));

const SIGN_WORDS = new Set(SIGN_PAIRS.flat());

/** Words that can only be multipliers. */
const MULTIPLIER_WORDS: [power: number, words: string][] = [
  [3, 'thousand tsd tys тыс 千 천'],
  [4, '万 萬 만'],
  [5, 'lakh lakhs lac lacs'],
  [6, 'million millions mio mill mln mn млн'],
  [7, 'crore crores'],
  [8, '億 亿 억'],
  [9, 'billion bn bln mrd mld млрд'],
  [12, 'trillion tn trn'],
];
const POWERS_OF_WORDS = new Map(
  MULTIPLIER_WORDS.flatMap(([power, words]) => words.split(' ').map((word) => [word, power])),
);
/** Letters that are kelvin, metres, bytes or seats as well. */
const POWERS_OF_LETTERS = new Map(
  Object.entries({ k: 3, K: 3, m: 6, M: 6, MM: 6, b: 9, B: 9, T: 12 }),
);

/** Asterisks, daggers, raised letters, a few letters in brackets, and footnotes such as `[1]`. */
export const FLAG_SYMBOL = String.raw`[*†‡#~≈]+|[ᵃ-ᶿʳˢ]|\([A-Za-z]{1,3}\)|\[(?:[A-Za-z]{1,3}|\d\d?)\]`;
const IS_FLAG_SYMBOL = new RegExp(`^(?:${FLAG_SYMBOL})$`, 'u');
/** Eurostat's flags, which combine; and the capitals of other offices and of laboratories. */
const FLAG_LETTERS = /^(?:[bcdefinprsuz]{1,3}|[a-z]|[A-Z]|[UJB]{2})$/;

export function foldedAffix(text: string): string {
  return text.toLowerCase().replace(/^\(|\.?\)?$/g, '');
}

export function isSignWord(text: string): boolean {
  return SIGN_WORDS.has(foldedAffix(text));
}

export function isMultiplierWord(text: string): boolean {
  // `mN` is a unit.
  return text !== 'mN' && text !== 'MN' && POWERS_OF_WORDS.has(foldedAffix(text));
}

export function powerOf(text: string): number | undefined {
  return isMultiplierWord(text)
    ? POWERS_OF_WORDS.get(foldedAffix(text))
    : POWERS_OF_LETTERS.get(text);
}

export function isFlagSymbol(text: string): boolean {
  return IS_FLAG_SYMBOL.test(text) && !/^\([DC]r\)$/i.test(text);
}

export function isFlagLetters(text: string): boolean {
  return FLAG_LETTERS.test(text);
}

/** Applies a meaning to a number in plain notation. A number that is negative already stays so. */
export function applyAffix(digits: string, meaning: AffixMeaning | undefined): string {
  if (meaning === 'minus')
    return digits.startsWith('-') || Number(digits) === 0 ? digits : `-${digits}`;
  if (typeof meaning !== 'number') return digits;
  // Moving the exponent lets no rounding creep in, as multiplying would.
  const [mantissa, exponent = '0'] = digits.toLowerCase().split('e');
  return String(Number(`${mantissa}e${Number(exponent) + meaning}`));
}
