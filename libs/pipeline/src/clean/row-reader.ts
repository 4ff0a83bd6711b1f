// Reads the rows of one byte range, a block at a time. A plain row costs one scan and a few looks;
// any other record goes to the judge, and if a row comes of it, its cells are written back over the
// record's own bytes, so that whoever takes the block sees one kind of row only.
import type { FileSettings } from '@csvmill/settings';
import { byteSet, HASH, holdsAt, isLetter, SLASH, SPACE } from '../cells/bytes.js';
import { CellReader } from '../cells/cell-reader.js';
import type { Issue, Plan } from '../flow/plan.js';
import type { Tally } from '../profile/table.js';
import { Fit, Glancer, isTyped } from '../records/habits.js';
import { isBlank, RecordReader, type TextRecord } from '../records/record-reader.js';
import { ESCAPED, Scanner } from '../records/scanner.js';
import { TextWindow } from '../records/text-window.js';
import { Judge, type Verdict } from './judge.js';

/** A block's cells and bytes stay in the processor's cache while each column walks through them. */
const BLOCK_CELLS = 8192;
const LEAST_BLOCK_ROWS = 32;
const MOST_BLOCK_ISSUES = 4096;
const READ_AHEAD = 1 << 16;
const BYTE_ORDER_MARK_LEAD = 0xef;
const ODD_INITIALS = byteSet([HASH, SLASH, BYTE_ORDER_MARK_LEAD]);

export interface Block {
  bytes: Buffer;
  rows: number;
  /** The start and end of each cell, row after row. */
  cells: Int32Array;
  /** The line of each row, counting from 0 at the start of the range. */
  lines: Int32Array;
  issues: Issue[];
}

/** What became of the records in a range. */
export interface RowCounts {
  rows: number;
  repaired: number;
  rejected: number;
  skipped: number;
  /** Skipped lines below the table that are not blank. */
  footer: number;
  lines: number;
  /** The offset of the first record that was left to the next range. */
  stop: number;
  /** Where the table turned out to end. */
  endsAt?: number;
  fieldCounts: [fields: number, Tally][];
}

export class RowReader {
  readonly window: TextWindow;
  private readonly block: Block;
  private readonly width: number;
  private readonly scanner: Scanner;
  private readonly records: RecordReader;
  private readonly judge: Judge;
  private readonly cellReader: CellReader;
  /** The column that is looked at to tell a header from a row, and its header cells. */
  private readonly probe: { column: number; typed: boolean; headers: Buffer[]; words: Buffer[] };
  private readonly counts = { rows: 0, repaired: 0, rejected: 0, skipped: 0, footer: 0 };
  private readonly fieldCounts = new Map<number, Tally>();
  private readonly fullRows: Tally = { count: 0, line: 0 };
  private at = 0;
  private line = 0;
  private readonly stop: number;
  private dataEnd: number;
  private endReason: string;
  private endsAt: number | undefined;

  constructor(
    plan: Pick<Plan, 'text' | 'syntax' | 'head' | 'foot'>,
    [start, end]: [number, number],
    private readonly settings: FileSettings,
    memory?: Buffer,
  ) {
    const { syntax, head, foot } = plan;
    const width = (this.width = head.names.length);
    this.window = new TextWindow(plan.text, start, end - start + READ_AHEAD, memory);
    this.stop = end - start;
    this.dataEnd = foot.dataEnd - start;
    this.endReason = foot.reason;
    this.scanner = new Scanner(syntax, syntax.edges.length > 0 ? 4 * width : width);
    this.records = new RecordReader(this.window, syntax, 4 * width + 256, settings.maxRecordBytes);
    this.cellReader = new CellReader(settings);
    const fit = new Fit(head.habits, new Glancer(this.cellReader));
    this.judge = new Judge(this.records, fit, head, settings);
    this.probe = probeOf(plan.head);
    const rows = Math.max(LEAST_BLOCK_ROWS, Math.floor(BLOCK_CELLS / width));
    const [cells, lines] = [new Int32Array(2 * width * (rows + 4)), new Int32Array(rows)];
    this.block = { bytes: this.window.bytes, rows: 0, cells, lines, issues: [] };
  }

  /** The next block, valid until this is called again; undefined when the range is done. */
  read(): Block | undefined {
    const { block } = this;
    if (this.at >= this.stop) return undefined;
    block.rows = 0;
    block.issues = [];
    const hasRoom = (): boolean =>
      block.rows < block.lines.length && block.issues.length < MOST_BLOCK_ISSUES;
    while (this.at < this.stop && hasRoom()) {
      if (this.at >= this.dataEnd) this.skipFooterLine();
      else if (this.readPlainRows()) this.readOddRecord();
    }
    block.bytes = this.window.bytes;
    this.counts.rows += block.rows;
    return block;
  }

  finish(): RowCounts {
    const { origin } = this.window;
    const full: RowCounts['fieldCounts'] =
      this.fullRows.count > 0 ? [[this.width, this.fullRows]] : [];
    const fieldCounts = [...full, ...this.fieldCounts];
    return {
      ...this.counts,
      lines: this.line,
      stop: origin + this.at,
      endsAt: this.endsAt,
      fieldCounts,
    };
  }

