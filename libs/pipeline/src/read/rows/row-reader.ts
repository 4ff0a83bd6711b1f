// Reads the rows of one byte range, a block at a time. Plain rows are only scanned. Any other
// record goes to RecordClassifier; if it yields a row, the cells are written over the record's own
// bytes, so that all rows of a block have the same form.
import type { FileSettings } from '@csvmill/settings';
import { SPACE } from '../../core/bytes/bytes.js';
import { CellReader } from '../cells/cell-reader.js';
import { MAX_LISTED_BYTES, type Issue, type Plan } from '../plan/plan.js';
import type { Tally } from '../../core/profile/table.js';
import { RowScorer, CellClassifier } from '../records/column-hints.js';
import { isBlank, RecordReader, type TextRecord } from '../records/record-reader.js';
import { ESCAPED, hasWideDelimiter, Scanner } from '../records/scanner.js';
import { TextWindow } from '../records/text-window.js';
import { StatedRecords } from '../strict/stated-records.js';
import { keep, RecordClassifier, type RecordDecision } from './record-classifier.js';
import { RowPrefilter } from './row-prefilter.js';
import { RowFinder, type Position, type RowOffsets } from './row-finder.js';

/** A block's cells and bytes stay in the processor's cache while each column walks through them. */
const BLOCK_CELLS = 8192;
/** In very wide tables, this spreads the cost of setting up each column over several rows. */
const MIN_BLOCK_ROWS = 32;
/** Bounds memory where most lines are skipped or rejected, and so never fill the block. */
const MAX_BLOCK_ISSUES = 4096;
/** Read beyond the range, so that its last record seldom needs a second read. */
const READ_AHEAD = 1 << 16;

export interface RowBlock extends RowOffsets {
  bytes: Buffer;
  /** Where in `bytes` the cells lie, if not all over. */
  span?: [from: number, to: number];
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
  /** Rejected rows that are whole, and have words after their last value. */
  withRemarks?: number;
  /** Notes and comments among the rows that hold about as many numbers as a row. */
  skippedLikeRows?: Tally;
  /** The line, counted from 0, at which the range passes the end of the table. */
  footerLine?: number;
  lines: number;
  /** The offset of the first record that was left to the next range. */
  stop: number;
  /** Where the table turned out to end. */
  endsAt?: number;
  fieldCounts: [fields: number, Tally][];
}

/** Of a table beside others: its first column, and room for a line's cells up to its last. */
interface OwnColumns {
  first: number;
  cells: Int32Array;
}

export class RowReader {
  readonly window: TextWindow;
  private readonly block: RowBlock;
  private readonly width: number;
  private readonly minCells: number;
  private readonly scanner: Scanner;
  private readonly records: RecordReader;
  private readonly classifier: RecordClassifier;
  private readonly stated: StatedRecords | undefined;
  private readonly prefilter: RowPrefilter;
  private readonly finder: RowFinder | undefined;
  private readonly counts = {
    rows: 0,
    repaired: 0,
    rejected: 0,
    skipped: 0,
    footer: 0,
    withRemarks: 0,
  };
  private readonly fieldCounts = new Map<number, Tally>();
  private readonly fullRows: Tally = { count: 0, line: 0 };
  private readonly position: Position = { at: 0, line: 0 };
  private readonly textSize: number;
  private readonly allAreRows: boolean;
  private readonly beside: OwnColumns | undefined;
  /** Where the totals that are still to come start, the next one last. */
  private readonly totalRows: number[];
  private readonly skippedLikeRows: Tally = { count: 0, line: 0 };
  private stop: number;
  private dataEnd: number;
  private endReason: string;
  private endsAt: number | undefined;
  private footerLine: number | undefined;

