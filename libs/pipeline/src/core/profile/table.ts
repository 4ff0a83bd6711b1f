// The part of profile.json that the `split` stage writes: what reading the file established.
import type { Combined } from './combined.js';
import type { Dialect } from './dialect.js';
import type { DeclaredNotation, RulesOutcome } from './rules.js';
import type { TableListing } from './tables.js';
import type { Tally } from './tally.js';

export type { DetectedSetting, Dialect } from './dialect.js';
export type { Tally } from './tally.js';

export type ColumnType = 'integer' | 'number' | 'datetime' | 'time' | 'boolean' | 'text';

export interface Warning {
  code: string;
  /** Whole sentences: what happened, then the remedy or the setting that overrides it. */
  message: string;
  column?: string;
}

export type CellType = 'integer' | 'number' | 'date' | 'time' | 'boolean' | 'text' | 'empty';

/** How the cells of a column are written in the input. */
export interface Notation {
  decimal?: '.' | ',';
  /** The thousands mark, if any cell has one. */
  grouping?: string;
  /** Other cells have another thousands mark. */
  mixedGrouping?: true;
  /** Some cells carry a unit, a currency, accounting brackets, a sign such as `<`, a flag or a wrapper. */
  decorated?: boolean;
  /** Each strftime format that occurs, commonest first. `%q` is a quarter, `%J` a half-year and `%K` a remark or the end of an interval. */
  dateFormats?: (Tally & { format: string })[];
  /** Python's strptime refuses some cell under its format, as it does `EST` or `24:00`. */
  beyondStrptime?: true;
  trueValues?: string[];
  falseValues?: string[];
  /** The texts that were taken as missing, blank included. */
  missingMarkers: string[];
}

export interface TableColumn {
  name: string;
  type: ColumnType;
  unit: string | null;
  /** The column file, relative to the results folder. */
  file: string;
  /** The name made safe and unique as part of a file name. */
  fileName: string;
  /** The `.npy` file of a plottable column, relative to the results folder. */
  array: string | null;
  /** The values that the statistics use, filled ones included. */
  count: number;
  missing: number;
  invalid: number;
  /** Results such as `<0.05` and `>2400`, if there are any, and what stands for them. */
  censored?: { below: number; above: number };
  censoredAs?: 'limit' | 'half' | 'zero' | 'missing';
  /** What each cell is when taken alone, whatever the column's type. */
  cellTypes: Partial<Record<CellType, Tally>>;
  notation: Notation;
  /** Of a column that a feed's schema describes. */
  declared?: DeclaredNotation;
}

/** A setting that is written above or below the table. */
export interface MetadataEntry {
  key: string;
  /** As written. A unit in a cell of its own follows after a space. */
  value: string;
  line: number;
}

export interface Table extends TableListing {
  format: 1;
  source: {
    name: string;
    bytes: number;
    sha256: string;
    /** The file was still being written. Its first `bytes` were read, up to the last whole record. */
    growing?: true;
  };
  dialect: Dialect;
  /** Every record of the input: `rows + rejectedRows + skippedRecords + dialect.headerRows`. */
  records: number;
  /** Rows kept, repaired ones included. */
  rows: number;
  repairedRows: number;
  rejectedRows: number;
  skippedRecords: number;
  /** How many of the table's records have each number of fields, before any repair. */
  fieldsPerRecord: (Tally & { fields: number })[];
  warnings: Warning[];
  /** Of a file that has settings around its table. Left out under `--redact`. */
  metadata?: MetadataEntry[];
  /** Of a file that has rules. */
  rules?: RulesOutcome;
  /** Of a table that is made of several files. */
  combined?: Combined;
  columns: TableColumn[];
}

export function isPlottable({ type }: { type: ColumnType }): boolean {
  return type !== 'text' && type !== 'boolean';
}

export function isNumeric({ type }: { type: ColumnType }): boolean {
  return type === 'integer' || type === 'number';
}

/** The columns that have these names, in the order of the names. */
export function columnsNamed<Column extends TableColumn>(
  columns: Column[],
  names: string[],
): Column[] {
  return names.flatMap((name) => columns.find((column) => column.name === name) ?? []);
}
