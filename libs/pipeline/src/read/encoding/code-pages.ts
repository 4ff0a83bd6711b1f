// Guesses the code page of text that is not Unicode. Each candidate decodes a sample, and is scored
// by how much the result looks like one of its languages: about 1 for each expected character, 0
// for an unlikely one, and less for an impossible one. The figures are judgements on that scale. A
// new code page is one entry in `CODE_PAGES`.
import { sumBy } from '../../stats/arrays/reductions.js';
import iconv from 'iconv-lite';

interface CodePage {
  name: string;
  /** The letters beyond ASCII of each language written in Latin letters. */
  alphabets?: string[];
  /** For another alphabet: its letters, and the commonest of them. */
  script?: [letters: RegExp, commonest: string];
  /** For characters of two bytes: the first bytes of the everyday ones, and the lowest second byte. */
  everyday?: [from: number, to: number, minTrail: number];
  kana?: boolean;
  /** Added to the score, so that the commoner page wins when the sample is short. */
  prior: number;
}

const WESTERN = [
  'äöüß',
  'éèêëàâçîïôùûœ',
  'áéíóúñü',
  'ãõáéíóúâêôçà',
  'àèéìòù',
  'åäöé',
  'æøåé',
  'áðéíóúæö',
];
const CENTRAL = [
  'ąćęłńóśźż',
  'áčďéěíňóřšťúůýž',
  'áäčďéíĺľňóôŕšťúýž',
  'áéíóöőúüű',
  'čćđšž',
  'ăâîşţ',
];
const CYRILLIC: CodePage['script'] = [/[а-яёіїєґў]/, 'оеаинтсрвлкм'];

const CODE_PAGES: CodePage[] = [
  { name: 'windows-1252', alphabets: WESTERN, prior: 0.6 },
  { name: 'windows-1250', alphabets: CENTRAL, prior: 0.1 },
  { name: 'iso-8859-2', alphabets: CENTRAL, prior: 0.05 },
  { name: 'windows-1254', alphabets: ['çğıİöşüâ'], prior: 0.1 },
  { name: 'windows-1257', alphabets: ['ąčęėįšųūž', 'āčēģīķļņšūž'], prior: -0.3 },
  { name: 'cp850', alphabets: WESTERN, prior: 0 },
  { name: 'macintosh', alphabets: WESTERN, prior: 0 },
  { name: 'windows-1251', script: CYRILLIC, prior: 0.3 },
  { name: 'koi8-r', script: CYRILLIC, prior: 0 },
  { name: 'cp866', script: CYRILLIC, prior: 0 },
  { name: 'windows-1253', script: [/[ά-ώ]/, 'αοιετσνηρςάί'], prior: 0 },
  { name: 'windows-1255', script: [/[א-ת]/, 'יוהלארתבמש'], prior: -0.2 },
  { name: 'windows-1256', script: [/[ء-ي]/, 'اليمونرتبة'], prior: -0.2 },
  { name: 'windows-874', script: [/[ก-์]/, 'านรอกเงมยัี่้'], prior: -0.4 },
  { name: 'shift_jis', everyday: [0x88, 0x98, 0x40], kana: true, prior: 0.2 },
  { name: 'euc-jp', everyday: [0xb0, 0xcf, 0xa1], kana: true, prior: -0.2 },
  { name: 'gb18030', everyday: [0xb0, 0xd7, 0xa1], prior: 0.1 },
  { name: 'big5', everyday: [0xa4, 0xc6, 0x40], prior: 0 },
  { name: 'euc-kr', everyday: [0xb0, 0xc8, 0xa1], prior: 0.15 },
];

const SYMBOLS = '°µ±²³€£¥§©®™×÷½¼¾‰·•–—‘’“”„…«»ºª¿¡№\u00a0';
const BEYOND_ASCII = /[^ -~\s]|\u00a0/gu;
/** Every page scores each of them; the winner is usually clear long before. */
const MAX_CHARACTERS = 600;
/** A little less than two common letters, which is what the same two bytes could also be. */
const EVERYDAY_SCORE = 1.8;
/** For each byte, the bonus for jschardet's choice: small, so that it only decides close cases. */
const DETECTOR_SCORE = 0.1;

/** A character beyond ASCII, with its neighbours. */
interface Occurrence {
  character: string;
  before: string;
  after: string;
  /** A plain letter stands within two characters. */
  nearAscii: boolean;
}

const isLetter = (text: string): boolean => /\p{L}/u.test(text);
const isAsciiLetter = (text: string): boolean => /[a-z]/i.test(text);

function occurrencesIn(text: string): Occurrence[] {
  return [...text.matchAll(BEYOND_ASCII)].map(({ 0: character, index }) => ({
    character,
    before: text[index - 1] ?? ' ',
    after: text[index + 1] ?? ' ',
    nearAscii:
      /[a-z]\S?$/i.test(text.slice(Math.max(0, index - 2), index)) ||
      /^\S?[a-z]/i.test(text.slice(index + 1, index + 3)),
  }));
}

