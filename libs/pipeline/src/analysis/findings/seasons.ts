import type { Forecast } from '../../core/profile/models.js';
import type { Profile } from '../../core/profile/profile.js';
import { counted, formatCount } from '../../core/text/numbers.js';
import { DAY, formatSpan, HOUR, YEAR } from '../../core/text/times.js';
import { secondsIn } from '../../stats/forecast/step.js';
import { amountIn, namesOf } from './phrases.js';
import { groupedBy, type Scored } from './rule.js';
import { subjectsOf, titleOf } from './subjects.js';

const NAMED_CYCLES: [seconds: number, name: string][] = [
  [HOUR, 'an hourly cycle'],
  [DAY, 'a daily cycle'],
  [7 * DAY, 'a weekly cycle'],
  [YEAR, 'a yearly cycle'],
];
/** Lets 52 weeks and 365 days count as a year. */
const CYCLE_TOLERANCE = 0.01;
/** A season that explains less of the variance around the level hardly shows in a chart. */
const MIN_STRENGTH = 0.1;
/** For results of earlier versions, which do not say how strong a season is. */
const UNKNOWN_STRENGTH = 0.5;

interface Season {
  period: number;
  strength?: number;
  peakToTrough?: number;
}

function seasonsIn({ period, seasons }: Forecast): Season[] {
  return seasons ?? (period ? [{ period }] : []);
}

function cycleOf({ step }: Forecast, period: number): string {
  const seconds = period * secondsIn(step);
  const named = NAMED_CYCLES.find(([length]) => Math.abs(seconds / length - 1) < CYCLE_TOLERANCE);
  const length = step.of === 'months' ? counted(period * step.size, 'month') : formatSpan(seconds);
  return named?.[1] ?? `a cycle of ${length}`;
}

export function seasons(profile: Profile): Scored[] {
  const seasonal = subjectsOf(profile)
    .flatMap((subject) => {
      const { forecast, yearlyCycle } = subject.models;
      const year = yearlyCycle ? [{ ...subject, cycle: 'a yearly cycle', ...yearlyCycle }] : [];
      if (!forecast) return year;
      const followed = seasonsIn(forecast).map(
        ({ period, strength = UNKNOWN_STRENGTH, peakToTrough }) => {
          return { ...subject, cycle: cycleOf(forecast, period), strength, peakToTrough };
        },
      );
      return [...followed, ...year];
    })
    .filter(({ strength }) => strength >= MIN_STRENGTH)
    .sort((a, b) => b.strength - a.strength);
  return groupedBy(seasonal, ({ cycle }) => cycle).map((group) => {
    const [first] = group;
    const { column, cycle, strength, peakToTrough } = first;
    const columns = [...new Set(group.map((subject) => subject.column))];
    const keys = new Set(group.flatMap(({ key }) => key ?? []));
    const total = profile.structure?.seriesCount ?? keys.size;
    const where =
      keys.size > 0 ? ` in ${formatCount(keys.size)} of ${formatCount(total)} series` : '';
    const swing = peakToTrough
      ? ` ${group.length > 1 ? titleOf(first) : 'It'} swings by about ${amountIn(column, peakToTrough)} from low to high.`
      : '';
    const message = `${namesOf(columns)} ${columns.length > 1 ? 'follow' : 'follows'} ${cycle}${where}.${swing}`;
    const reach = keys.size > 0 ? 0.5 + (0.5 * keys.size) / total : 1;
    return { kind: 'season', column: column.name, message, score: (0.4 + 0.3 * strength) * reach };
  });
}
