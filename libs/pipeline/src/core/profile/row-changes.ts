// Which rows changed between two deliveries: `rows` in the answer of `compare`.

/** Null if it is missing or invalid. Times, and integers that a double cannot hold, are text. */
export type ExampleCell = string | number | boolean | null;

/** Under redaction an example has no `key`, `old` or `new`. */
export interface RowExample {
  /** A cell for each column of the key. */
  key?: ExampleCell[];
  line: number;
}

export interface CellExample {
  key?: ExampleCell[];
  column: string;
  /** In the unit of the new delivery. */
  old?: ExampleCell;
  new?: ExampleCell;
  oldLine: number;
  newLine: number;
}

export interface RowChanges {
  /** The columns by which rows were matched, as the new delivery names them. */
  key: string[];
  added: number;
  removed: number;
  changed: number;
  unchanged: number;
  /** The rows of each delivery that have the key of an earlier row of it. */
  repeated: { old: number; new: number };
  /** The columns that changed, and in how many rows. */
  columns: { column: string; changed: number }[];
  /** Columns of both deliveries whose differences do not count. */
  notCompared: { column: string; reason: string }[];
  /** The first few of each kind. */
  examples: { added: RowExample[]; removed: RowExample[]; changed: CellExample[] };
}
