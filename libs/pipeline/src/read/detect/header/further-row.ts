// What is known about a line under the first row of a header. evidence.ts turns these facts into costs.
import { WRONG_TYPE_COST } from '../../records/column-hints.js';
import { hasOnlyUnits, indexNameCount, roleOf, type RowRole } from '../../records/header-rows.js';
import { filledCount, hasRepeats, hasValues } from '../../records/line-kinds.js';
import { isBlank } from '../../records/record-reader.js';
import { isSpacedOut, type NamesRow } from './as-names.js';
import type { Line } from './line.js';
import type { Names } from './names-facts.js';
import { numbersAsNames } from './numbers-as-names.js';
import { isCompletedBy, isRowOfNames, isStacked } from './stacked-names.js';

export class FurtherRow implements Names {
  readonly role: RowRole;
  /** The row of the header that stands right above. */
  readonly upper: NamesRow;
  /** It says something about the names, as units do, and holds none itself. */
  readonly describes: boolean;
  /** It holds more names. */
  readonly continues: boolean;

  constructor(
    readonly line: Line,
    readonly row: NamesRow,
    /** The header so far. */
    readonly above: NamesRow[],
    readonly first: Line,
  ) {
    const { matches, mismatches } = line.scorer.tally(row.cells);
    this.upper = above[above.length - 1];
    this.role = roleOf(row.cells, above[0].cells);
    this.describes =
      this.role === 'rule' ||
      this.role === 'format row' ||
      (row.count > 1 && line.isLabelledWithDash) ||
      (this.role !== 'names' && mismatches > matches) ||
      this.namesIndex();
    this.continues = !this.describes && this.continuesNames(matches === 0 && mismatches > 1);
  }

  get hasWords(): boolean {
    return this.role === 'names' || (this.role === 'units row' && !hasOnlyUnits(this.row.cells));
  }

  /** It holds no names, though it is words: `Scale,one,one`, or `,2015=100,,` under complete names. */
  get isAttribute(): boolean {
    const { above, line, upper } = this;
    const { cells, top, at, scorer } = line;
    const isOneWord = line.filled > 2 && new Set(cells.slice(1)).size === 1;
    if (above.length > 1) return line.isLabelled && (line.hasValues || isOneWord);
    if (filledCount(upper.cells) < scorer.width || hasRepeats(upper.cells)) return false;
    const next = top.records.at(at + 1)?.cells ?? [''];
    const opensList =
      scorer.cost(next[0], 0) >= WRONG_TYPE_COST && hasValues(next, scorer.classifier);
    return (line.isLabelled && opensList) || (line.filled === 1 && /\d/.test(cells.join('')));
  }

  /** It and the row above are both spaced out over the columns of aligned text. */
  get isAlignedWithUpper(): boolean {
    const { reader, spans } = this.line.top.columns;
    return (
      spans !== undefined && [this.upper, this.row].every((row) => isSpacedOut(reader.text(row)))
    );
  }

  /** Its numbers name the blank columns of the row above, or tell its repeats apart. */
  get completesWithNumbers(): boolean {
    const { upper, row, line } = this;
    return (
      upper.count === row.count &&
      !hasValues(upper.cells, line.scorer.classifier) &&
      isCompletedBy(upper.cells, row.cells, line.scorer.hints) &&
      numbersAsNames(row, line.top.body) !== undefined
    );
  }

  private continuesNames(isAllWords: boolean): boolean {
    const { above, row, line } = this;
    const filled = above.filter((record) => !isBlank(record));
    const isApart = isBlank(this.upper);
    const upper = filled[filled.length - 1];
    if (isStacked(upper, row, line.scorer, isApart)) return true;
    // Below two rows of a header, a third needs no support from the one above it, which may hold codes.
    const isThird = filled.length > 1 && !isApart && upper.count === row.count;
    return isThird && isAllWords && isRowOfNames(row, line.scorer);
  }

  /** Whether it names the columns of the row labels. A heading of some rows would have others like it. */
  private namesIndex(): boolean {
    const { above, row, line } = this;
    const count = indexNameCount([...above, row].map(({ cells }) => cells));
    return (
      count > 0 &&
      !line.hasValues &&
      above.every(({ cells }) => roleOf(cells, above[0].cells) === 'names') &&
      line.top.body.rows.every(
        ({ start, cells }) => start <= row.start || filledCount(cells) > count,
      )
    );
  }
}
