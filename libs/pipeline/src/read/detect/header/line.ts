// What is known about a line near the top of the table. evidence.ts turns these facts into costs.
import { isTyped, WRONG_TYPE_COST, type RowScorer } from '../../records/column-hints.js';
import {
  filledCount,
  hasRepeats,
  hasValues,
  isComment,
  isFilled,
  isKeyAndValue,
} from '../../records/line-kinds.js';
import { MAX_HEADER_ROWS } from '../../records/header-rows.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';
import { isSummaryLabel } from '../../records/summary-labels.js';
import { isSpaced } from '../../records/scanner.js';
import type { Body } from '../body/find-body.js';
import { asNames, markOf, type Columns, type NamesRow } from './as-names.js';
import { settingEvidence, type SettingEvidence } from './setting-lines.js';

/** The lines among which the header is sought, and the table below them. */
export interface Top {
  records: TextRecord[];
  body: Body;
  columns: Columns;
}

export class Line {
  readonly record: TextRecord;
  readonly cells: string[];
  readonly scorer: RowScorer;
  readonly filled: number;
  readonly hasRowWidth: boolean;
  /** How many cells in typed columns are of their column's type, and how many are not. */
  readonly matches: number;
  readonly mismatches: number;
  readonly asSetting: SettingEvidence;
  private readNames?: [NamesRow | undefined];

  constructor(
    readonly top: Top,
    readonly at: number,
  ) {
    this.record = top.records[at];
    this.cells = this.record.cells;
    this.scorer = top.body.scorer;
    this.filled = filledCount(this.cells);
    this.hasRowWidth = this.record.count === this.scorer.width;
    ({ matches: this.matches, mismatches: this.mismatches } = this.scorer.tally(this.cells));
    this.asSetting = settingEvidence(top.records, at, this.scorer);
  }

  get isBlank(): boolean {
    return isBlank(this.record);
  }

  /** A row may begin with `#` too, as a colour or a number does. */
  get isComment(): boolean {
    return (
      isComment(this.cells) && !(this.scorer.fits(this.cells) && /^#[^\s#]/.test(this.cells[0]))
    );
  }

  /** It begins with a mark such as `%` that the rows lack, as the line above does or before a space. */
  get isMarked(): boolean {
    const { records, body, columns } = this.top;
    const textOf = (record: TextRecord): string => columns.reader.text(record);
    const mark = markOf(textOf(this.record));
    if (mark === undefined || mark.charCodeAt(0) === columns.reader.syntax.delimiter) return false;
    if (mark === markOf(textOf(body.rows[body.rows.length - 1]))) return false;
    const above = records.slice(0, this.at).findLast((record) => !isBlank(record));
    const standsAlone = isSpaced(columns.reader.syntax) && this.cells[0].split(' ')[0] === mark;
    return standsAlone || (above !== undefined && markOf(textOf(above)) === mark);
  }

  get hasValues(): boolean {
    return hasValues(this.cells, this.scorer.classifier);
  }

  get isKeyAndValue(): boolean {
    return isKeyAndValue(this.cells, this.scorer.classifier);
  }

  /** It has a word in the first column, where the rows have a value. */
  get isLabelled(): boolean {
    const { hints, classifier } = this.scorer;
    return isTyped(hints[0].kind) && classifier.classify(this.cells[0]).kind === 'text';
  }

  /** It has only dashes, for "no unit", even where every row has its date or its number. */
  get isLabelledWithDash(): boolean {
    return isTyped(this.scorer.hints[0].kind) && this.cells.every((cell) => cell.trim() === '-');
  }

  /** It may be a row such as `unknown,5`. A row such as `Max,9` is none. */
  get mayBeLabelledRow(): boolean {
    const isKey = isSummaryLabel(this.cells[0]) || /[:=]\s*$/.test(this.cells[0]);
    return this.isLabelled && this.matches > 0 && !isKey && !this.hasOtherCode;
  }

  /** All rows begin with one code for their kind of record. It has another, and does not fit the columns. */
  get hasOtherCode(): boolean {
    const later = this.top.body.rows.slice(MAX_HEADER_ROWS);
    const code = later.at(0)?.cells[0];
    if (!code || this.cells[0] === code || this.scorer.fits(this.cells)) return false;
    return later.length > MAX_HEADER_ROWS && later.every(({ cells }) => cells[0] === code);
  }

  /** It cannot be a row, since it lacks what begins every row: a value, or else a label. */
  get lacksKey(): boolean {
    const hasPlainValues =
      this.matches > 0 && this.cells.some((cell) => isFilled(cell) && !/\p{L}/u.test(cell));
    if (isFilled(this.cells[0]) || hasPlainValues) return this.isLabelled || this.hasOtherCode;
    const later = this.top.body.rows.slice(MAX_HEADER_ROWS);
    return (
      this.scorer.hints[0].neverBlank ||
      (later.length > 0 && later.every(({ cells }) => isFilled(cells[0])))
    );
  }

  /** It has a distinct word or date above every column of values, and is no label with its values. */
  get couldBeHeader(): boolean {
    const { cells, scorer } = this;
    const isFull = scorer.hints.every(
      ({ kind }, column) => column === 0 || !isTyped(kind) || isFilled(cells[column]),
    );
    const isUnlikeRows = this.hasRowWidth && this.matches === 0 && this.mismatches > 0;
    return isFull && isUnlikeRows && !hasRepeats(cells) && !(this.hasValues && isFilled(cells[0]));
  }

  /** The share that it leaves blank of the columns that the rows always fill. */
  get gapShare(): number {
    const always = this.cells.filter((_, column) => this.scorer.hints[column]?.neverBlank);
    return always.filter((cell) => !isFilled(cell)).length / Math.max(1, always.length);
  }

  /** It has the wrong width, but still begins as a row does, or is mostly values. */
  get isDamagedRow(): boolean {
    const { scorer, cells, record } = this;
    const isNear =
      record.count > 1 && 2 * record.count >= scorer.width && record.count <= 2 * scorer.width;
    if (this.hasRowWidth || this.isKeyAndValue || !isNear) return false;
    const values = cells.filter((cell) => isTyped(scorer.classifier.classify(cell).kind)).length;
    return (
      values > 0 &&
      scorer.cost(cells[0], 0) < WRONG_TYPE_COST &&
      (isTyped(scorer.hints[0].kind) || 3 * values >= record.count)
    );
  }

  /** Its cells as a row of the header; undefined if it is a remark that does not fit the columns. */
  get names(): NamesRow | undefined {
    this.readNames ??= [
      asNames(this.record, this.top.columns, isComment(this.cells) || this.isMarked),
    ];
    return this.readNames[0];
  }
}
