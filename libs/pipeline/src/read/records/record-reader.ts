// Reads records as strings, at any offset. Slow but convenient: for samples and damaged rows.
import { InputError } from '../../core/errors.js';
import {
  LATE_QUOTE,
  NONE,
  OPEN_QUOTE,
  PADDED,
  Scanner,
  STRAY_QUOTE,
  type Syntax,
} from './scanner.js';
import type { TextWindow } from './text-window.js';

/** Each growth reopens the file, so the window grows by many records at once. */
const MIN_GROWTH = 1 << 16;

export interface TextRecord {
  start: number;
  /** Where its line end begins, and where the next record does. */
  end: number;
  next: number;
  lines: number;
  /** The true number of cells, also where `cells` holds only the first of them. */
  count: number;
  cells: string[];
  /** Its quotes do not pair up. The record is then its first line alone, with quotes as text. */
  badQuotes: boolean;
  /** A quote opens it that is not closed within the longest record allowed. */
  overlong: boolean;
  /** It holds NUL or Ctrl-Z bytes. */
  padded: boolean;
  /** A cell ends with a quote, but does not begin with one. */
  lateQuote: boolean;
}

export function recordTooLong(limit: number): InputError {
  return new InputError(
    'record-too-long',
    `A record is longer than ${limit} bytes.`,
    'Check that the file is a table with line ends, or raise --max-record-bytes.',
  );
}

export function isBlank({ cells, count }: TextRecord): boolean {
  return cells.length === count && cells.every((cell) => cell.trim() === '');
}

export class RecordReader {
  private readonly scanner: Scanner;
  private readonly lineScanner: Scanner;
  private readonly offsets: Int32Array;

  /** Only the first `decoded` cells of a record are made into strings. */
  constructor(
    readonly window: TextWindow,
    readonly syntax: Syntax,
    private readonly capacity: number,
    private readonly maxRecordBytes: number,
    private readonly decoded = capacity,
  ) {
    this.scanner = new Scanner(syntax, capacity);
    this.lineScanner = new Scanner(
      syntax.recordsAreLines ? syntax : { ...syntax, quote: NONE },
      capacity,
    );
    this.offsets = new Int32Array(2 * Math.max(capacity, syntax.edges.length + 1));
  }

  /** The record that starts here; undefined at the end of the text. */
  at(start: number): TextRecord | undefined {
    const { window, scanner } = this;
    if (start >= window.length) this.grow(start);
    if (start >= window.length) return undefined;
    const next = this.scan(scanner, start);
    const overlong = scanner.end - start > this.maxRecordBytes;
    if (!overlong && !(scanner.flags & (STRAY_QUOTE | OPEN_QUOTE)))
      return this.unquoted(this.record(scanner, start, next));
    const neverClosed = (scanner.flags & OPEN_QUOTE) !== 0 && window.reachesEnd;
    return { ...this.lineAt(start), badQuotes: true, overlong: overlong && !neverClosed };
  }

  /** The line that starts here, with its quotes taken as text. */
  lineAt(start: number): TextRecord {
    const next = this.scan(this.lineScanner, start);
    if (this.lineScanner.end - start > this.maxRecordBytes)
      throw recordTooLong(this.maxRecordBytes);
    return this.record(this.lineScanner, start, next);
  }

  /** Up to `count` records from here on. */
  from(start: number, count: number): TextRecord[] {
    const records: TextRecord[] = [];
    for (let next = start; records.length < count;) {
      const record = this.at(next);
      if (!record) break;
      records.push(record);
      next = record.next;
    }
    return records;
  }

  text({ start, end }: Pick<TextRecord, 'start' | 'end'>): string {
    return this.window.bytes.toString('utf8', start, end);
  }

  /** Reads a text that is not in the file as it stands, such as a line without its padding. */
  parse(text: string): string[] | undefined {
    const bytes = Buffer.from(`${text}\n`);
    const next = this.scanner.scan(bytes, 0, bytes.length - 1, this.offsets, 0);
    const wellFormed = next >= bytes.length && !(this.scanner.flags & (STRAY_QUOTE | OPEN_QUOTE));
    return wellFormed && this.scanner.count <= this.capacity
      ? this.decode(this.scanner, bytes)
      : undefined;
  }

  /** If whole rows are in quotes, the record with the cells that its one cell holds. */
  private unquoted(record: TextRecord): TextRecord {
    if (!this.syntax.rowsInQuotes || record.count > 1) return record;
    const cells = this.parse(record.cells[0]);
    return cells ? { ...record, cells, count: this.scanner.count } : record;
  }

  private grow(start: number): void {
    const { window } = this;
    if (window.reachesEnd) return;
    const more = Math.max(MIN_GROWTH, window.length - start);
    window.growTo(Math.min(window.length + more, start + this.maxRecordBytes + MIN_GROWTH));
  }

  private scan(scanner: Scanner, start: number): number {
    const { window } = this;
    for (;;) {
      const next = scanner.scan(window.bytes, start, window.length, this.offsets, 0);
      // Two bytes more, since a CR at the very end may be the start of a longer line end.
      const whole = next + 2 <= window.length || window.reachesEnd;
      if (whole || scanner.end - start > this.maxRecordBytes) return Math.min(next, window.length);
      this.grow(start);
    }
  }

  private record(scanner: Scanner, start: number, next: number): TextRecord {
    const { end, lines, flags } = scanner;
    const all = this.decode(scanner, this.window.bytes);
    const [from, to] = this.syntax.columns ?? [0, scanner.count];
    const count = to - from;
    const cells = this.syntax.columns
      ? Array.from({ length: count }, (_, column) => all[from + column] ?? '')
      : all;
    return {
      start,
      end,
      next,
      lines,
      count,
      cells,
      badQuotes: false,
      overlong: false,
      padded: (flags & PADDED) !== 0,
      lateQuote: (flags & LATE_QUOTE) !== 0,
    };
  }

  private decode(scanner: Scanner, bytes: Buffer): string[] {
    const cells: string[] = [];
    for (let slot = 0; slot < 2 * Math.min(scanner.count, this.decoded); slot += 2) {
      const start = this.offsets[slot];
      const end = this.offsets[slot + 1];
      if (end >= 0) cells.push(bytes.toString('utf8', start, end));
      else {
        const copy = Buffer.from(bytes.subarray(start, ~end));
        cells.push(copy.toString('utf8', 0, scanner.unescape(copy, 0, copy.length)));
      }
    }
    return cells;
  }
}