/** The score of a character that is not a letter, or of a capital within a word; else undefined. */
function oddityScore({ character, before, after }: Occurrence): number | undefined {
  if (SYMBOLS.includes(character)) {
    const joinsWords = '’–—·\u00a0'.includes(character);
    if (joinsWords) return isLetter(before) && isLetter(after) ? 0.5 : 1;
    const inWord = isLetter(before) && isLetter(after);
    const opensWord = /[£¥§©³²±¼½¾]/.test(character) && /\p{Ll}/u.test(after);
    return inWord || opensWord ? -0.5 : 1;
  }
  if (!/[\p{L}\p{M}]/u.test(character)) return -1;
  return /\p{Lu}/u.test(character) && /\p{Ll}/u.test(before) ? -1 : undefined;
}

function latinScore(occurrences: Occurrence[], alphabets: string[]): number {
  const anyLanguage = `${alphabets.join('')}þý`;
  const scoreIn = (alphabet: string, occurrence: Occurrence): number => {
    const { character, after } = occurrence;
    const odd = oddityScore(occurrence);
    if (odd !== undefined) return odd;
    // Accented letters stand among plain ones, not in long runs.
    if (!occurrence.nearAscii) return 0.1;
    const letter = character === 'İ' ? character : character.toLowerCase();
    // These end Italian words; within a word they are Czech letters misread.
    if ('ìò'.includes(letter) && isLetter(after)) return 0.2;
    if (alphabet.includes(letter)) return 1;
    return anyLanguage.includes(letter) ? 0.75 : 0;
  };
  return Math.max(
    ...alphabets.map((alphabet) =>
      sumBy(occurrences, (occurrence) => scoreIn(alphabet, occurrence)),
    ),
  );
}

function scriptScore(occurrence: Occurrence, [letters, commonest]: [RegExp, string]): number {
  const letter = occurrence.character.toLowerCase();
  if (!letters.test(letter)) return oddityScore(occurrence) ?? 0;
  if (isAsciiLetter(occurrence.before) || isAsciiLetter(occurrence.after)) return -0.5;
  const capital = letter !== occurrence.character ? 0.1 : 0;
  return oddityScore(occurrence) ?? (commonest.includes(letter) ? 1.1 : 0.55) - capital;
}

function wideScore(
  { character, before, after }: Occurrence,
  page: CodePage,
  [from, to, minTrail]: number[],
): number {
  if (character === '\ufffd') return -3;
  if (/[\u3000-\u303f\uff01-\uff5e℃]/.test(character)) return 1.2;
  if (/[\u3040-\u30ff]/.test(character)) return page.kana ? 2.2 : 0;
  const [lead, trail = 0] = iconv.encode(character, page.name);
  if (lead < from || lead > to || trail < minTrail) return 0.3;
  return isAsciiLetter(before) || isAsciiLetter(after) ? 0.6 : EVERYDAY_SCORE;
}

function scoreOf(sample: Buffer, page: CodePage): number {
  const { name, alphabets, script, everyday, prior } = page;
  const occurrences = occurrencesIn(iconv.decode(sample, name));
  if (alphabets) return prior + latinScore(occurrences, alphabets);
  if (script) return prior + sumBy(occurrences, (occurrence) => scriptScore(occurrence, script));
  return prior + sumBy(occurrences, (occurrence) => wideScore(occurrence, page, everyday ?? []));
}

/** Distinct words, so that one name on every row counts once. */
function wordsIn(lines: Buffer[]): Buffer {
  const words = new Set(lines.flatMap((line) => line.toString('latin1').split(/[\0-/:-?]+/)));
  let left = MAX_CHARACTERS;
  const kept = [...words].filter((word) => {
    const high = word.match(/[\x80-\xff]/g)?.length ?? 0;
    return high > 0 && (left -= high) + high > 0;
  });
  return Buffer.from(` ${kept.join(' ')} `, 'latin1');
}

/** Takes lines that are not UTF-8. */
export async function guessCodePage(lines: Buffer[]): Promise<string> {
  const sample = wordsIn(lines);
  const text = sample.toString('latin1');
  const highBytes = text.match(/[\x80-\xff]/g)?.length ?? 0;
  // Where high bytes stand alone the text is Latin, and the large tables need not be loaded.
  const hasRuns = /[\x80-\xff]{2}|[\x80-\xff][@-~][\x80-\xff]/.test(text);
  const scores = CODE_PAGES.filter((page) => hasRuns || !page.everyday).map((page) => ({
    ...page,
    score: scoreOf(sample, page),
  }));
  const [best] = scores.sort((a, b) => b.score - a.score);
  if (!best.everyday) return best.name;

  // Chinese, Japanese and Korean overlap in their bytes; how often each character occurs tells them apart.
  const { default: detector } = await import('jschardet');
  const { encoding, confidence } = detector.detect(Buffer.concat(lines));
  const favoured = encoding
    ?.toLowerCase()
    .replace('gb2312', 'gb18030')
    .replace('cp932', 'shift_jis')
    .replace('cp949', 'euc-kr');
  for (const page of scores)
    if (page.name === favoured) page.score += DETECTOR_SCORE * confidence * highBytes;
  return scores.sort((a, b) => b.score - a.score)[0].name;
}
