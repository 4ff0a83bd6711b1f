// Finds a remark after a date. Some languages print the name of a time's zone after its offset,
// which already says everything:
//
//   Go           2025-03-14 06:00:00 +0100 CET m=+0.000012
//   JavaScript   Fri Mar 14 2025 06:00:00 GMT+0100 (Central European Standard Time)
//   Java         2025-03-14T06:00:00+01:00[Europe/Berlin]
//
// People and statistical offices add notes: `2025-03-14 (estimated)`, `Mar 2025 [p]`, `2025Q1*`.
// Other words after a date make the cell a text, such as a line of a log.
import { isDigit, SPACE, STAR } from '../../../core/bytes/bytes.js';

/** Stands in a format for a remark, or for the end of an interval. No strftime has this directive. */
export const REMARK_DIRECTIVE = '%K';

/** From `2025-03-14T06:00Z[UTC]` to a zone's name in a script of three bytes a letter. */
const [MIN_BYTES, MAX_BYTES] = [22, 200];
/** The clock begins within this many bytes, even after `Wednesday, September 24, 2025`. */
const MAX_DATE_BYTES = 34;
/** As many as `2025Q1` has. */
const MIN_DATE_BYTES = 6;
const [COLON, OPENING, CLOSING, SQUARE_OPENING, SQUARE_CLOSING] = Buffer.from(':()[]');
const CLOCK_AND_OFFSET = String.raw`\d:\d\d(?:[.,]\d+)? ?(?:GMT|UTC)?(?:[-+]\d\d:?\d\d|Z)`;
const REMARKS = [
  String.raw` (?:[A-Z][A-Za-z]{1,3}[TCK]|[-+]\d\d(?:\d\d)?|WI[BT]A?)(?: m=[-+]\d+\.\d+)?`,
  String.raw` ?\([^()]+\)`,
  String.raw`(?:\[[\w/+:=!-]+\])+`,
];
/** A flag, a word for how sure the date is, or the name of a zone whose offset is not known. */
const NOTE_WORD =
  /^(?:[per]|estimated?|provisional|preliminary|revised|approx\.?|[A-Z][SD]T|[AW][CE][SD]T|SAST|WET|MSK)$/;
/** Fits a date and a clock with seconds, and such a word. */
const MAX_NOTED_BYTES = 40;
const WITH_REMARK = new RegExp(`^(.+?${CLOCK_AND_OFFSET})(?:${REMARKS.join('|')})$`);

/** Where the remark after a time's offset begins; -1 if there is none. */
export function zoneRemarkStart(bytes: Buffer, start: number, end: number): number {
  if (end - start < MIN_BYTES || end - start > MAX_BYTES) return -1;
  const limit = Math.min(end, start + MAX_DATE_BYTES);
  let at = start;
  while (at < limit && bytes[at] !== COLON) at++;
  const match = at < limit ? WITH_REMARK.exec(bytes.toString('latin1', start, end)) : null;
  return match ? start + match[1].length : -1;
}

function wordNoteStart(bytes: Buffer, start: number, end: number): number {
  if (!isDigit(bytes[start]) || end - start > MAX_NOTED_BYTES) return -1;
  let at = end - 1;
  while (at > start && !isDigit(bytes[at]) && bytes[at] !== SPACE) at--;
  if (at === end - 1 || at - start < MIN_DATE_BYTES || bytes[at] !== SPACE) return -1;
  return NOTE_WORD.test(bytes.toString('latin1', at + 1, end)) ? at + 1 : -1;
}

/** Where a note in brackets, a known word or a run of asterisks begins at the end of a cell; -1 if none does. */
export function noteStart(bytes: Buffer, start: number, end: number): number {
  const last = bytes[end - 1];
  let at = end - 1;
  if (end - start > MAX_BYTES) return -1;
  if (last === STAR) {
    while (at > start && bytes[at - 1] === STAR) at--;
  } else if (last === CLOSING || last === SQUARE_CLOSING) {
    const opening = last === CLOSING ? OPENING : SQUARE_OPENING;
    while (at > start && bytes[at] !== opening) at--;
  } else return wordNoteStart(bytes, start, end);
  return at - start >= MIN_DATE_BYTES && bytes.subarray(start, at).some(isDigit) ? at : -1;
}
