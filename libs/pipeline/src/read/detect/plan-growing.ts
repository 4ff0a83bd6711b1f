// The plan for a file that is still being written. Its text ends at a line end, but that may lie
// within a quoted cell, which only a scan from the start can tell.
import { truncateSync } from 'node:fs';
import type { FileSettings } from '@csvmill/settings';
import { QUOTE } from '../../core/bytes/bytes.js';
import type { Plan } from '../plan/plan.js';
import { InputError } from '../../core/errors.js';
import {
  afterLineEnd,
  lineEnd,
  NONE,
  OPEN_QUOTE,
  Scanner,
  STRAY_QUOTE,
} from '../records/scanner.js';
import type { Syntax } from '../records/scanner.js';
import { TextWindow } from '../records/text-window.js';
import { makePlan } from './make-plan.js';
import type { PreparedText } from '../formats/prepare-text.js';

/** The text is scanned in windows of this size, which bounds memory. */
const WINDOW_BYTES = 1 << 20;
const BYTE_ORDER_MARK_BYTES = 3;
const COMMON_DELIMITERS = [...Buffer.from(',;\t|')];
/**
 * An open quote followed by this many lines of the table's width is a stray quote, since a real
 * cell hardly looks like that. Without a limit it would hold back all later rows for good.
 */
const MIN_ROWS_AFTER_STRAY_QUOTE = 100;

function isFollowedByRows(
  window: TextWindow,
  start: number,
  syntax: Syntax,
  width: number,
): boolean {
  const scanner = new Scanner({ ...syntax, quote: NONE, edges: [] }, 0);
  const cells = new Int32Array(0);
  let at = afterLineEnd(window.bytes, lineEnd(window.bytes, start));
  for (let rows = 0; rows < MIN_ROWS_AFTER_STRAY_QUOTE; rows++) {
    if (at >= window.length) return false;
    at = scanner.scan(window.bytes, at, window.length, cells, 0);
    if (scanner.count !== width) return false;
  }
  return width > 1;
}

/** Where the record starts whose quoted cell is open at the end of the text; else the text's size. */
function wholeRecordsEnd(plan: Plan, syntax: Syntax, settings: FileSettings): number {
  const { text, dialect, head } = plan;
  // If the open quote is the only one so far, the text may have been taken to have no quoting.
  const quote = syntax.quote === NONE && settings.quote === undefined ? QUOTE : syntax.quote;
  if (quote === NONE) return text.size;
  const scanner = new Scanner({ ...syntax, quote, edges: [] }, settings.maxColumns);
  const cells = new Int32Array(2 * settings.maxColumns);
  let window = new TextWindow(text, dialect.bom ? BYTE_ORDER_MARK_BYTES : 0, WINDOW_BYTES);
  for (let at = 0; window.origin + at < text.size;) {
    const { bytes, length, origin, reachesEnd } = window;
    const next = scanner.scan(bytes, at, length, cells, 0);
    const overlong = scanner.end - at > settings.maxRecordBytes;
    if (next >= length && !reachesEnd && !overlong) {
      window = new TextWindow(text, origin + at, WINDOW_BYTES + 2 * (length - at), bytes);
      at = 0;
    } else if (!overlong && !(scanner.flags & (OPEN_QUOTE | STRAY_QUOTE))) at = next;
    else if (
      overlong ||
      scanner.flags & STRAY_QUOTE ||
      isFollowedByRows(window, at, plan.syntax, head.names.length)
    ) {
      // As in reading, a record with bad quotes is its first line alone.
      at = Math.min(length, afterLineEnd(bytes, lineEnd(bytes, at)));
    } else return origin + at;
  }
  return text.size;
}

/**
 * In a short text, the lines of an open cell can lead to the wrong delimiter. So if a quote is
 * unpaired, the other delimiters in the first line are tried as well.
 */
function alternativeSyntaxes({ text, syntax }: Plan, settings: FileSettings): Syntax[] {
  if (settings.delimiter || text.size > WINDOW_BYTES) return [];
  const { bytes, length } = new TextWindow(text, 0, text.size);
  if (bytes.toString('latin1', 0, length).split('"').length % 2 === 1) return [];
  const firstLine = bytes.subarray(0, lineEnd(bytes, 0));
  return COMMON_DELIMITERS.filter(
    (each) => each !== syntax.delimiter && firstLine.includes(each),
  ).map((delimiter) => ({ ...syntax, delimiter, gap: 0 }));
}

/** Shortens the copy of the text to its whole records. Throws `empty-file` if no row is among them. */
export function planGrowing(prepared: PreparedText, settings: FileSettings): Plan {
  const plan = makePlan(prepared, settings);
  const syntaxes = [plan.syntax, ...alternativeSyntaxes(plan, settings)];
  const size = Math.min(...syntaxes.map((syntax) => wholeRecordsEnd(plan, syntax, settings)));
  if (size < plan.text.size) {
    truncateSync(plan.text.path, size);
    const quoteOffsets = prepared.quoteOffsets.filter((offset) => offset < size);
    return planGrowing({ ...prepared, text: { ...prepared.text, size }, quoteOffsets }, settings);
  }
  if (plan.head.dataStart < size) return plan;
  throw new InputError('empty-file', 'The file holds no whole row yet.', 'Wait until it has one.');
}
