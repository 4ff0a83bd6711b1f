import type { Decision, Entry } from '@csvmill/feeds';

/** One thing that a feed's history needs and that no results folder holds. */
export interface FeedRecord {
  decision?: Decision;
  /** A file that failed without results, or whose results a later file of its name has replaced. */
  entry?: Entry;
  /** When a feed that has yet to deliver was first known. */
  since?: number;
}
