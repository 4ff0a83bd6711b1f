// A feed as commands, the API and messages show it. Times are Unix milliseconds.
import type { MergeMode } from '@csvmill/settings';
import type { Delivery } from './delivery.js';

export const ALERT_KINDS = [
  'late',
  'rows',
  'columns',
  'missing',
  'values',
  'duplicate',
  'keys',
  'dates',
] as const;
export type AlertKind = (typeof ALERT_KINDS)[number];

/** Who has decided something, and when. */
export interface Signature {
  by: string;
  at: number;
}

/** Something unusual about a delivery, or about its absence. */
export interface Anomaly {
  kind: AlertKind;
  file?: string;
  column?: string;
  /** Whole sentences: what was seen, and what is usual. */
  message: string;
}

export interface Alert extends Anomaly {
  /** Letters, digits and `-`. The same after the history is rebuilt. */
  id: string;
  openedAt: number;
  acknowledged?: Signature;
  /** `hold` keeps its file out of the dataset. */
  held?: true;
  /** All that is wrong with its file, as plain text for the sender. */
  note?: string;
}

export interface AlertEvent {
  type: 'opened' | 'cleared';
  feed: string;
  alert: Alert;
  at: number;
}

/** The range within which a figure was expected to lie. */
export type Band = [low: number, high: number];

/** A figure has no band while there are too few deliveries to know what is usual. */
export interface Bands {
  rows?: Band;
  /** In the order of the delivery's columns. */
  columns: { missingShare?: Band; mean?: Band; sd?: Band }[];
}

export interface CheckedDelivery extends Delivery {
  /** What it is about: the date in its name, else the start of its time axis. */
  time?: number;
  bands: Bands;
  anomalies: (Anomaly & { accepted?: Signature })[];
  /** An operator has accepted all its anomalies as the new normal. */
  accepted?: Signature;
  /** `hold` keeps it out of the dataset. */
  held?: true;
  /** What is wrong with it and not accepted, as plain text for the sender. */
  note?: string;
}

/** The table that a feed's deliveries add up to. */
export interface FeedDataset {
  name: string;
  /** An absolute path, or an `s3://` URL. */
  folder: string;
  /** Changes whenever the rows or the columns do. */
  revision: string;
  changedAt: number;
  rows: number;
  mode: MergeMode;
  key: string[];
  /** Why it has this mode and key, in sentences. */
  reason: string;
  warnings: { code: string; message: string }[];
  /** The files that `hold` keeps out, in the feed's order. */
  held: string[];
  /** When its report was made. */
  reportedAt?: number;
}

/** The table in PostgreSQL that is kept equal to a feed's dataset. */
export interface FeedTable {
  name: string;
  /** Since when it lacks a change of the dataset. Null while it is current. */
  behindSince: number | null;
  /** When it last caught up. */
  loadedAt: number | null;
  /** What kept the last attempt from succeeding. A lasting problem needs a person. */
  problem?: { message: string; isLasting: boolean };
}

export interface Feed {
  name: string;
  /** How many there have been. */
  deliveries: number;
  /** The path in the inbox of the last one in the feed's order; null before the first. */
  latest: string | null;
  latestAt: number | null;
  /** Null while the rhythm is unknown. */
  nextExpectedAt: number | null;
  /** In words, such as "every hour, on working days"; null while it is unknown. */
  rhythm: string | null;
  state: 'ok' | 'late' | 'alert';
  /** The open ones. */
  alerts: (Alert & { canAccept?: boolean })[];
  /** The last few deliveries, oldest first. */
  recent: { file: string; arrivedAt: number; rows: number; isUnusual: boolean }[];
  dataset?: FeedDataset;
  /** Why the dataset is missing or not current, in sentences. */
  datasetProblem?: string;
  /** Only with the setting `database`. */
  database?: FeedTable;
}
