import { inBlocks } from '../../analyze/blocks.js';
import { finiteOrNull, unitScale } from '../../analyze/moments.js';
import type { Stats } from '../../profile/analysis.js';
import type { Trend } from '../../profile/models.js';
import { upperTailOfF } from '../numeric/jstat.js';
import { curveOf } from './curve.js';
import type { Series } from './series.js';

/** Adds to the sums about a point near the middle: uncentred ones lose every digit on Unix times. */
function addMoments(
  x: Float64Array,
  y: Float64Array,
  x0: number,
  y0: number,
  scale: number,
  sums: Float64Array,
): void {
  let sx = sums[0];
  let sy = sums[1];
  let sxx = sums[2];
  let sxy = sums[3];
  let syy = sums[4];
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - x0;
    const dy = y[i] * scale - y0;
    sx += dx;
    sy += dy;
    sxx += dx * dx;
    sxy += dx * dy;
    syy += dy * dy;
  }
  sums[0] = sx;
  sums[1] = sy;
  sums[2] = sxx;
  sums[3] = sxy;
  sums[4] = syy;
}

/** Adds to the residuals' squares and the products of neighbours, and keeps the last residual. */
function addResiduals(
  x: Float64Array,
  y: Float64Array,
  x0: number,
  y0: number,
  scale: number,
  slope: number,
  sums: Float64Array,
): void {
  let squares = sums[0];
  let lagged = sums[1];
  let previous = sums[2];
  for (let i = 0; i < x.length; i++) {
    const residual = y[i] * scale - y0 - slope * (x[i] - x0);
    squares += residual * residual;
    lagged += residual * previous;
    previous = residual;
  }
  sums[0] = squares;
  sums[1] = lagged;
  sums[2] = previous;
}

function sumsOver(
  series: Series,
  add: (x: Float64Array, y: Float64Array, sums: Float64Array) => void,
): Float64Array {
  const sums = new Float64Array(5);
  inBlocks(series.x, (x, start) => add(x, series.y.subarray(start), sums));
  return sums;
}

/** Residuals in streaks are worth fewer independent values: n (1 − r) / (1 + r) of them. */
function pOfSlope(explained: number, squares: number, lagged: number, n: number): number {
  if (squares <= 1e-20 * explained) return 0;
  const r = Math.max(0, lagged / squares);
  const df = Math.max(1, (n * (1 - r)) / (1 + r) - 2);
  return upperTailOfF((explained / squares) * df, 1, Math.min(df, 1e4));
}

/** The least-squares line, or null without two positions. `points` is for drawing a curve. */
export function trendOf(series: Series, stats: Stats, points: number): Trend | null {
  const { x, against } = series;
  const n = x.length;
  if (n < 2 || x[0] === x[n - 1]) return null;
  const scale = unitScale(stats.min, stats.max);
  const [x0, y0] = [x[n >> 1], stats.median * scale];
  const [sx, sy, rawXX, rawXY, rawYY] = sumsOver(series, (xs, ys, sums) =>
    addMoments(xs, ys, x0, y0, scale, sums),
  );
  const [sxx, sxy, syy] = [rawXX - (sx * sx) / n, rawXY - (sx * sy) / n, rawYY - (sy * sy) / n];
  const slope = sxy / sxx;
  if (!Number.isFinite(slope / scale)) return null;
  const [meanX, meanY] = [x0 + sx / n, y0 + sy / n];
  const [squares, lagged] = sumsOver(series, (xs, ys, sums) =>
    addResiduals(xs, ys, meanX, meanY, scale, slope, sums),
  );
  const varies = syy > 0;
  return {
    against,
    slope: slope / scale,
    standardError: finiteOrNull(Math.sqrt(squares / (n - 2) / sxx) / scale),
    r2: varies ? Math.min(1, (slope * sxy) / syy) : null,
    p: varies && n > 2 ? pOfSlope(slope * sxy, squares, lagged, n) : null,
    centre: { x: meanX, y: meanY / scale },
    curve: varies ? curveOf(series, scale, points) : null,
  };
}
