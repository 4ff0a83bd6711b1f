// What a feed's history is made of: an entry for each arrival, and operators' decisions on them.
import { createHash } from 'node:crypto';
import type { CheckedDelivery, Delivery } from '@csvmill/feeds';

export interface Arrival {
  file: string;
  arrivedAt: number;
}

/** A file that has ended. It has a delivery, a failure, or both if it broke its feed's rules. */
export interface Entry extends Arrival {
  delivery?: Delivery;
  /** The code of the error. */
  failure?: string;
}

export type Verdict = Pick<CheckedDelivery, 'bands' | 'anomalies' | 'accepted'>;

export interface CheckedEntry extends Entry {
  verdict?: Verdict;
}

/** It names an entry and not an alert, so that it applies again whenever the history is checked anew. */
export interface Decision {
  entryId: string;
  /** The subject of the alert that was acknowledged. Without one, the entry was accepted. */
  subject?: string;
  by: string;
  at: number;
}

export function digestOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

export function entryIdOf({ file, arrivedAt }: Arrival): string {
  return digestOf(file, arrivedAt);
}

/** By time, then by name, with 9 before 10. */
export function byArrival(a: Arrival, b: Arrival): number {
  return a.arrivedAt - b.arrivedAt || a.file.localeCompare(b.file, 'en', { numeric: true });
}
