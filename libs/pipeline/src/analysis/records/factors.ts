// Columns as groups of rows: a category by its levels, and a measure by bands of about equal counts.
import type { OutcomeGroup } from '../../core/profile/records.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { presentValues } from '../../stats/arrays/present-values.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { sampledIndexes } from '../../stats/arrays/sample.js';
import { endOfStretch, firstAbove } from '../../stats/arrays/sorted.js';
import { crossTableOf, tauOf, transposed, type Coded } from '../../stats/relations/cross-table.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readValues } from '../../store/stored-columns.js';
import { byLevel, readCodes } from '../relations/categories.js';

/** In a sample of this size, a group of a tenth has its rate to within about one point. */
const MAX_ROWS = 50_000;
/** Enough for the states of a country. With more, most groups are too small to compare. */
export const MAX_LEVELS = 60;
/** Whole numbers with so few values are grades or small counts, and each value is a group. */
const MAX_WHOLE_LEVELS = 10;
/** Fifths show a rise, a fall or a bend, and can still be read at a glance. */
const MAX_BANDS = 5;
/** A short table gets fewer bands, so that each has about this many rows. */
const ROWS_PER_BAND = 25;
/** The rate in a smaller last band would be mostly chance, so it joins the one before. */
const MIN_BAND_ROWS = 5;
/** A category that explains this share of another nests it, but for slips and shared names. */
const MIN_NESTING_TAU = 0.95;
/** Two say much the same if each explains most of the other, as "man, woman or child" and sex do. */
const MIN_ALIKE_TAU = { greater: 0.8, lesser: 0.5 };
/** Two measures say much the same if their bands are correlated this closely. */
const MIN_ALIKE_R = 0.9;

export interface Factor extends Coded {
  column: ColumnProfile;
  /** What each code from 1 on stands for, in ascending order. */
  labels: Pick<OutcomeGroup, 'level' | 'range'>[];
}

export function distinctOf({ quality, stats, count }: ColumnProfile): number {
  return quality?.distinct ?? stats?.distinct ?? count;
}

export function isCategory(column: ColumnProfile): boolean {
  const distinct = distinctOf(column);
  const fits = distinct >= 2 && distinct <= Math.min(MAX_LEVELS, column.count / 2);
  return column.purpose === 'category' && column.type !== 'datetime' && fits;
}

export function isMeasure(column: ColumnProfile): boolean {
  return column.purpose === 'measure' && isNumeric(column) && !column.circular;
}

function hasFewValues(column: ColumnProfile): boolean {
  const limit = column.type === 'integer' ? MAX_WHOLE_LEVELS : 2;
  return distinctOf(column) <= Math.min(limit, column.count / MIN_BAND_ROWS);
}

/** Equal values stay together, and a value that could fill a band gets one to itself. */
function bandsOf(sorted: Float64Array): [number, number][] {
  const bands = Math.max(2, Math.min(MAX_BANDS, Math.floor(sorted.length / ROWS_PER_BAND)));
  const size = sorted.length / bands;
  const starts = [0];
  for (let at = 0, last = 0; at < sorted.length;) {
    const end = endOfStretch(sorted, at, sorted[at]);
    const isFull = (at + end) / 2 - last > size && sorted.length - at > size / 2;
    const leavesRun = sorted[last] === sorted[at - 1] && at - last >= size;
    const hasRoom = Math.min(at - last, sorted.length - at) >= MIN_BAND_ROWS;
    if (hasRoom && (isFull || leavesRun || end - at >= size)) starts.push((last = at));
    at = end;
  }
  return starts.map((start, i) => [sorted[start], sorted[(starts[i + 1] ?? sorted.length) - 1]]);
}

/** The rows of a table, or of a long one a seeded sample, column by column. */
export class RecordSample {
  readonly rows: Uint32Array;
  private readonly factors = new Map<ColumnProfile, Factor | null>();

  constructor(
    private readonly folder: string,
    private readonly profile: Profile,
    /** The columns whose zeros count as missing. */
    private readonly withoutZeros = new Set<string>(),
  ) {
    this.rows = sampledIndexes(profile.rows, MAX_ROWS);
  }

  valuesOf(column: ColumnProfile): Float64Array {
    const all = readValues(this.folder, column, rowBuffer(0, this.profile.rows));
    const absent = this.withoutZeros.has(column.name) ? 0 : NaN;
    const values = new Float64Array(this.rows.length);
    for (let i = 0; i < values.length; i++) {
      const value = all[this.rows[i]];
      values[i] = value === absent ? NaN : value;
    }
    return values;
  }

  /** Null if the column has too many levels. */
  factorOf(column: ColumnProfile): Factor | null {
    if (!this.factors.has(column)) {
      const isBanded = isMeasure(column) && !hasFewValues(column);
      this.factors.set(column, isBanded ? this.inBands(column) : this.levelsOf(column));
    }
    return this.factors.get(column) ?? null;
  }

  /** The column by its values, even if it is a measure. */
  levelsOf(column: ColumnProfile): Factor | null {
    const found = readCodes(this.folder, column, this.profile.rows, MAX_LEVELS + 1);
    if (!found) return null;
    const labels = found.texts.flatMap((level) => (level ? { level } : [])).sort(byLevel);
    const recoded = found.texts.map((text) => labels.findIndex(({ level }) => level === text) + 1);
    const codes = new Uint16Array(this.rows.length);
    for (let i = 0; i < codes.length; i++) codes[i] = recoded[found.codes[this.rows[i]]];
    return { column, labels, codes, size: labels.length };
  }

  private inBands(column: ColumnProfile): Factor | null {
    const values = this.valuesOf(column);
    const sorted = presentValues(values, new Float64Array(values.length)).sort();
    if (sorted.length === 0) return null;
    const bands = bandsOf(sorted);
    const lows = Float64Array.from(bands, ([low]) => low);
    const codes = new Uint16Array(values.length);
    for (let i = 0; i < codes.length; i++) codes[i] = firstAbove(lows, values[i]);
    return { column, labels: bands.map((range) => ({ range })), codes, size: bands.length };
  }
}

/** Pearson's r of the places of the levels. */
function correlationOf(table: number[][]): number {
  const total = sumOf(table.flat());
  const mean = (term: (i: number, j: number) => number): number =>
    sumOf(table.flatMap((row, i) => row.map((count, j) => count * term(i, j)))) / total;
  const [x, y] = [mean((i) => i), mean((_, j) => j)];
  const spreads = mean((i) => (i - x) ** 2) * mean((_, j) => (j - y) ** 2);
  return mean((i, j) => (i - x) * (j - y)) / Math.sqrt(spreads);
}

/** Whether one column recodes or nests the other, or nearly so. */
export function areAlike(a: Factor, b: Factor, table = crossTableOf(a, b)): boolean {
  const areMeasures = isMeasure(a.column) && isMeasure(b.column);
  if (areMeasures && Math.abs(correlationOf(table)) >= MIN_ALIKE_R) return true;
  const [lesser, greater] = [tauOf(table), tauOf(transposed(table))].sort((x, y) => x - y);
  const areMutual = greater >= MIN_ALIKE_TAU.greater && lesser >= MIN_ALIKE_TAU.lesser;
  return areMutual || greater >= MIN_NESTING_TAU;
}
