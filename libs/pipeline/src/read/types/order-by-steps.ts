// Decides the order of day, month and year where every date exists in several orders. Read in the
// right one, the dates of most tables go one way, in even steps. In a wrong one they jump.
import { DAY } from '../cells/dates/calendar.js';
import type { DateOrder } from '../cells/dates/date-layout.js';
import { MAX_RUNS, type DayRun } from '../convert/date-evidence.js';

/** Leaves room for weekends, and for the return to the start at each series of a long table. */
const MIN_EVEN_SHARE = 0.6;
/** Rows in no order go against any direction about half of the time. */
const MAX_BACKWARD_SHARE = 0.2;
/** With fewer steps, dates in no order are too often even, or sorted, by chance. */
const [MIN_EVEN_STEPS, MIN_SORTED_STEPS] = [3, 5];
/** Fewer days in a row with the year first may well be one day in each of as many years. */
const MIN_YEAR_FIRST_STEPS = 10;

interface Steps {
  order: DateOrder;
  count: number;
  /** How many go against the direction of the others, and how many have the commonest size. */
  backward: number;
  even: number;
  /** Their sizes added up, in seconds. */
  distance: number;
  /** How many lead from one day's clock to the next day's in less than a day. */
  overnight: number;
  /** Every date is the first or the last of its month. */
  marksMonths: boolean;
}

export interface StepVerdict {
  order: DateOrder;
  /** Otherwise it is only the likelier one. */
  isSure: boolean;
}

const dateOf = (day: number): Date => new Date(day * DAY * 1000);
const isFirst = (day: number): boolean => dateOf(day).getUTCDate() === 1;

/** Months differ in length, so a step between the same days of two months is counted in months. */
function sizeOf(from: number, to: number, seconds: number): string {
  const [a, b] = [dateOf(from), dateOf(to)];
  const isMonthly = a.getUTCDate() === b.getUTCDate() || (isFirst(from + 1) && isFirst(to + 1));
  const months = 12 * (b.getUTCFullYear() - a.getUTCFullYear()) + b.getUTCMonth() - a.getUTCMonth();
  return isMonthly ? `${months} months` : `${Math.round(seconds / 60)} minutes`;
}

function stepsOf(runs: DayRun[], order: DateOrder): Steps {
  const sizes = new Map<string, number>();
  let [forward, distance, overnight] = [0, 0, 0];
  for (let at = 1; at < runs.length; at++) {
    const [from, to] = [runs[at - 1], runs[at]];
    const seconds = (to[order] - from[order]) * DAY + to.firstClock - from.lastClock;
    const size = sizeOf(from[order], to[order], seconds);
    sizes.set(size, (sizes.get(size) ?? 0) + 1);
    if (seconds > 0) forward++;
    if (Math.abs(seconds) < DAY) overnight++;
    distance += Math.abs(seconds);
  }
  const count = runs.length - 1;
  return {
    ...{ order, count, distance, overnight },
    backward: Math.min(forward, count - forward),
    even: Math.max(...sizes.values()),
    marksMonths:
      runs.every((run) => isFirst(run[order])) || runs.every((run) => isFirst(run[order] + 1)),
  };
}

const isEven = ({ even, count }: Steps): boolean =>
  count >= MIN_EVEN_STEPS && even >= MIN_EVEN_SHARE * count;
const isSorted = ({ backward, count }: Steps): boolean => backward <= MAX_BACKWARD_SHARE * count;

/** Each says whether one reading's steps rule out another's. */
const PROOFS: ((one: Steps, other: Steps) => boolean)[] = [
  // The clock runs on past midnight.
  (one, other) => 2 * one.overnight > one.count && other.overnight === 0,
  (one, other) => isEven(one) && one.even > other.even && one.backward <= other.backward,
  (one, other) => one.count >= MIN_SORTED_STEPS && isSorted(one) && one.backward < other.backward,
];

/** Days in a row are commoner than the same day of each month, unless that is its first or last. */
function isLikelier(one: Steps, other: Steps): boolean {
  if (one.count < 2 || !(isSorted(one) || isEven(one))) return false;
  if (one.backward !== other.backward) return one.backward < other.backward;
  // `01/01` to `01/12` are the months of a year. Fewer may as well be the first days of January.
  if (one.marksMonths || other.marksMonths)
    return one.marksMonths && (other.order === 'ymd' || one.count >= 11);
  if (one.order === 'ymd' && one.count < MIN_YEAR_FIRST_STEPS) return false;
  return one.distance < other.distance;
}

/** Undefined if the steps favour none of the orders. */
export function orderBySteps(allRuns: DayRun[], orders: DateOrder[]): StepVerdict | undefined {
  const runs = allRuns
    .slice(0, MAX_RUNS - 1)
    .filter((run) => orders.every((order) => Number.isFinite(run[order])));
  if (runs.length < 2 || orders.length < 2) return undefined;
  const readings = orders.map((order) => stepsOf(runs, order));
  const proves = (one: Steps, other: Steps): boolean => {
    const proof = PROOFS.find((test) => test(one, other) || test(other, one));
    return proof !== undefined && proof(one, other);
  };
  const left = readings.filter((one) => !readings.some((other) => proves(other, one)));
  if (left.length === 1) return { order: left[0].order, isSure: true };
  const best = left.find((one) => left.every((other) => other === one || isLikelier(one, other)));
  return best && { order: best.order, isSure: false };
}