  constructor(
    plan: Pick<Plan, 'text' | 'syntax' | 'head' | 'foot' | 'totalRows' | 'stated' | 'rendering'>,
    [start, end]: [number, number],
    private readonly settings: FileSettings,
    memory?: Buffer,
  ) {
    const { syntax, head, foot } = plan;
    const width = (this.width = head.names.length);
    this.window = new TextWindow(plan.text, start, end - start + READ_AHEAD, memory);
    this.minCells = head.minCells ?? width;
    const first = syntax.columns?.[0] ?? 0;
    this.beside = syntax.columns && { first, cells: new Int32Array(2 * (first + width)) };
    this.totalRows = (plan.totalRows ?? []).map((offset) => offset - start).reverse();
    this.textSize = plan.text.size;
    this.stop = end - start;
    this.dataEnd = foot.dataEnd - start;
    this.endReason = foot.reason;
    this.allAreRows = plan.rendering?.columns !== undefined;
    this.scanner = new Scanner(syntax, syntax.edges.length > 0 ? 4 * width : first + width);
    const capacity = 4 * width + 256 + first;
    this.records = new RecordReader(this.window, syntax, capacity, settings.maxRecordBytes);
    const cellReader = new CellReader(settings);
    const scorer = new RowScorer(head.hints, new CellClassifier(cellReader));
    this.classifier = new RecordClassifier(this.records, scorer, head, settings);
    this.stated = plan.stated && new StatedRecords(this.records, plan.stated);
    this.prefilter = new RowPrefilter(head, cellReader);
    const rows = Math.max(MIN_BLOCK_ROWS, Math.floor(BLOCK_CELLS / width));
    const [cells, lines] = [new Int32Array(2 * width * (rows + 4)), new Int32Array(rows)];
    this.block = { bytes: this.window.bytes, rows: 0, cells, lines, issues: [] };
    if (
      !this.beside &&
      syntax.gap === 0 &&
      !syntax.backslash &&
      !hasWideDelimiter(syntax) &&
      this.minCells === width &&
      !syntax.recordsAreLines &&
      !this.stated?.classifiesAll
    ) {
      this.finder = new RowFinder(
        this.scanner,
        this.prefilter,
        width,
        this.block,
        settings.maxRecordBytes,
      );
    }
  }

  /** The next block, valid until this is called again; undefined when the range is done. */
  read(): RowBlock | undefined {
    const { block } = this;
    if (this.position.at >= this.stop) return undefined;
    block.rows = 0;
    block.issues = [];
    this.finder?.prepare();
    const from = this.position.at;
    const hasRoom = (): boolean =>
      block.rows < block.lines.length && block.issues.length < MAX_BLOCK_ISSUES;
    while (this.position.at < this.stop && hasRoom()) {
      if (this.position.at >= this.dataEnd) this.skipFooterLine();
      else if (this.position.at >= this.nextTotal) this.skipTotal();
      else if (this.readPlainRows()) this.readIrregularRecord();
    }
    block.bytes = this.window.bytes;
    block.span = [from, Math.min(this.position.at, this.window.length)];
    this.counts.rows += block.rows;
    return block;
  }

  /** The bytes still to read, as a multiple of those already read. */
  get remainingRatio(): number {
    return Math.max(0, this.stop - this.position.at) / Math.max(1, this.position.at);
  }

  finish(): RowCounts {
    const { origin } = this.window;
    const full: RowCounts['fieldCounts'] =
      this.fullRows.count > 0 ? [[this.width, this.fullRows]] : [];
    const fieldCounts = [...full, ...this.fieldCounts];
    return {
      ...this.counts,
      lines: this.position.line,
      stop: origin + this.position.at,
      endsAt: this.endsAt,
      footerLine: this.footerLine,
      skippedLikeRows: this.skippedLikeRows,
      fieldCounts,
    };
  }

  private get nextTotal(): number {
    return this.totalRows.at(-1) ?? Infinity;
  }

  /** Takes rows until the block is full or the range ends; true if an irregular record stopped it. */
  private readPlainRows(): boolean {
    const { block, finder, position } = this;
    const stop = Math.min(this.stop, this.dataEnd, this.nextTotal);
    while (position.at < stop && block.rows < block.lines.length) {
      const { line } = position;
      const rows = finder?.findRows(this.window, position, stop) ?? 0;
      if (rows > 0) this.countFields(this.width, line, rows);
      else if (this.scanPlainRow()) this.countFields(this.scanner.count, line);
      else return true;
    }
    return false;
  }

  private countFields(fields: number, line: number, rows = 1): void {
    const isFull = fields === this.width;
    const tally = isFull ? this.fullRows : (this.fieldCounts.get(fields) ?? { count: 0, line });
    if (tally.count === 0) tally.line = line;
    tally.count += rows;
    if (!isFull) this.fieldCounts.set(fields, tally);
  }

