// The earlier deliveries that a file may be compared with for drift. The service finds them, and
// the report stage picks one.
import type { FileSettings } from '@csvmill/settings';
import type { ListedTable } from '../../core/profile/tables.js';

/** An earlier file of a feed: its results if they are current, and its input if it still exists. */
export interface EarlierDelivery {
  name: string;
  results?: string;
  input?: string;
  settings: FileSettings;
  /** The table whose counterpart is wanted from the input; by default its main table. */
  table?: ListedTable;
}

export interface BaselineCandidates {
  /** The results that this run is about to replace, which may not exist. */
  results: string;
  /** The nearest first. */
  feed: EarlierDelivery[];
  /** The name of the delivery before this one, if its results were pruned and its input is gone. */
  pruned?: string;
}

/** A summary of drift, small enough for a status record. */
export interface DriftSummary {
  against: 'replaced' | 'feed';
  /** The name of the old delivery. */
  old: string;
  /** The first few drifted columns. */
  drifted: string[];
  driftedCount: number;
}
