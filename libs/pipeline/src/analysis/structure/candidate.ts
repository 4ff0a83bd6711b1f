import type { AxisColumn } from './positions.js';

/** Columns that could be a table's axis, and what the rows must show before they are. */
export interface Candidate {
  kind: 'time' | 'number';
  columns: AxisColumn[];
  /** Only its values speak for it, so one with a telling name, unit or type wins over it. */
  isUnnamed?: boolean;
  /**
   * The less else speaks for a candidate, the more is asked of its steps. `even`: they are equal.
   * `steady`: each is about as long as the one before. `short`: most are a week at most.
   */
  steps?: 'even' | 'steady' | 'short';
  /** Decides between numbers that the rows follow equally well. */
  role?: 'elapsed' | 'quantity' | 'counter';
}
