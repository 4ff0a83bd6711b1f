// Tests each pair of columns for a relation. Ranks keep a few extreme rows from deciding, and
// Bartlett's formula discounts whatever autocorrelation prewhitening has left in both columns.
import type { CorrelationTests } from '../../core/profile/models.js';
import { mapped } from '../arrays/mapped.js';
import { dot } from '../arrays/reductions.js';
import { upperTailOfF } from '../numeric/jstat.js';
import { autocorrelationsOf, prewhitened } from './prewhiten.js';
import { ranksOf } from './ranks.js';

/** With fewer pairs, even a perfect order of ranks arises by chance too often for the t test. */
const MIN_PAIRS = 7;

interface Prepared {
  /** Distances from the mean rank; NaN where there is no value. */
  ranks: Float64Array;
  /** From lag 1. Empty for records in no order. */
  autocorrelations: Float64Array;
}

function prepare(sample: Float64Array, ends: number[] | null): Prepared {
  if (!ends) return { ranks: ranksOf(sample), autocorrelations: new Float64Array(0) };
  const ranks = ranksOf(prewhitened(sample, ends));
  // A season that both columns still have shows at every lag, so half of all lags are counted.
  const all = autocorrelationsOf(
    mapped(ranks, (rank) => rank || 0),
    ranks.length >> 1,
  );
  return { ranks, autocorrelations: all.subarray(1) };
}

/** Pearson's r over the places at which both have a value, and how many those are. */
function sharedCorrelation(a: Float64Array, b: Float64Array): { r: number; n: number } {
  let [n, sa, sb, saa, sbb, sab] = [0, 0, 0, 0, 0, 0];
  for (let i = 0; i < a.length; i++) {
    const product = a[i] * b[i];
    if (product !== product) continue;
    n++;
    sa += a[i];
    sb += b[i];
    saa += a[i] * a[i];
    sbb += b[i] * b[i];
    sab += product;
  }
  return { r: (n * sab - sa * sb) / Math.sqrt((n * saa - sa * sa) * (n * sbb - sb * sb)), n };
}

function testPair(a: Prepared, b: Prepared): { r: number; p: number } | null {
  const { r, n } = sharedCorrelation(a.ranks, b.ranks);
  if (n < MIN_PAIRS || !Number.isFinite(r)) return null;
  const inflation = Math.max(1, 1 + 2 * dot(a.autocorrelations, b.autocorrelations));
  const df = Math.max(1, n / inflation - 2);
  // Ranks are whole numbers, so a perfect order is no surer than one swap of neighbours.
  const squared = Math.min(r * r, 1 - 12 / n ** 3);
  return {
    r: Math.max(-1, Math.min(1, r)),
    p: upperTailOfF((df * squared) / (1 - squared), 1, df),
  };
}

/**
 * `samples` has the same rows of each column. For rows in order, `ends` says where each series
 * stops; for records in no order it is null.
 */
export function testCorrelations(samples: Float64Array[], ends: number[] | null): CorrelationTests {
  const prepared = samples.map((sample) => prepare(sample, ends));
  const tested = prepared.flatMap((a, i) =>
    prepared.slice(0, i).flatMap((b, j) => {
      const test = testPair(a, b);
      return test ? [{ i, j, ...test }] : [];
    }),
  );
  const [r, p] = [0, 1].map(() => samples.map(() => samples.map((): number | null => null)));
  let adjusted = 0;
  for (const [rank, pair] of tested.sort((a, b) => a.p - b.p).entries()) {
    const { i, j } = pair;
    adjusted = Math.max(adjusted, Math.min(1, pair.p * (tested.length - rank)));
    r[i][j] = r[j][i] = pair.r;
    p[i][j] = p[j][i] = adjusted;
  }
  return { prewhitened: ends !== null, r, p };
}
