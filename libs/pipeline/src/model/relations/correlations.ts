import { unitScale } from '../../analyze/moments.js';
import { sampleOf } from '../../analyze/sample.js';
import type { Correlations } from '../../profile/models.js';
import type { ColumnProfile, Profile } from '../../profile/profile.js';
import { isNumeric } from '../../profile/table.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readValues, readValuesFrom } from '../../store/stored-columns.js';
import { formatCount } from '../../texts/numbers.js';
import { identifierKind } from '../identifiers.js';
import { completePairs } from '../series/series.js';
import { blockOf, PairSums, pearsonOf } from './pearson.js';
import { RankedColumn, spearmanFor } from './spearman.js';

/** Short enough for a stretch of every column to stay in the cache. */
const BLOCK_ROWS = 16_384;
const SPEARMAN_ROWS = 10_000;

function symmetric<Cell>(size: number, cell: (i: number, j: number) => Cell): Cell[][] {
  const matrix = Array.from({ length: size }, () => new Array<Cell>(size));
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) matrix[i][j] = matrix[j][i] = cell(i, j);
  }
  return matrix;
}

function pairSums(folder: string, columns: ColumnProfile[], rows: number): PairSums[][] {
  const sums = symmetric(columns.length, () => new PairSums());
  const buffers = columns.map(() => new Float64Array(Math.min(rows, BLOCK_ROWS)));
  for (let from = 0; from < rows; from += BLOCK_ROWS) {
    const blocks = columns.map((column, i) => {
      const { min = 0, max = 0, median = 0 } = column.stats ?? {};
      const scale = unitScale(min, max);
      return blockOf(readValuesFrom(folder, column, from, buffers[i]), scale, median * scale);
    });
    for (let i = 0; i < blocks.length; i++) {
      for (let j = i + 1; j < blocks.length; j++) sums[i][j].add(blocks[i], blocks[j]);
    }
  }
  return sums;
}

/** Correlations between the first `most` measurements that vary, or null without two of them. */
export function correlationsOf(
  folder: string,
  profile: Profile,
  most: number,
): Correlations | null {
  const { rows } = profile;
  const notes: string[] = [];
  const buffer = rowBuffer(0, rows);
  const columns: ColumnProfile[] = [];
  const ranked: RankedColumn[] = [];
  for (const column of profile.columns) {
    if (!isNumeric(column) || !column.stats?.sd || column.count < 3) continue;
    const values = readValues(folder, column, buffer);
    if (identifierKind(column, values)) continue;
    if (columns.length === most) {
      notes.push(
        `Only the first ${most} numeric columns are compared; --max-correlated raises the limit.`,
      );
      break;
    }
    columns.push(column);
    ranked.push(new RankedColumn(sampleOf(values, SPEARMAN_ROWS)));
  }
  if (columns.length < 2) return null;
  if (rows > SPEARMAN_ROWS) {
    notes.push(
      `Spearman's coefficients are of a seeded sample of ${formatCount(SPEARMAN_ROWS)} rows.`,
    );
  }

  const sums = pairSums(folder, columns, rows);
  const afresh = (i: number, j: number): number | null => {
    const { x, y } = completePairs(
      readValues(folder, columns[i], buffer),
      readValues(folder, columns[j], rowBuffer(1, rows)),
    );
    return pearsonOf(x, y);
  };
  const spearman = spearmanFor(Math.min(rows, SPEARMAN_ROWS));
  const size = columns.length;
  return {
    columns: columns.map(({ name }) => name),
    pearson: symmetric(size, (i, j) => (i === j ? 1 : sums[i][j].correlation(() => afresh(i, j)))),
    spearman: symmetric(size, (i, j) => (i === j ? 1 : spearman(ranked[i], ranked[j]))),
    pairs: symmetric(size, (i, j) => (i === j ? columns[i].count : sums[i][j].count)),
    notes,
  };
}