  /** Takes the next record, unless it is irregular. */
  private scanPlainRow(): boolean {
    const { block, scanner, width, position } = this;
    const { bytes, length, reachesEnd } = this.window;
    const base = 2 * width * block.rows;
    const next = this.beside
      ? this.scanOwnColumns(this.beside, base)
      : scanner.scan(bytes, position.at, length, block.cells, base);
    const { count } = scanner;
    if (count < this.minCells || count > width || scanner.flags > ESCAPED) return false;
    if (!reachesEnd && next > length - 2) return false;
    if (next - position.at > this.settings.maxRecordBytes) return false;
    if (count < width) block.cells.fill(scanner.end, base + 2 * count, base + 2 * width);
    if (!this.allAreRows && this.mayBeIrregular(bytes, base)) return false;
    if (scanner.flags === ESCAPED) scanner.unescapeCells(bytes, block.cells, base);
    block.lines[block.rows++] = position.line;
    position.line += scanner.lines;
    position.at = next;
    return true;
  }

  /** Scans a line as if it had only this table's columns. A short or aligned one counts as irregular. */
  private scanOwnColumns({ first, cells }: OwnColumns, base: number): number {
    const { scanner, window, width } = this;
    const next = scanner.scan(window.bytes, this.position.at, window.length, cells, 0);
    for (let slot = 0; slot < 2 * width; slot++)
      this.block.cells[base + slot] = cells[2 * first + slot];
    const isPlain = scanner.count >= first + width && scanner.syntax.gap === 0;
    scanner.count = isPlain ? width : 0;
    return next;
  }

  /** Whether a record of the right width might still be a comment, a note or a header. */
  private mayBeIrregular(bytes: Buffer, base: number): boolean {
    if (this.stated) return this.stated.classifiesAll;
    const { prefilter, block } = this;
    if (prefilter.suspectsRow(bytes[this.beside ? block.cells[base] : this.position.at]))
      return true;
    if (this.scanner.lines > 1 && this.hasDelimitersForTwoRows(bytes)) return true;
    if (this.width > 1 && this.isBlankAfterFirstCell(bytes, base)) return true;
    const slot = base + 2 * prefilter.column;
    return prefilter.suspectsCell(bytes, block.cells[slot], block.cells[slot + 1]);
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
    for (let at = this.position.at; at < this.scanner.end; at++)
      if (bytes[at] === delimiter) count++;
    return gap > 0 || count >= 2 * (this.width - 1);
  }

  private readIrregularRecord(): void {
    const record = this.records.at(this.position.at);
    if (!record) throw new Error('A range reaches beyond its text.');
    const decision: RecordDecision = this.allAreRows
      ? keep(record)
      : (this.stated?.classify(record, this.width) ?? this.classifier.classify(record));
    const { action, records, reason } = decision;
    if (action === 'ended') {
      this.dataEnd = this.position.at;
      this.endsAt = this.window.origin + this.position.at;
      this.endReason = reason;
      // The plan is then revised, and says how much of what follows is to be read.
      if (this.textSize - this.endsAt > MAX_LISTED_BYTES) this.stop = this.position.at;
    } else if (action === 'skipped') {
      if (decision.isLikeRow && this.skippedLikeRows.count++ === 0)
        this.skippedLikeRows.line = this.position.line;
      for (const skipped of records) this.skip(skipped, reason);
    } else {
      if (decision.hasRemark) this.counts.withRemarks++;
      this.takeRow(decision);
    }
  }

  private takeRow({ action, records, cells, reason }: RecordDecision): void {
    const [first, last] = [records[0], records[records.length - 1]];
    if (action === 'repaired' || action === 'rejected') {
      this.counts[action]++;
      this.addIssue(
        `${action}: ${reason}`,
        this.records.text({ start: first.start, end: last.end }),
      );
    }
    this.countFields(first.count, this.position.line);
    if (cells) this.store(cells, first.start);
    for (const { lines } of records) this.position.line += lines;
    this.position.at = last.next;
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
    block.lines[block.rows++] = this.position.line;
  }

  /** A total may lie before this range, or have been passed within another record. */
  private skipTotal(): void {
    const record = this.totalRows.pop() === this.position.at && this.records.at(this.position.at);
    if (record) this.skip(record, 'total');
  }

  private skipFooterLine(): void {
    this.footerLine ??= this.position.line;
    const line = this.records.lineAt(this.position.at);
    const blank = isBlank(line);
    if (!blank && !line.padded) this.counts.footer++;
    this.skip(line, blank ? 'blank line' : this.endReason);
  }

  private skip(record: TextRecord, reason: string): void {
    this.counts.skipped++;
    this.addIssue(`skipped: ${reason}`, this.records.text(record));
    this.position.line += record.lines;
    this.position.at = record.next;
  }

  private addIssue(reason: string, text: string): void {
    this.block.issues.push({ line: this.position.line, column: -1, reason, text });
  }
}
