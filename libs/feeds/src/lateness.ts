// When a feed's next file is due, and the alert once it is overdue.
import type { OpenAlert } from './alerts.js';
import { findDecision } from './decision.js';
import { digestOf } from './entry.js';
import { keyOf } from './fault.js';
import type { History, Line } from './history.js';
import { inFeedOrder } from './order/feed-order.js';
import { spreadOf } from './quantiles.js';
import { withArrival, type Arrivals } from './rhythm/arrivals.js';
import { expectationOf } from './rhythm/expectation.js';

/** Intervals until a feed without a delivery is late. Its phase is unknown, so a whole one, and some slack. */
const FIRST_WAIT_FACTOR = 1.25;
/** Files that come ten times as fast as their dates advance are a backlog that is being copied. */
const MAX_COPYING_SHARE = 0.1;

export interface Due {
  nextExpectedAt: number;
  lateAt: number;
  rhythm: string | null;
}

/** By arrival. A file that is sent again, or fills in an earlier time, is not the next one. A file that fails is. */
function nextOnes<Item extends Pick<Line, 'arrivedAt' | 'time' | 'replaces'>>(
  lines: Item[],
): Item[] {
  const next: Item[] = [];
  let latest = -Infinity;
  for (const line of lines.toSorted((a, b) => a.arrivedAt - b.arrivedAt)) {
    const time = line.time ?? latest;
    if (line.replaces?.length || time < latest) continue;
    latest = time;
    next.push(line);
  }
  return next;
}

/** The arrivals up to the checkpoint, and then those of some of the lines. */
export function arrivalsOf({ checkpoint, lines, options }: History, added: Line[]): Arrivals {
  const times = lines.flatMap(({ time, isReplaced }) => (isReplaced ? [] : (time ?? [])));
  // The middle half of the times gives their step, whatever a stray date says and however many files share one.
  const step = (4 * spreadOf(times)) / times.length || 0;
  return nextOnes(added).reduce(
    (arrivals, { arrivedAt }) =>
      withArrival(arrivals, arrivedAt, options.timezone, MAX_COPYING_SHARE * step),
    checkpoint.arrivals,
  );
}

export function dueOf(history: History): Due | null {
  const { options, lines, since } = history;
  const expectation = expectationOf(arrivalsOf(history, lines), options);
  if (expectation || options.expectEverySeconds === undefined) return expectation;
  const interval = 1000 * options.expectEverySeconds;
  const lateAt = since + Math.ceil(FIRST_WAIT_FACTOR * interval);
  return { nextExpectedAt: since + interval, lateAt, rhythm: null };
}

function isNextUnderWay({ lines, waiting, unfinished }: History): boolean {
  const coming = new Set([...waiting, ...unfinished]);
  if (coming.size === 0) return false;
  const all = inFeedOrder([...lines, ...coming]).map(({ item, time, earlier }) => ({
    arrivedAt: item.arrivedAt,
    time,
    replaces: earlier.map(({ file }) => file),
    isComing: coming.has(item),
  }));
  return nextOnes(all).some(({ isComing }) => isComing);
}

const timeOf = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

export function lateAlertOf(history: History, due: Due | null, now: number): OpenAlert | undefined {
  const { name, lines, decisions, since } = history;
  if (!due || now < due.lateAt || isNextUnderWay(history)) return undefined;
  const last = nextOnes(lines).at(-1);
  const silence = last
    ? `Nothing has arrived since ${timeOf(last.arrivedAt)}.`
    : `Nothing has arrived since the feed was set up, at ${timeOf(since)}.`;
  const rhythm = due.rhythm ? ` (${due.rhythm})` : '';
  const message = `${silence} A delivery was expected by ${timeOf(due.nextExpectedAt)}${rhythm}.`;
  const id = `late-${digestOf(name, last?.id)}`;
  const faults = [
    { kind: 'late' as const, key: keyOf('late', last?.id ?? ''), description: message },
  ];
  const entryIds = [last?.id ?? ''];
  const acknowledged = findDecision(decisions, 'acknowledge', entryIds, faults);
  return { id, kind: 'late', message, openedAt: due.lateAt, acknowledged, faults, entryIds };
}
