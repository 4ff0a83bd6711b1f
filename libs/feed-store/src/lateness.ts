// When a feed's next file is due, and the alert once it is overdue.
import { expectationOf, type Alert } from '@csvmill/feeds';
import { digestOf } from './entry.js';
import { isDelivery, type Ledger } from './ledger.js';
import { findDecision } from './standing.js';

export const LATE_SUBJECT = 'late';
/** Intervals until a feed without a delivery is late. Its phase is unknown, so a whole one, and some slack. */
const FIRST_WAIT_FACTOR = 1.25;

export interface Due {
  nextExpectedAt: number;
  lateAt: number;
  rhythm: string | null;
}

export function dueOf({ standing, options, lines, since }: Ledger): Due | null {
  const lastArrivalAt = lines.at(-1)?.arrivedAt;
  const lastDeliveryAt = lines.findLast(isDelivery)?.arrivedAt;
  const expectation = expectationOf(standing.baseline, options);
  if (expectation && lastArrivalAt !== undefined && lastDeliveryAt !== undefined) {
    // Files that failed are unknown to the baseline, but they did arrive.
    const shift = lastArrivalAt - lastDeliveryAt;
    const { nextExpectedAt, lateAt, rhythm } = expectation;
    return { nextExpectedAt: nextExpectedAt + shift, lateAt: lateAt + shift, rhythm };
  }
  if (options.expectEverySeconds === undefined) return null;
  const [start, interval] = [lastArrivalAt ?? since, 1000 * options.expectEverySeconds];
  return {
    nextExpectedAt: start + interval,
    lateAt: start + Math.ceil(FIRST_WAIT_FACTOR * interval),
    rhythm: expectation?.rhythm ?? null,
  };
}

const timeOf = (time: number): string =>
  `${new Date(time).toISOString().slice(0, 19).replace('T', ' ')} UTC`;

export function lateAlertOf(ledger: Ledger, due: Due | null, now: number): Alert | undefined {
  const { name, lines, held, unfinished, decisions, since } = ledger;
  if (!due || now < due.lateAt || unfinished.length + held.length > 0) return undefined;
  const last = lines.at(-1);
  const silence = last
    ? `Nothing has arrived since ${timeOf(last.arrivedAt)}.`
    : `Nothing has arrived since the feed was set up, at ${timeOf(since)}.`;
  const rhythm = due.rhythm ? ` (${due.rhythm})` : '';
  return {
    id: `late-${digestOf(name, last?.id)}`,
    kind: 'late',
    message: `${silence} A delivery was expected by ${timeOf(due.nextExpectedAt)}${rhythm}.`,
    openedAt: due.lateAt,
    acknowledged: findDecision(decisions, last?.id ?? '', LATE_SUBJECT),
  };
}