  /** Takes rows until the block is full or the range ends; true if an odd record stopped it. */
  private readPlainRows(): boolean {
    const { block, scanner, width, fullRows } = this;
    const { cells, lines } = block;
    const { bytes, length, reachesEnd } = this.window;
    const stop = Math.min(this.stop, this.dataEnd);
    const safe = reachesEnd ? Infinity : length - 2;
    const { maxRecordBytes } = this.settings;
    while (this.at < stop && block.rows < lines.length) {
      const base = 2 * width * block.rows;
      const next = scanner.scan(bytes, this.at, length, cells, base);
      if (scanner.count !== width || scanner.flags > ESCAPED || next > safe) return true;
      if (next - this.at > maxRecordBytes || this.looksOdd(bytes, base)) return true;
      if (scanner.flags === ESCAPED) scanner.unescapeCells(bytes, cells, base);
      if (fullRows.count++ === 0) fullRows.line = this.line;
      lines[block.rows++] = this.line;
      this.line += scanner.lines;
      this.at = next;
    }
    return false;
  }

  /** Whether a record of the right width might still be a comment, a note or a header. */
  private looksOdd(bytes: Buffer, base: number): boolean {
    const { cells } = this.block;
    if (ODD_INITIALS[bytes[this.at]] === 1) return true;
    if (this.scanner.lines > 1 && this.hasDelimitersForTwoRows(bytes)) return true;
    if (this.width > 1 && this.isBlankAfterFirstCell(bytes, base)) return true;

    const { column, typed, headers, words } = this.probe;
    let start = cells[base + 2 * column];
    let end = cells[base + 2 * column + 1];
    if (end < 0) return false;
    while (start < end && bytes[start] === SPACE) start++;
    while (start < end && bytes[end - 1] === SPACE) end--;
    for (let i = 0; i < headers.length; i++)
      if (holdsAt(bytes, start, end, headers[i])) return true;
    if (!typed || start === end || !(isLetter(bytes[start]) || bytes[start] >= 0x80)) return false;
    return (
      this.cellReader.read(bytes, start, end) === 'text' &&
      !words.some((word) => holdsAt(bytes, start, end, word))
    );
  }

  private isBlankAfterFirstCell(bytes: Buffer, base: number): boolean {
    const { cells } = this.block;
    for (let slot = base + 2; slot < base + 2 * this.width; slot += 2) {
      if (cells[slot + 1] < 0) return false;
      for (let at = cells[slot]; at < cells[slot + 1]; at++) if (bytes[at] > SPACE) return false;
    }
    return true;
  }

  private hasDelimitersForTwoRows(bytes: Buffer): boolean {
    const { delimiter, gap } = this.scanner.syntax;
    let count = 0;
    for (let at = this.at; at < this.scanner.end; at++) if (bytes[at] === delimiter) count++;
    return gap > 0 || count >= 2 * (this.width - 1);
  }

  private readOddRecord(): void {
    const record = this.records.at(this.at);
    if (!record) throw new Error('A range reaches beyond its text.');
    const verdict = this.judge.verdictOn(record);
    const { fate, records, reason } = verdict;
    if (fate === 'ended') {
      this.dataEnd = this.at;
      this.endsAt = this.window.origin + this.at;
      this.endReason = reason;
    } else if (fate === 'skipped') {
      for (const skipped of records) this.skip(skipped, reason);
    } else {
      this.takeRow(verdict);
    }
  }

  private takeRow({ fate, records, cells, reason }: Verdict): void {
    const [first, last] = [records[0], records[records.length - 1]];
    if (fate === 'repaired' || fate === 'rejected') {
      this.counts[fate]++;
      this.addIssue(`${fate}: ${reason}`, this.records.text({ start: first.start, end: last.end }));
    }
    const tally =
      first.count === this.width
        ? this.fullRows
        : (this.fieldCounts.get(first.count) ?? { count: 0, line: 0 });
    if (tally.count++ === 0) tally.line = this.line;
    if (tally !== this.fullRows) this.fieldCounts.set(first.count, tally);
    if (cells) this.store(cells, first.start);
    for (const { lines } of records) this.line += lines;
    this.at = last.next;
  }

  /** No repair adds text, so the cells always fit where the record was. */
  private store(cells: string[], start: number): void {
    const { block } = this;
    let slot = 2 * this.width * block.rows;
    let at = start;
    for (const cell of cells) {
      block.cells[slot++] = at;
      block.cells[slot++] = at += this.window.bytes.write(cell, at);
    }
    block.lines[block.rows++] = this.line;
  }

  private skipFooterLine(): void {
    const line = this.records.lineAt(this.at);
    const blank = isBlank(line);
    if (!blank && !line.padded) this.counts.footer++;
    this.skip(line, blank ? 'blank line' : this.endReason);
  }

  private skip(record: TextRecord, reason: string): void {
    this.counts.skipped++;
    this.addIssue(`skipped: ${reason}`, this.records.text(record));
    this.line += record.lines;
    this.at = record.next;
  }

  private addIssue(reason: string, text: string): void {
    this.block.issues.push({ line: this.line, column: -1, reason, text });
  }
}

/** Best is a named, typed column whose cells never are words. */
function probeOf({ habits, names, headerRows }: Plan['head']): RowReader['probe'] {
  const ranks = habits.map(({ look, words }, column) => {
    const type = look === 'number' ? 3 : isTyped(look) ? 2 : 0;
    return (headerRows.length > 0 && names[column] === '' ? 0 : 4) + type - words.length;
  });
  const column = ranks.indexOf(Math.max(...ranks));
  const headers = headerRows.map((cells) => cells[column]?.trim() ?? '').filter(Boolean);
  return {
    column,
    typed: isTyped(habits[column].look),
    headers: headers.map((header) => Buffer.from(header)),
    words: habits[column].words.map((word) => Buffer.from(word)),
  };
}
