// The repairs of a damaged record, in the order in which they are tried.
import type { RowScorer } from '../records/column-hints.js';
import {
  isBlank,
  recordTooLong,
  type RecordReader,
  type TextRecord,
} from '../records/record-reader.js';
import { isSpaced } from '../records/scanner.js';
import { dropSurplusEmpty, joinDate, joinWords, padShortEnd } from './realign.js';
import { readStrayQuotes } from './stray-quotes.js';

/**
 * The most lines joined into one row. More would repair longer texts, but risk merging short rows.
 */
const MAX_PIECES = 8;
/**
 * In an all-text table, a quoted cell needs this many row-like lines to count as rows between stray
 * quotes. Fewer would split real multi-line cells, such as addresses.
 */
const MIN_SWALLOWED_TEXT_ROWS = 4;

export interface Repair {
  /** The records that make up the row. */
  records: TextRecord[];
  cells: string[];
  reason: string;
}

export class Repairer {
  constructor(
    private readonly records: RecordReader,
    private readonly scorer: RowScorer,
    private readonly maxRecordBytes: number,
  ) {}

  isWholeRow(record: TextRecord | undefined): boolean {
    return (
      record?.count === this.scorer.width && !record.badQuotes && this.scorer.fits(record.cells)
    );
  }

  /** Whether two stray quotes have paired up around lines that are rows in their own right. */
  swallowsRows(record: TextRecord): boolean {
    const { scorer, records } = this;
    if (record.lines === 1 || scorer.width === 1) return false;
    if (!scorer.hasTypes && record.lines < MIN_SWALLOWED_TEXT_ROWS) return false;
    for (let at = record.start; at < record.end;) {
      const line = records.lineAt(at);
      if (!isBlank(line) && !this.isRowByItself(line)) return false;
      at = line.next;
    }
    return true;
  }

  /** A row that was quoted as a whole, among rows that were not. */
  rowInQuotes(record: TextRecord): Repair | undefined {
    const { scorer, records } = this;
    const cells = record.count === 1 && !record.badQuotes && records.parse(record.cells[0]);
    if (!cells || !scorer.fits(cells)) return undefined;
    const isRow = scorer.hasTypes ? scorer.tally(cells).matches > 0 : record.cells[0].includes('"');
    return isRow
      ? { records: [record], cells, reason: 'quotes around the row dropped' }
      : undefined;
  }

  repair(record: TextRecord): Repair | undefined {
    const suspect = record.badQuotes || this.holdsAnotherRow(record);
    const line = record.lines > 1 ? this.records.lineAt(record.start) : record;
    if (record.overlong && !this.isWholeRow(this.records.at(line.next))) {
      throw recordTooLong(this.maxRecordBytes);
    }
    const unquoted = suspect ? this.withQuotesAsText(line) : undefined;
    if (unquoted) return { records: [line], cells: unquoted, reason: 'stray quote taken as text' };
    if (record.cells.length < record.count) return undefined;
    return this.rejoin(record) ?? this.realign(record);
  }

  /** Quotes that pair up are doubted only if a line that they draw in has the cells of a row. */
  private holdsAnotherRow(record: TextRecord): boolean {
    const { records } = this;
    if (record.lines === 1) return false;
    for (let at = records.lineAt(record.start).next; at < record.end;) {
      const line = records.lineAt(at);
      if (this.isRowByItself(line)) return true;
      at = line.next;
    }
    return false;
  }

  private isRowByItself(line: TextRecord): boolean {
    const cells = this.withQuotesAsText(line);
    return cells !== undefined && (!this.scorer.hasTypes || this.scorer.tally(cells).matches > 0);
  }

  private withQuotesAsText(line: TextRecord): string[] | undefined {
    if (line.count < this.scorer.width) return undefined;
    return readStrayQuotes(this.records.text(line), this.records.syntax, this.scorer);
  }

  /** Joins a record that an unquoted line break cut in pieces. A whole row is never a piece. */
  private rejoin(first: TextRecord): Repair | undefined {
    const { scorer, records } = this;
    const pieces = [first];
    const cells = [...first.cells];
    for (let last = first; cells.length < scorer.width && pieces.length < MAX_PIECES;) {
      const piece = records.at(last.next);
      if (!piece || piece.badQuotes || piece.padded || piece.count >= scorer.width)
        return undefined;
      const [left, right] = [cells.pop() ?? '', piece.cells[0]];
      const lineBreak = records.text({ start: last.end, end: last.next });
      cells.push(left && right ? left + lineBreak + right : left + right, ...piece.cells.slice(1));
      pieces.push((last = piece));
    }
    const joined = pieces.length > 1 && !first.badQuotes && scorer.fits(cells);
    return joined
      ? { records: pieces, cells, reason: `rejoined from ${pieces.length} lines` }
      : undefined;
  }

  private realign(record: TextRecord): Repair | undefined {
    const { scorer, records } = this;
    const { cells } = record;
    const repair = (reason: string, repaired: string[] | undefined): Repair | undefined =>
      repaired && { records: [record], cells: repaired, reason };
    const dropped = repair('surplus empty cell dropped', dropSurplusEmpty(cells, scorer));
    const delimiter = String.fromCharCode(records.syntax.delimiter);
    const joined = isSpaced(records.syntax)
      ? repair('words joined into one cell', joinWords(cells, records.text(record), scorer))
      : repair('date joined into one cell', joinDate(cells, delimiter, scorer));
    if (dropped && joined && scorer.rowCost(joined.cells) < scorer.rowCost(dropped.cells))
      return joined;
    return dropped ?? joined ?? repair('short row padded at its end', padShortEnd(cells, scorer));
  }
}
