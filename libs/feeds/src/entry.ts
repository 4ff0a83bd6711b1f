// What a feed's history is made of: an entry for each file that has ended.
import { createHash } from 'node:crypto';
import type { Arrival, Delivery } from './delivery.js';
import type { SeenFault } from './fault.js';
import type { CheckedDelivery } from './feed.js';

/** In a history. Over a year of daily deliveries. */
export const MAX_KEPT_ENTRIES = 400;

/** It has a delivery, a failure, or both if it broke its feed's rules. */
export interface Entry extends Arrival {
  delivery?: Delivery;
  /** The code of the error. */
  failure?: string;
}

export type Verdict = Pick<CheckedDelivery, 'bands' | 'anomalies' | 'accepted' | 'note'>;

export interface CheckedEntry extends Entry {
  verdict?: Verdict;
  faults?: SeenFault[];
}

export function digestOf(...parts: unknown[]): string {
  return createHash('sha256').update(JSON.stringify(parts)).digest('hex').slice(0, 16);
}

export function entryIdOf({ file, arrivedAt }: Arrival): string {
  return digestOf(file, arrivedAt);
}
