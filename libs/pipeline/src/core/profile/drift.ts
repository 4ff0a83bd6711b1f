// What changed between two deliveries: the answer of `compare`, and `drift` in profile.json.

export interface Delivery {
  name: string;
  sha256: string;
  rows: number;
}

export type ChangeKind =
  | 'added'
  | 'removed'
  | 'renamed'
  | 'retyped'
  | 'unit'
  | 'missing'
  | 'invalid'
  | 'new-categories'
  | 'vanished-categories'
  | 'distribution'
  /** Only from `compare`: the values stand against other keys than before. */
  | 'misplaced';

export interface Change {
  /** The column's name in the new delivery; that of a removed one in the old. */
  column: string;
  kind: ChangeKind;
  /** A sentence that leaves out the column's name. */
  message: string;
  /** The name, type, unit, share or median before and after. */
  old?: string | number | null;
  new?: string | number | null;
  /** The effect size and p-value, if the change was found by a statistical test. */
  size?: number;
  p?: number;
  /** The commonest of the new or vanished categories. */
  values?: { value: string; count: number }[];
}

/** Both deliveries of a column, as shares of their values in the same bins or categories. */
export type Overlay = { column: string; old: number[]; new: number[] } & (
  | { scale: 'linear' | 'whole' | 'log' | 'clock'; edges: number[] }
  /** A share beyond the last value is that of all others. */
  | { values: string[] }
);

export interface Drift {
  format: 1;
  old: Delivery;
  new: Delivery;
  /** The old delivery is the file that this one replaced, or the one before it in its feed. */
  against?: 'replaced' | 'feed';
  /** The names of the columns that have a change. */
  drifted: string[];
  changes: Change[];
  /** The columns whose values were not compared, such as times and counters. */
  notCompared: { column: string; reason: string }[];
  /** Differences that are no drift, in sentences. */
  notes: string[];
  /** What the report draws: the columns that drifted, then some that did not. */
  overlays?: Overlay[];
}
