import type { SeriesModels } from '../../core/profile/series.js';
import { YEAR } from '../../core/text/times.js';
import { secondsIn } from '../../stats/forecast/step.js';
import type { Season } from '../../stats/series/block-means.js';

const WEEKS_IN_A_YEAR = 52;

/** The length of the season that the forecast found, in seconds. */
export function seasonSecondsOf({ forecast }: SeriesModels): number | null {
  return forecast?.period ? forecast.period * secondsIn(forecast.step) : null;
}

/** The season that must be removed before the level of a series is judged. */
export function longestSeasonOf(found: SeriesModels): Season | null {
  if (found.yearlyCycle) return { length: YEAR, steps: WEEKS_IN_A_YEAR };
  const [length, steps] = [seasonSecondsOf(found), found.forecast?.period];
  return length && steps ? { length, steps } : null;
}
