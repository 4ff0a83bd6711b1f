import type { DateOrder } from '../cells/dates/date-layout.js';

/** How a column's cells become values. It holds only what changes the outcome. */
export type Conversion =
  | { kind: 'text'; naIsValue: boolean }
  | { kind: 'boolean' }
  | { kind: 'time' }
  | DatetimeConversion
  | NumberConversion;

export interface DatetimeConversion {
  kind: 'datetime';
  order: DateOrder;
  /** What a bare number is, unless its digits spell a date. */
  numbers: 'invalid' | 'unix' | 'serial';
}

export interface NumberConversion {
  kind: 'number';
  decimal: '.' | ',';
  /** The unit that cells with a unit convert to; empty if they are invalid. */
  unit: string;
  wholeOnly: boolean;
  /** A word, and numbers, that stand for "no value". */
  token: string;
  sentinels: number[];
}
