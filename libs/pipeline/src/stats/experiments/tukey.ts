// Differences between the levels of a factor, by the Tukey–Kramer method.
import { pairsOf } from '../../core/lists/pairs.js';
import type { LevelDifference } from '../../core/profile/experiment.js';
import { jStat, upperTailOfF } from '../numeric/jstat.js';
import type { LevelEstimates } from './anova.js';

const CONFIDENCE = 0.95;
/** All pairs of 8 levels. Each p-value is a double integral, and a longer list is not read. */
const MAX_DIFFERENCES = 28;

/** The largest differences first. With two levels the method is Student's t, which is exact and quick. */
export function differencesOf(levels: string[], estimates: LevelEstimates): LevelDifference[] {
  const { means, df } = estimates;
  const count = levels.length;
  const critical =
    count === 2
      ? jStat.studentt.inv((1 + CONFIDENCE) / 2, df)
      : jStat.tukey.inv(CONFIDENCE, count, df) / Math.SQRT2;
  const tailOf = (t: number): number =>
    count === 2
      ? upperTailOfF(t * t, 1, df)
      : Math.max(0, 1 - jStat.tukey.cdf(t * Math.SQRT2, count, df));
  return pairsOf([...levels.keys()].sort((a, b) => means[b] - means[a]))
    .map(([a, b]) => ({ a, b, difference: means[a] - means[b] }))
    .sort((x, y) => y.difference - x.difference)
    .slice(0, MAX_DIFFERENCES)
    .map(({ a, b, difference }) => {
      const error = estimates.errorOf(a, b);
      return {
        higher: levels[a],
        lower: levels[b],
        difference,
        interval: [difference - critical * error, difference + critical * error],
        p: difference > 0 ? tailOf(difference / error) : 1,
      };
    });
}
