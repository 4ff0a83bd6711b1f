// Tells the header of a table from notes, totals and settings, among the lines around another table.
import { takeWhile } from '../../core/lists/take-while.js';
import { isTyped, type CellClassifier } from '../records/column-hints.js';
import { couldBeNames, filledCount, hasValues, isComment, isProse } from '../records/line-kinds.js';
import { hasCountingNames, isRule, startsAsNote, usedWidth } from '../records/line-kinds.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';

/** Enough rows to see the types of the columns. */
const ROWS_EXAMINED = 12;
/** A title may have a subtitle and a remark under it. More lines are a paragraph. */
const MAX_TITLE_LINES = 3;
/** Keeps a name to one line of a list. */
const MAX_TITLE_LENGTH = 120;
const SETTINGS_LABEL = /^\W*(?:key|parameter|setting|property|attribute|option)s?\W*$/i;

export interface Title {
  /** The index of its first record. */
  top: number;
  text?: string;
}

export class BlockShapes {
  constructor(
    private readonly records: TextRecord[],
    private readonly classifier: CellClassifier,
    /** Above a table, where instruments write settings, a block needs more evidence. */
    private readonly isAbove: boolean,
  ) {}

  /** The title above the header at this index, which may be the index after the last record. */
  titleAbove(header: number): Title {
    const { records } = this;
    const isApart = header > 0 && isBlank(records[header - 1]);
    const end = isApart ? header - 1 : header;
    let top = end;
    while (top > 0 && end - top < MAX_TITLE_LINES && this.isCaption(records[top - 1])) top--;
    // Words that touch the rows above and not the header below are a note on those rows.
    if (top === end || (isApart && top > 0 && !isBlank(records[top - 1]))) return { top: header };
    const text = records
      .slice(top, end)
      .filter(({ cells }) => !cells[0].startsWith('sep='))
      .map(({ cells }) => cells.join('').replace(/^[\s#/*=[-]+|(?<![\s#*=:\]-])[\s#*=:\]-]+$/g, ''))
      .find((line) => line !== '');
    return {
      top,
      text: text
        ?.replace(/\s+/g, ' ')
        .slice(0, MAX_TITLE_LENGTH)
        .replace(/\p{Cs}/u, ''),
    };
  }

  /** The rows that follow a header directly. */
  rowsUnder(header: number): TextRecord[] {
    const below = this.records.slice(header + 1, header + 1 + ROWS_EXAMINED);
    const rows = takeWhile(below, (record) => !isBlank(record) && !this.isCaption(record));
    return rows.filter(({ cells }) => !isRule(cells));
  }

  hasValues({ cells }: TextRecord): boolean {
    return hasValues(cells, this.classifier);
  }

  isHeader(at: number): boolean {
    const [record, before] = [this.records[at], this.records[at - 1]];
    const isApart = at === 0 || isBlank(before) || this.isCaption(before);
    if (!isApart && (before.count === record.count || !this.hasValues(before))) return false;
    if (!this.hasNames(record)) return false;
    const width = usedWidth(record.cells);
    const under = this.rowsUnder(at);
    const following = takeWhile(under, (row) => Math.abs(row.count - record.count) <= 1);
    const fitting = following.filter((row) => row.count >= width && usedWidth(row.cells) <= width);
    if (fitting.length === 0 || fitting.length < 0.75 * following.length) return false;

    // A row of units may stand between the names and the values.
    const rows = fitting.length > 2 && !this.hasValues(fitting[0]) ? fitting.slice(1) : fitting;
    const typed = record.cells.slice(0, width).map((_, column) => this.isTypedColumn(rows, column));
    const isTitled = this.titleAbove(at).text !== undefined;
    if (filledCount(record.cells) === 2 && !typed[width - 2] && record.cells[width - 2].trim())
      return this.isTableOfPairs(record, rows, typed[width - 1], isTitled);
    if (typed.includes(true)) return rows.length >= 2 || (isApart && (isTitled || !this.isAbove));
    const isFull = rows.every(({ cells }) => 2 * filledCount(cells) > width);
    return isApart && isFull && rows.length >= (this.isAbove ? 3 : 2);
  }

  /** Labels with one value each are a table if the values are of one kind, and settings if not. */
  private isTableOfPairs(
    header: TextRecord,
    rows: TextRecord[],
    hasValues: boolean,
    isTitled: boolean,
  ): boolean {
    const width = usedWidth(header.cells);
    const [label, name] = header.cells.slice(width - 2);
    const hasKeys = [header, ...rows].some(({ cells }) => /[:=]\s*$/.test(cells[width - 2]));
    if (hasKeys || rows.length < 2) return false;
    const isPlain = !/\d/.test(name) && !SETTINGS_LABEL.test(label);
    if (hasValues) return !this.isAbove || (isTitled && isPlain && rows.length >= 3);
    return !this.isAbove && isTitled && isPlain && !rows.some((row) => this.hasValues(row));
  }

  private hasNames({ cells }: TextRecord): boolean {
    if (isComment(cells) || isRule(cells) || startsAsNote(cells[0])) return false;
    const filled = cells.filter((cell) => cell.trim() !== '');
    if (2 * filled.filter(isProse).length >= filled.length) return false;
    return couldBeNames(cells, this.classifier) || hasCountingNames(cells, this.classifier);
  }

  private isTypedColumn(rows: TextRecord[], column: number): boolean {
    const kinds = rows.map(({ cells }) => this.classifier.classify(cells[column]).kind);
    const values = kinds.filter(isTyped);
    const texts = kinds.filter((kind) => kind === 'text');
    return new Set(values).size === 1 && values.length > 4 * texts.length;
  }

  private isCaption({ cells }: TextRecord): boolean {
    const text = cells.join('');
    return filledCount(cells) === 1 && !hasValues([text], this.classifier) && !startsAsNote(text);
  }
}
