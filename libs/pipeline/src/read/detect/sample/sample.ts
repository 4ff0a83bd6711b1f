// The start of the text, and the places where rare quoting first occurs, parsed with any syntax.
import type { FileSettings } from '@csvmill/settings';
import { CR, LF } from '../../../core/bytes/bytes.js';
import type { PreparedText } from '../../formats/prepare-text.js';
import { isComment } from '../../records/line-kinds.js';
import { isBlank, RecordReader, type TextRecord } from '../../records/record-reader.js';
import type { Syntax } from '../../records/scanner.js';
import { TextWindow, type TextFile } from '../../records/text-window.js';
import { findBulk } from './find-bulk.js';

/** Holds the whole sample of a typical file; the window grows if more is needed. */
const FIRST_READ_BYTES = 1 << 16;
/** Bounds the work on wide tables: past this size, the sample stops once it has `MIN_RECORDS`. */
const SAMPLE_BYTES = 1 << 18;
/** Enough for the tallest header and as many rows. */
const MIN_RECORDS = 12;
/** These two bound memory and time for a file that is all comments or blank lines. */
const MAX_BYTES = 1 << 24;
const MAX_COMMENTS = 50_000;
/** Bounds the work on a long preamble, or on a first table that is unlike the middle of the text. */
const MAX_PREAMBLE_RECORDS = 5000;
/** Read on each side of a quote offset: some dozens of ordinary lines. */
const QUOTE_REACH_BYTES = 4096;

export class Sample {
  readonly text: TextFile;
  readonly window: TextWindow;
  /** Where sampling begins: after the byte-order mark, and any lines that are to be skipped. */
  start = 0;
  /** Where the lines begin that make up most of a large text; undefined if it has no such lines. */
  bulkStart: number | undefined;
  private readonly beginsWithTable: boolean;
  private readonly quoteWindows: { offset: number; window: TextWindow; start: number }[];

  constructor(
    { text, quoteOffsets, beginsWithTable = false }: PreparedText,
    private readonly settings: FileSettings,
  ) {
    this.text = text;
    this.beginsWithTable = beginsWithTable;
    this.window = new TextWindow(text, 0, FIRST_READ_BYTES);
    this.quoteWindows = quoteOffsets.map((offset) => {
      const window = new TextWindow(
        text,
        Math.max(0, offset - QUOTE_REACH_BYTES),
        2 * QUOTE_REACH_BYTES,
      );
      const before = window.bytes.subarray(0, offset - window.origin);
      return {
        offset,
        window,
        start: Math.max(before.lastIndexOf(LF), before.lastIndexOf(CR)) + 1,
      };
    });
  }

  beginAt(start: number): void {
    this.start = start;
    this.bulkStart = this.beginsWithTable ? undefined : findBulk(this.text, start);
    const reach = (this.bulkStart ?? 0) + FIRST_READ_BYTES / 2;
    if (reach > this.window.length) this.window.growTo(reach);
  }

  /** The first text, to see which characters occur at all. */
  opening(): string {
    const { bytes, length } = this.window;
    return bytes.toString('latin1', this.start, Math.min(length, this.start + 4 * SAMPLE_BYTES));
  }

  textAtQuotes(): string {
    return this.quoteWindows
      .map(({ window, start }) => `\n${window.bytes.toString('latin1', start, window.length)}`)
      .join('');
  }

  /**
   * Up to `count` records, with their first `decoded` cells. Comments, blank lines and what stands
   * above the bulk come on top of that.
   */
  records(syntax: Syntax, count: number, decoded?: number): TextRecord[] {
    const reader = this.reader(syntax, this.window, decoded);
    const records: TextRecord[] = [];
    let [content, bytes] = [0, 0];
    for (let record = reader.at(this.start); record; record = reader.at(record.next)) {
      records.push(record);
      const isAbove = record.start < (this.bulkStart ?? 0) && records.length < MAX_PREAMBLE_RECORDS;
      const isRemark = isComment(record.cells) && records.length < MAX_COMMENTS;
      if (!isBlank(record) && !isRemark && !(isAbove && count > 1)) {
        content++;
        bytes += record.next - record.start;
      }
      const enough = content >= count || (content >= MIN_RECORDS && bytes > SAMPLE_BYTES);
      if (enough || record.next > MAX_BYTES || records.length > 2 * MAX_COMMENTS) break;
    }
    return records;
  }

  recordsAtQuotes(syntax: Syntax, count: number, decoded: number): TextRecord[] {
    const beyond = this.quoteWindows.filter(({ offset }) => offset > this.start);
    return beyond.flatMap(({ window, start }) =>
      this.reader(syntax, window, decoded).from(start, count),
    );
  }

  reader(syntax: Syntax, window = this.window, decoded?: number): RecordReader {
    const { maxColumns, maxRecordBytes } = this.settings;
    const maxCells = Math.min(maxColumns, this.text.size + 1);
    return new RecordReader(window, syntax, maxCells + 1, maxRecordBytes, decoded);
  }
}
