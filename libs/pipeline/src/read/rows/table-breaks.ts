// Detects a repeated header, as in concatenated exports, the start of a second table, and the end of
// the rows.
import { takeWhile } from '../../core/lists/take-while.js';
import type { Head } from '../plan/plan.js';
import type { RowScorer } from '../records/column-hints.js';
import { isMostlyDigits } from '../records/digits.js';
import { couldBeNames, filledCount, firstLettersOf } from '../records/line-kinds.js';
import { hasCountingNames, hasValues, isOtherTitle, saysContinued } from '../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../records/record-reader.js';

/**
 * How far after a blank line to look for a second table's header. More costs time at every blank.
 */
const MAX_TITLE_LINES = 6;
/** A repeated preamble may be a little longer than the first. More risks skipping real rows. */
const SPARE_PREAMBLE_LINES = 3;
/** The rows have ended if none comes within so many records. A logger's restart message is shorter. */
const END_REACH = 200;
/** Fewer lines without a row may be damaged rows, or notes that the search for a footer finds. */
const MIN_LINES_AFTER_END = 3;

function keyOf(cells: string[]): string {
  // `trim` also removes the byte-order mark of a joined file.
  return cells
    .map((cell) => cell.trim().replace(/^"(.*)"$/, '$1'))
    .join('\n')
    .trimEnd();
}

export class TableBreaks {
  private readonly headerKeys: Set<string>;
  private readonly names: Set<string>;
  /** Where the row starts that `endsRows` found last, which spares the lines before it their search. */
  private rowAhead = 0;

  constructor(
    private readonly records: RecordReader,
    private readonly scorer: RowScorer,
    private readonly head: Head,
  ) {
    // In one column of text, a value may well equal the name.
    this.headerKeys = new Set(
      scorer.width > 1 || scorer.hasTypes ? head.headerRows.map(keyOf) : [],
    );
    this.names = new Set(head.names.map((name) => name.trim().toLowerCase()).filter(Boolean));
  }

  /** The header that comes again from this record on, with whatever stood above it. */
  repeatedHead(first: TextRecord): TextRecord[] | undefined {
    const { opening, records } = this.head.preamble;
    const opens = opening !== '' && firstLettersOf(first.cells) === opening;
    // A word for "continued" may be a row's name too, so the header must follow it directly.
    const isContinued = this.scorer.width > 1 && saysContinued(first.cells);
    const reach = opens ? records + SPARE_PREAMBLE_LINES : 2;
    const above = opens || isContinued ? this.records.from(first.start, reach) : [first];
    const at = above.findIndex((record) => this.isHeader(record));
    if (at < 0) return undefined;
    const below = this.records.from(above[at].next, this.head.headerRows.length - 1);
    return [...above.slice(0, at + 1), ...takeWhile(below, (record) => this.isHeader(record))];
  }

  /** Whether another table begins after this blank record, perhaps under a title. */
  precedesTable(blank: TextRecord): boolean {
    let record = this.records.at(blank.next);
    if (!record || isBlank(record) || this.repeatedHead(record)) return false;
    const isTitled = isOtherTitle(record.cells, this.head.preamble.opening);
    for (let titles = 0; record && titles < MAX_TITLE_LINES; titles++) {
      if (filledCount(record.cells) > 1)
        return (isTitled && this.isLikeHeader(record)) || this.startsTable(record, true);
      if (!isBlank(record) && this.scorer.classifier.classify(record.cells[0]).kind !== 'text')
        return false;
      record = this.records.at(record.next);
    }
    return false;
  }

  /** Whether this record is the header of another table. */
  startsTable(record: TextRecord, afterBlank = false): boolean {
    const { scorer } = this;
    const { cells, count } = record;
    if (scorer.width === 1 || this.isHeader(record) || !couldBeNames(cells, scorer.classifier))
      return false;
    const sameWidth = count === scorer.width;
    const mayBeRow = sameWidth && (!scorer.hasTypes || scorer.tally(cells).mismatches === 0);
    if (mayBeRow) return false;
    const below = this.records.from(record.next, sameWidth ? 2 : 3);
    const rows = below.filter((row) => !isBlank(row)).slice(0, 2);
    if (rows.length === 0 || rows.some((row) => row.count !== count)) return false;

    const shared = cells.filter((cell) => this.names.has(cell.trim().toLowerCase())).length;
    if (shared >= Math.max(2, filledCount(cells) / 2)) return true;
    const areValued = rows.every((row) => hasValues(row.cells, scorer.classifier));
    if (!afterBlank)
      return !sameWidth && rows.length > 1 && hasValues(rows[0].cells, scorer.classifier);
    return !sameWidth || areValued || !scorer.fits(rows[0].cells);
  }

  /** Whether words follow from this record on, and then other lines, but no more rows. */
  endsRows(first: TextRecord): boolean {
    const { scorer, records } = this;
    if (!scorer.hasTypes || scorer.width === 1 || first.start < this.rowAhead) return false;
    let [lines, areLines] = [0, true];
    let record: TextRecord | undefined = first;
    for (let seen = 0; record && seen < END_REACH; seen++, record = records.at(record.next)) {
      if (isBlank(record)) {
        // Of several blank lines, the last is asked about.
        if (seen === 1 && lines === 0) return false;
        continue;
      }
      if (record.overlong || this.mayBeRow(record) || this.isHeader(record)) {
        // A record of several lines may be cut otherwise when it is read.
        if (areLines) this.rowAhead = record.start;
        return false;
      }
      areLines &&= record.lines === 1;
      if (lines++ === 0 && isMostlyDigits(record.cells.join('')) && !isBlank(first)) return false;
    }
    return lines >= MIN_LINES_AFTER_END;
  }

  private mayBeRow({ cells, count, badQuotes }: TextRecord): boolean {
    const { scorer } = this;
    const { matches, mismatches } = scorer.tally(cells);
    const isNearWidth = 2 * count > scorer.width && count < 2 * scorer.width;
    // The surplus may be a cell that was cut in two or three.
    const hasSurplus =
      count > scorer.width && count <= scorer.width + 2 && hasValues(cells, scorer.classifier);
    return hasSurplus || scorer.fits(cells) || (isNearWidth && (badQuotes || matches > mismatches));
  }

  /** This table's header again, or one that counts as this one does, as other years would. */
  private isLikeHeader(record: TextRecord): boolean {
    const counts = (cells: string[]): boolean => hasCountingNames(cells, this.scorer.classifier);
    return this.isHeader(record) || (counts(this.head.names) && counts(record.cells));
  }

  private isHeader({ cells }: TextRecord): boolean {
    return this.headerKeys.has(keyOf(cells));
  }
}
