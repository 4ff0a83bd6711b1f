// A fault is one thing that is wrong with a delivery. An alert holds the faults of one kind that began together.
import type { AlertKind, Anomaly } from './feed.js';
import { counted, listed } from './wording.js';

/** A fault that has grown to this many times its size is a new one. Noise does not double it. */
const MAX_GROWTH = 2;
/** More make a message hard to read. */
const MAX_SENTENCES = 4;

/** All that is remembered of a fault. */
export interface SeenFault {
  /** The same in each delivery that has this fault. */
  key: string;
  /** How far its figure is from the usual. */
  size?: number;
}

export interface Fault extends SeenFault {
  kind: AlertKind;
  column?: string;
  /** About a column, a clause that begins with its name. Otherwise whole sentences. */
  description: string;
  /** Where the sender should look, such as `lines 2 to 25`. */
  where?: string;
}

/** `keyOf('values', 'flow')` begins the key of each fault in that column's values, and so stands for them all. */
export const keyOf = (...parts: string[]): string =>
  parts.map((part) => `${JSON.stringify(part)}/`).join('');

/** What the key of a file's failure begins with. Its kind is `rows`. */
export const FAILURE = keyOf('failure');

export function isAmong(seen: SeenFault[], { key, size = 0 }: SeenFault): boolean {
  return seen.some((one) => key.startsWith(one.key) && size <= MAX_GROWTH * (one.size ?? Infinity));
}

/** A failure stands apart from the other faults of its kind. */
export const subjectOf = ({ key, kind }: Fault): string =>
  key.startsWith(FAILURE) ? 'failure' : kind;

export function bySubject(faults: Fault[]): Fault[][] {
  const subjects = [...new Set(faults.map(subjectOf))];
  return subjects.map((subject) => faults.filter((fault) => subjectOf(fault) === subject));
}

/** Of faults with one subject. Many columns make one anomaly, which gives the first fault of each. */
export function anomalyOf(all: Fault[], file: string): Anomaly {
  const [{ kind, column, description }] = all;
  if (column === undefined) {
    const sentences = all.slice(0, MAX_SENTENCES).map((fault) => fault.description);
    const rest = all.length - sentences.length;
    if (rest > 0) sentences.push(`And ${counted(rest, 'more change')}.`);
    return { kind, message: sentences.join(' '), file };
  }
  const faults = all.filter(
    (fault, at) => all.findIndex((one) => one.column === fault.column) === at,
  );
  if (faults.length === 1) return { kind, column, message: `The column ${description}.`, file };
  const descriptions = listed(
    faults.map((fault) => fault.description),
    '; ',
  );
  return { kind, message: `${faults.length} columns are unusual: ${descriptions}.`, file };
}
