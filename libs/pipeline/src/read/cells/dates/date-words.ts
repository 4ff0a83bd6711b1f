// The words of dates that are known without asking `Intl`: the English ones, zones, and the marks
// that follow a field in East Asia. Those of other languages are in local-words.ts.
import { foldedHash, foldedHashOf } from '../../../core/bytes/bytes.js';
import { MONTHS } from '../../../core/text/times.js';

/**
 * The letter that stands for each kind of word in a shape. A `mark` names the field before it, as 年
 * does, and a `filler` is a word such as "at".
 */
export const SHAPE_LETTERS = {
  ...{ month: 'M', weekday: 'W', half: 'P', era: 'E', firstYear: 'F', zone: 'Z' },
  ...{ ordinal: 'O', days: 'D', mark: 'U', hourMark: 'H', filler: '_' },
};

export type WordKind = keyof typeof SHAPE_LETTERS;

export interface DateWord {
  kind: WordKind;
  /** The month's number, the hours that a half of the day or a zone adds, or the years that an era does. */
  value: number;
  /** How a strftime format writes it. */
  directive: string;
}

const WEEKDAYS = 'monday tuesday wednesday thursday friday saturday sunday';
/** The zones of RFC 5322, and others whose letters mean one thing only. */
const ZONES = {
  ...{ ut: 0, utc: 0, gmt: 0, est: -5, edt: -4, cst: -6, cdt: -5, mst: -7, mdt: -6, pst: -8 },
  ...{ pdt: -7, cet: 1, cest: 2, mez: 1, mesz: 2, eet: 2, eest: 3, jst: 9, aest: 10, aedt: 11 },
  ...{ akst: -9, akdt: -8, hst: -10, kst: 9, hkt: 8, sgt: 8, awst: 8, nzst: 12, nzdt: 13 },
};
export const MARKS = '年月日号分秒년월일분초';
export const HOUR_MARKS = '時时点點시hH';

const WORDS = new Map<string, DateWord>();

function add(words: string, kind: WordKind, value: number, directive?: string): void {
  for (const word of words.split(' '))
    WORDS.set(word, { kind, value, directive: directive ?? word });
}

MONTHS.map((name) => name.toLowerCase()).forEach((name, month) => {
  add(name, 'month', month + 1, '%B');
  add(name.slice(0, 3), 'month', month + 1, '%b');
});
add('sept', 'month', 9, '%b');
// Windows and Excel write this for the German March. `Intl` does not know it.
add('mrz', 'month', 3, '%b');
add(WEEKDAYS, 'weekday', 0, '%A');
add('mon tue tues wed thu thur thurs fri sat sun', 'weekday', 0, '%a');
add('am', 'half', 0, '%p');
add('pm', 'half', 12, '%p');
add('z', 'zone', 0, '%z');
for (const [zone, hours] of Object.entries(ZONES)) add(zone, 'zone', hours, '%Z');
add('st nd rd th er º', 'ordinal', 0);
add('day days', 'days', 0);
add('t', 'filler', 0, 'T');
add('at de of uhr hrs', 'filler', 0);

export const DATE_WORDS = [...WORDS.keys()];
const HASHES = new Set(DATE_WORDS.map(foldedHashOf));

export function isDateWordAt(bytes: Uint8Array, start: number, end: number): boolean {
  return HASHES.has(foldedHash(bytes, start, end));
}

/** A word without its letter case, its accents, and the points and spaces of `a. m.`. */
export function foldedWord(text: string): string {
  return text
    .toLowerCase()
    .normalize('NFD')
    .replace(/[\u0300-\u036f.\s]/g, '');
}

export function dateWord(text: string): DateWord | undefined {
  return WORDS.get(text.toLowerCase().replace(/[.\s]/g, ''));
}

/** The meaning of a character such as 月 that follows a number. Elsewhere, 月 is Monday. */
export function fieldMark(text: string): DateWord | undefined {
  // A financial year.
  if (text === '年度') return { kind: 'mark', value: 0, directive: text };
  if (text.length > 1) return undefined;
  const kind = MARKS.includes(text) ? 'mark' : HOUR_MARKS.includes(text) ? 'hourMark' : undefined;
  return kind && { kind, value: 0, directive: text };
}
