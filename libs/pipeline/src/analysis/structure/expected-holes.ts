// Holes in an axis of times that are no loss of data: a calendar's holidays, and the longer steps of a
// stretch that was sampled less often.
import type { Gap, Sampling } from '../../core/profile/structure.js';
import { DAY, YEAR } from '../../core/text/times.js';

/** So many equal holes in a row are a step of their own. Lost rows hardly ever fall so evenly. */
const MIN_RUN = 8;
/** Steps within this share of each other are equal, as months are. */
const TOLERANCE = 0.11;
/** Easter closes a market from Thursday to Tuesday. The hour is that of daylight saving. */
const MAX_HOLIDAY = 5 * DAY + 3600;
/** No country has more public holidays, and a calendar has at least a few. */
const HOLIDAYS_IN_A_YEAR = [3, 25];
/** In a shorter time, a holiday cannot be told from a lost day. */
const MIN_SPAN = YEAR / 2;

function lengthOf({ from, to }: Gap): number {
  return to - from;
}

/** The holes of one series that are left, and its longest stretch at another step. */
export function withoutSlowerStretches(holes: Gap[]): {
  holes: Gap[];
  slower?: Sampling['slower'];
} {
  const runs: Gap[][] = [];
  for (const hole of holes) {
    const run = runs.at(-1);
    const isAlike = run && Math.abs(lengthOf(hole) / lengthOf(run[0]) - 1) <= TOLERANCE;
    if (isAlike && run.at(-1)?.to === hole.from) run.push(hole);
    else runs.push([hole]);
  }
  const stretches = runs.filter(({ length }) => length >= MIN_RUN);
  if (stretches.length === 0) return { holes };
  const [[longest]] = stretches.toSorted((a, b) => b.length - a.length);
  const alike = stretches
    .flat()
    .filter((hole) => Math.abs(lengthOf(hole) / lengthOf(longest) - 1) <= TOLERANCE);
  return {
    holes: runs.filter(({ length }) => length < MIN_RUN).flat(),
    slower: { from: alike[0].from, to: alike[alike.length - 1].to, step: lengthOf(longest) },
  };
}

/** For a daily series without weekends: its holes but for those that holidays explain. */
export function withoutHolidays(holes: Gap[], span: number): Gap[] {
  const others = holes.filter((hole) => lengthOf(hole) > MAX_HOLIDAY);
  const yearly = ((holes.length - others.length) * YEAR) / span;
  const [least, most] = HOLIDAYS_IN_A_YEAR;
  return span >= MIN_SPAN && yearly >= least && yearly <= most ? others : holes;
}
