// A program that prints numbers in fields of fixed width puts no space before one that fills its
// field, as in `94.7812-117.1037`. The ends of the fields still tell the numbers apart.
import { isMostlyDigits } from '../../records/digits.js';
import type { TextRecord } from '../../records/record-reader.js';
import { contentOf } from '../sample/content.js';

/** In fewer lines, words often end at the same place by chance. */
const MIN_LINES = 3;
/** Bounds the work per line; fixed-width tables are far narrower. */
const MAX_LINE_LENGTH = 4000;
/**
 * The last character of a word, or of a number before a negative one. With fewer decimals than
 * three, `1.5-2.5` is more likely a range.
 */
const WORD_END = /\S(?= |$)|\d(?=-\d*\.\d{3})(?<=\.\d{3,20}(?:[eEdD][-+]\d+)?)/g;

/** The digits of a code such as `S127` are no number. */
const ENDS_IN_NUMBER = /(?:^|[-+ .])\d+$/;
/** Fits a double with all its digits. */
const MAX_NUMBER_LENGTH = 24;

/** Where the fields end, if the lines of numbers have one length and their numbers are flush right. */
export function fieldEndsOf(records: TextRecord[]): number[] | undefined {
  const texts = contentOf(records)
    .map(({ cells }) => cells[0].trimEnd())
    .filter((text) => text.length <= MAX_LINE_LENGTH && isMostlyDigits(text));
  const length = texts.map((text) => text.length).sort((a, b) => a - b)[texts.length >> 1];
  const lines = texts.filter((text) => text.length === length && /^[ -~]+$/.test(text));
  if (lines.length < Math.max(MIN_LINES, texts.length / 2)) return undefined;
  const wordEnds = new Set<number>();
  for (const line of lines)
    for (const { index } of line.matchAll(WORD_END)) wordEnds.add(index + 1);
  // A field of text ends with its longest word.
  const endsField = (end: number): boolean =>
    lines.every((line) => (line[end] ?? ' ') === ' ') ||
    lines.every((line) =>
      ENDS_IN_NUMBER.test(line.slice(Math.max(0, end - MAX_NUMBER_LENGTH), end)),
    );
  const ends = [...wordEnds].filter(endsField).sort((a, b) => a - b);
  // A number that is flush left ends anywhere, and cutting there leaves some lines an empty field.
  const isFull = (line: string): boolean =>
    ends.every((end, at) => line.slice(ends[at - 1] ?? 0, end).trim() !== '');
  return ends.length > 1 && lines.every(isFull) ? ends : undefined;
}
