import { unitScale } from '../../stats/descriptive/moments.js';
import { sampledIndexes } from '../../stats/arrays/sample.js';
import { sumsOf } from '../../stats/relations/sums.js';
import type { Correlations } from '../../core/profile/models.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readValues, readValuesFrom } from '../../store/stored-columns.js';
import { formatCount } from '../../core/text/numbers.js';
import { completePairs } from '../../stats/series/series.js';
import { testCorrelations } from '../../stats/relations/correlation-tests.js';
import { sampleSeries } from '../../stats/relations/series-sample.js';
import { Block, PairSums, pearsonOf } from '../../stats/relations/pearson.js';
import { RankedColumn, spearmanFor } from '../../stats/relations/spearman.js';
import { testedRowsFor } from '../budget/budget.js';
import type { TableContext, TableAdditions } from '../context/context.js';
import { chooseCategories } from './choose-categories.js';

/** Short enough for a stretch of every column to stay in the cache. */
const BLOCK_ROWS = 16_384;
/** Ranking needs a sort. A sample of this size has a standard error of about 0.01. */
const SPEARMAN_ROWS = 10_000;

function symmetric<Cell>(size: number, cell: (i: number, j: number) => Cell): Cell[][] {
  const matrix = Array.from({ length: size }, () => new Array<Cell>(size));
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) matrix[i][j] = matrix[j][i] = cell(i, j);
  }
  return matrix;
}

/** Some rows of each column, collected while the columns are read in blocks. */
class RowSample {
  /** For each column, its values in the order of `rows`. */
  readonly values: Float64Array[];
  /** The places in `rows`, by the block in which their row lies. */
  private readonly places: (number[] | undefined)[] = [];

  constructor(
    private readonly rows: ArrayLike<number>,
    columns: number,
  ) {
    this.values = Array.from({ length: columns }, () => new Float64Array(rows.length));
    for (let place = 0; place < rows.length; place++) {
      (this.places[Math.floor(rows[place] / BLOCK_ROWS)] ??= []).push(place);
    }
  }

  take(column: number, block: Float64Array, firstRow: number): void {
    for (const place of this.places[firstRow / BLOCK_ROWS] ?? []) {
      this.values[column][place] = block[this.rows[place] - firstRow];
    }
  }
}

/** One reading of the columns gives the sums of each pair, and fills the samples. */
function readColumns(
  folder: string,
  columns: ColumnProfile[],
  rows: number,
  samples: RowSample[],
): PairSums[][] {
  const sums = symmetric(columns.length, () => new PairSums());
  const blocks = columns.map(({ stats }, index) => {
    const { min = 0, max = 0, median = 0 } = stats ?? {};
    return new Block(
      Math.min(rows, BLOCK_ROWS),
      index,
      columns.length,
      unitScale(min, max),
      median,
    );
  });
  for (let from = 0; from < rows; from += BLOCK_ROWS) {
    blocks.forEach((block, i) => {
      const values = readValuesFrom(folder, columns[i], from, block.buffer);
      for (const sample of samples) sample.take(i, values, from);
      block.load(values);
      for (let j = 0; j < i; j++) sums[j][i].add(blocks[j], block);
    });
  }
  return sums;
}

/** Angles are left out, as 359° lies next to 0°. Results of earlier versions have no purposes. */
function isCorrelated(column: ColumnProfile): boolean {
  const { purpose, notModelled, circular, stats, count } = column;
  const isMeasure = purpose ? purpose === 'measure' : !notModelled;
  return isMeasure && isNumeric(column) && !circular && Boolean(stats?.sd) && count >= 3;
}

/** The rows on which the pairs are tested. `ends` is null for records in no order. */
function testedRowsOf(
  table: TableContext,
  columns: number,
): { rows: ArrayLike<number>; ends: number[] | null } {
  const size = testedRowsFor(columns);
  const order = table.structure.isUnordered ? null : table.rowOrder();
  if (order?.series.length) return sampleSeries(order, size);
  return { rows: sampledIndexes(table.profile.rows, size), ends: null };
}

/** Correlations between the first `limit` measurements that vary, or null without two of them. */
function correlationsOf(table: TableContext, limit: number): Correlations | null {
  const { profile } = table;
  const { folder } = table.workspace;
  const { rows } = profile;
  const notes: string[] = [];
  const measurements = profile.columns.filter(isCorrelated);
  const columns = measurements.slice(0, limit);
  if (measurements.length > limit) {
    notes.push(
      `Only the first ${limit} numeric columns are compared; --max-correlated raises the limit.`,
    );
  }
  if (columns.length < 2) return null;
  if (rows > SPEARMAN_ROWS) {
    notes.push(
      `Spearman's coefficients are of a seeded sample of ${formatCount(SPEARMAN_ROWS)} rows.`,
    );
  }

  const tested = testedRowsOf(table, columns.length);
  if (tested.rows.length < rows) {
    notes.push(`The pairs are tested on ${formatCount(tested.rows.length)} of the rows.`);
  }
  const [toRank, toTest] = [sampledIndexes(rows, SPEARMAN_ROWS), tested.rows].map(
    (sampled) => new RowSample(sampled, columns.length),
  );
  const sums = readColumns(folder, columns, rows, [toRank, toTest]);
  const ranked = toRank.values.map((sample) => new RankedColumn(sample));
  const exactPearson = (i: number, j: number): number | null => {
    const { x, y } = completePairs(
      readValues(folder, columns[i], rowBuffer(0, rows)),
      readValues(folder, columns[j], rowBuffer(2, rows)),
    );
    return pearsonOf(x, y);
  };
  const spearman = spearmanFor(Math.min(rows, SPEARMAN_ROWS));
  const size = columns.length;
  return {
    columns: columns.map(({ name }) => name),
    pearson: symmetric(size, (i, j) =>
      i === j ? 1 : sums[i][j].correlation(() => exactPearson(i, j)),
    ),
    spearman: symmetric(size, (i, j) => (i === j ? 1 : spearman(ranked[i], ranked[j]))),
    pairs: symmetric(size, (i, j) => (i === j ? columns[i].count : sums[i][j].count)),
    tests: testCorrelations(toTest.values, tested.ends),
    sums: sumsOf(toTest.values).map(({ total, parts }) => ({
      total: columns[total].name,
      parts: parts.map((part) => columns[part].name),
    })),
    notes,
  };
}

export function analyzeCorrelations(table: TableContext): TableAdditions {
  const { workspace, profile } = table;
  // The warnings about groupings concern the whole table, so they are given here, once.
  const { warnings } = chooseCategories(workspace, profile);
  const correlations = correlationsOf(table, table.budget.correlated);
  return { correlations, warnings };
}
