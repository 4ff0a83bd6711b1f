// The trend: an ordinary least-squares line, with a test of its slope that allows for
// autocorrelation and a season.
import { kernelSums } from '../arrays/kernel-sums.js';
import { unitScale } from '../descriptive/moments.js';
import type { Stats } from '../../core/profile/analysis.js';
import type { Trend } from '../../core/profile/models.js';
import { jStat } from '../numeric/jstat.js';
import { blockMeansOf, type Season } from './block-means.js';
import { curveOf } from './curve.js';
import { directionOf, type Series } from './series.js';
import { testSlope } from './slope-test.js';

type Line = Pick<Trend, 'against' | 'slope' | 'r2' | 'centre'>;
type Evidence = Pick<Trend, 'standardError' | 'interval' | 'test' | 'p'>;

const UNTESTED: Evidence = { standardError: null, interval: null, test: null, p: null };

/** The line through a series whose x varies, computed on its values times `scale`. */
function lineOf({ against, x, y }: Series, scale: number, median: number): Line | null {
  const n = x.length;
  // Sums about a point near the middle: uncentred ones lose every digit on Unix times.
  const [x0, y0] = [x[n >> 1], median * scale];
  const [sx, sy, rawXX, rawXY, rawYY] = kernelSums(
    [x, y],
    [0, 0, 0, 0, 0],
    (call, count, xAt, yAt) => call.addLineSums(xAt, yAt, count, x0, y0, scale),
  );
  const [sxx, sxy, syy] = [rawXX - (sx * sx) / n, rawXY - (sx * sy) / n, rawYY - (sy * sy) / n];
  const slope = sxy / sxx;
  if (!Number.isFinite(slope / scale)) return null;
  return {
    against,
    slope: slope / scale,
    r2: syy > 0 ? Math.min(1, (slope * sxy) / syy) : null,
    centre: { x: x0 + sx / n, y: (y0 + sy / n) / scale },
  };
}

function evidenceFor(line: Line, series: Series, scale: number, season: Season | null): Evidence {
  const means = blockMeansOf(series, line.centre, scale, season);
  const tested = testSlope(means.y, means.x, { cycles: means.cycles });
  if (!tested) return UNTESTED;
  const [slope, standardError] = [tested.slope / scale, tested.standardError / scale];
  const margin = jStat.studentt.inv(0.975, tested.df) * standardError;
  // A season tilts the least-squares line, but not the tested one. The interval covers both.
  const low = Math.min(line.slope, slope - margin);
  const high = Math.max(line.slope, slope + margin);
  if (!Number.isFinite(high - low)) return UNTESTED;
  return {
    standardError,
    interval: [low, high],
    test: tested.mayBeRandomWalk ? 'differences' : 'levels',
    p: Math.sign(slope) === Math.sign(line.slope) ? tested.p : 1,
  };
}

/** The least-squares line, or null without two positions. `points` is for drawing a curve. */
export function trendOf(
  series: Series,
  stats: Stats,
  points: number,
  season: Season | null = null,
): Trend | null {
  const { x, y } = series;
  if (x.length < 2 || x[0] === x[x.length - 1]) return null;
  const scale = unitScale(stats.min, stats.max);
  const line = lineOf(series, scale, stats.median);
  if (!line) return null;
  if (line.r2 === null) return { ...line, ...UNTESTED, curve: null };
  return {
    ...line,
    ...evidenceFor(line, series, scale, season),
    monotonic: directionOf(y) !== 'mixed',
    curve: curveOf(series, scale, points),
  };
}
