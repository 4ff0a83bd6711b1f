// `combined` in profile.json: the files that a table was made from, and how they differ.
import type { RulesOutcome } from './rules.js';
import type { Dialect } from './dialect.js';

export interface CombinedFile {
  /** As in the column of source files. */
  name: string;
  bytes: number;
  sha256: string;
  rows: number;
  dialect: Dialect;
  /** Of a file that has rules. */
  rules?: RulesOutcome;
}

export type DisagreementKind =
  | 'dialect'
  | 'order'
  | 'absent'
  | 'extra'
  | 'name'
  | 'type'
  | 'unit'
  | 'notation'
  | 'marker'
  | 'duplicate'
  | 'empty'
  | 'tables';

/** A way in which some files differ from the others, and what was done about it. */
export interface Disagreement {
  kind: DisagreementKind;
  column?: string;
  files: string[];
  /** Whole sentences, which name the first few of the files. */
  message: string;
}

/** Rows that several files have. All are kept. */
export interface Overlap {
  /** How many rows repeat one of an earlier file. */
  rows: number;
  /** The columns in which they are equal. Empty if whole rows were compared. */
  key: string[];
  files: string[];
}

export interface Combined {
  /** In the order of their rows. */
  files: CombinedFile[];
  /** The column that names each row's file; null where no rows are written. */
  sourceColumn: string | null;
  disagreements: Disagreement[];
  overlap?: Overlap;
}
