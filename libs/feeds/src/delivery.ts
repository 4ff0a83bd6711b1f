// What a feed's history keeps of one delivery. Times are Unix milliseconds unless they are on the axis.

export interface DeliveryColumn {
  name: string;
  type: string;
  unit: string | null;
  /** As far as this delivery shows. Only a measure's values are expected to stay alike; times and identifiers move on. */
  isMeasure: boolean;
  /** The share of rows whose cell is missing or invalid, from 0 to 1. */
  missingShare: number;
  /** Of a numeric column with values. */
  stats?: {
    count: number;
    mean: number;
    sd: number | null;
    min: number;
    median: number;
    max: number;
  };
}

export interface Arrival {
  /** The path in the inbox. */
  file: string;
  arrivedAt: number;
}

export interface Delivery extends Arrival {
  sha256: string;
  /** The results folder, relative to `--out`. */
  results: string;
  rows: number;
  /** What the axis covers; null if the rows follow none. Times are Unix seconds. */
  span: { kind: 'time' | 'number'; start: number; end: number } | null;
  quality: { repairedRows: number; rejectedRows: number; invalidCells: number; warnings: number };
  /** Its results are redacted, so no alert may quote a value. */
  redacted?: true;
  columns: DeliveryColumn[];
}
