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
const FIELD_END = /\S(?= |$)|\d(?=-\d*\.\d{3})(?<=\.\d{3,20}(?:[eEdD][-+]\d+)?)/g;

/** Where the fields end, if the lines of numbers have one length and all their cells are flush right. */
export function fieldEndsOf(records: TextRecord[]): number[] | undefined {
  const texts = contentOf(records)
    .map(({ cells }) => cells[0].trimEnd())
    .filter((text) => text.length <= MAX_LINE_LENGTH && isMostlyDigits(text));
  const length = texts.map((text) => text.length).sort((a, b) => a - b)[texts.length >> 1];
  const lines = texts.filter((text) => text.length === length && /^[ -~]+$/.test(text));
  if (lines.length < Math.max(MIN_LINES, texts.length / 2)) return undefined;
  const ends = new Set<number>();
  for (const line of lines) for (const { index } of line.matchAll(FIELD_END)) ends.add(index + 1);
  const sorted = [...ends].sort((a, b) => a - b);
  const areFlushRight = lines.every((line) => sorted.every((end) => line[end - 1] !== ' '));
  return areFlushRight && sorted.length > 1 ? sorted : undefined;
}
