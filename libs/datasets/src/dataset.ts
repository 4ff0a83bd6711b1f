// A dataset's folder, and what its dataset.json holds.
import { readJson, type Storage, type TableKey, type ValueType } from '@csvmill/pipeline';
import type { MergeMode } from '@csvmill/settings';

export const DATASET_FILE = 'dataset.json';
/** The key of a dataset's folder under `--out`. */
export const folderOf = (name: string): string => `datasets/${name}`;

/** In a delivery's copy, a column is named by its index, since DuckDB ignores the case of names. */
export const copiedName = (index: number): string => `c${index}`;

/** `time` is a number of seconds. Only `_date` may be a `date`. */
export type DatasetType = ValueType | 'date';

export interface DatasetColumn {
  /** Unique whatever the letter case. */
  name: string;
  type: DatasetType;
  unit: string | null;
  /** As earlier deliveries named it. */
  formerNames: string[];
}

/**
 * A value of the column that the parts are sorted by. Text is ordered by its UTF-8 bytes. Any other value is a double,
 * and a date or datetime its microseconds since 1970. A null counts as the lowest: '' or `-Number.MAX_VALUE`.
 */
export type Position = string | number;
/** Both ends belong to it. */
export type Span = [low: Position, high: Position];

export interface StoredFile {
  sha256: string;
  /** The storage's, which spares working out the digest again. */
  version: string;
}

/** The rows from one position up to that of the next part. */
export interface Part {
  /** Of its file in `data`, and in `revisions`. */
  name: string;
  /** Null for the first part. */
  from: Position | null;
  rows: number;
  data: StoredFile;
  /** Only the first part has this file even without revisions. */
  revisions?: StoredFile;
  /** Its last change touched only rows within `span`. `since` is the digest that `data` had before. */
  changed?: { since: string; span: Span };
  /** How often a row was replaced by one that has nothing in common with it but the key. */
  unlikeRows?: number;
  /** The rows that share their key with another, and one of them. */
  conflicts?: { rows: number; file: string; line: number };
}

export interface ShapeColumn {
  name: string;
  /** Null if it has no value. */
  type: ValueType | null;
  unit: string | null;
  /** It has an integer that a double would round. */
  isLong?: true;
  /** Of a boolean column: how the file writes true and false. */
  words?: [string, string];
  /** Of dates whose day and month are both digits and come before the year, if their order was guessed or is evident. `zone` is that in which they were read. */
  dates?: { order: 'dmy' | 'mdy'; isGuessed: boolean; zone: string };
}

/** What many deliveries have in common. */
export interface Shape {
  columns: ShapeColumn[];
  key: TableKey;
  /** In a file of several tables, the name of the one that was taken, without its digits. */
  table?: string;
}

export interface DatasetDelivery {
  file: string;
  arrivedAt: number;
  rows: number;
  /** Of its time axis, in Unix milliseconds. */
  startsAt?: number;
  endsAt?: number;
  /** The codes of the warnings in its profile. */
  warnings?: string[];
  /** By index, a digest of each column of text or times that has one value throughout. */
  constants?: Record<number, string>;
  /** Rows that are equal to an earlier one of it. */
  repeatedRows?: number;
  /** Its rows are left out, as it has a fault that nobody has accepted. */
  held?: true;
  /** Its rows are left out, as it breaks its feed's rules. */
  failed?: true;
  /** It was sent again. */
  isReplaced?: true;
  /** The `profileSha256` of the results that it was taken from. */
  results: string;
  /** The name of the file in `deliveries` that has its rows. */
  copy: string;
  /** An index into `shapes`. */
  shape: number;
  /** For each column, the root mean square of its numbers, or 0. */
  levels: number[];
  /** Where its axis of numbers begins. */
  start?: number;
  /** Digests of a few keys and their rows; see row-sample.ts. */
  sample: string;
  /** Present while its rows are in the parts. `as` changes with anything that shapes them. */
  merged?: { as: string; span: Span };
}

export interface Dataset {
  format: 1;
  name: string;
  feed: string;
  /** Changes whenever the rows or the columns do. */
  revision: string;
  rows: number;
  mode: MergeMode;
  key: string[];
  /** Why it has this mode and key, in sentences. */
  reason: string;
  warnings: { code: string; message: string }[];
  /** As in each part, `_file` and `_line` included. */
  columns: DatasetColumn[];
  /** The column whose value decides a row's part. */
  sortedBy: string;
  /** Changes with the columns, the mode and the key. All parts are then new. */
  layout: string;
  /** In order of position. There is always one. */
  parts: Part[];
  /** In the feed's order. */
  deliveries: DatasetDelivery[];
  shapes: Shape[];
}

/** Undefined if there is none, or if it is torn. */
export async function readDataset(out: Storage, name: string): Promise<Dataset | undefined> {
  const dataset = (await readJson<Dataset>(out, `${folderOf(name)}/${DATASET_FILE}`))?.value;
  if (dataset === undefined || dataset.format === 1) return dataset;
  throw new Error(`The dataset ${name} was written by a later csvmill. Upgrade this one.`);
}
