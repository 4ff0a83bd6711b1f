import { finiteOrNull, unitScale } from '../../analyze/moments.js';
import type { Stats } from '../../profile/analysis.js';
import type { Trend } from '../../profile/models.js';
import { upperTailOfF } from '../numeric/jstat.js';
import { curveOf } from './curve.js';
import type { Series } from './series.js';

/** Sums about a point near the middle: uncentred ones lose every digit on Unix times. */
function sumsAbout({ x, y }: Series, x0: number, y0: number, scale: number): number[] {
  let sx = 0;
  let sy = 0;
  let sxx = 0;
  let sxy = 0;
  let syy = 0;
  for (let i = 0; i < x.length; i++) {
    const dx = x[i] - x0;
    const dy = y[i] * scale - y0;
    sx += dx;
    sy += dy;
    sxx += dx * dx;
    sxy += dx * dy;
    syy += dy * dy;
  }
  return [sx, sy, sxx, sxy, syy];
}

/** The residuals' sum of squares, and the sum of the products of neighbours. */
function residualSums(
  { x, y }: Series,
  x0: number,
  y0: number,
  scale: number,
  slope: number,
): number[] {
  let squares = 0;
  let lagged = 0;
  let previous = 0;
  for (let i = 0; i < x.length; i++) {
    const residual = y[i] * scale - y0 - slope * (x[i] - x0);
    squares += residual * residual;
    lagged += residual * previous;
    previous = residual;
  }
  return [squares, lagged];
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
  const [sx, sy, rawXX, rawXY, rawYY] = sumsAbout(series, x0, y0, scale);
  const [sxx, sxy, syy] = [rawXX - (sx * sx) / n, rawXY - (sx * sy) / n, rawYY - (sy * sy) / n];
  const slope = sxy / sxx;
  if (!Number.isFinite(slope / scale)) return null;
  const [meanX, meanY] = [x0 + sx / n, y0 + sy / n];
  const [squares, lagged] = residualSums(series, meanX, meanY, scale, slope);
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
