// A cast turns the text of a cell into a value of a Table Schema type.
import type { Affixes } from '../../core/vocabulary/affixes.js';
import type { DateReading } from '../cells/dates/date-layout.js';
import type { DatetimeConversion } from '../plan/conversion.js';

/** What a cell stands for. Dates and times are seconds; integers beyond 2^53 are `bigint`. */
export type FieldValue = string | number | bigint | boolean;

/** Takes a cell's text, without the blanks around it. Undefined if it is not of the type. */
export type Cast = (text: string) => FieldValue | undefined;

/** What the file itself shows about a column, for matters that a schema leaves open. */
export interface ColumnConventions {
  decimal?: '.' | ',';
  affixes?: Affixes;
  reading?: DateReading;
  /** What bare numbers among dates are. */
  numbers?: DatetimeConversion['numbers'];
  timezone: string;
  dateFormats: string[];
}

export const NO_CONVENTIONS: ColumnConventions = { timezone: 'UTC', dateFormats: [] };

/** A schema asks for something that makes no sense, or that csvmill cannot check. */
export class SchemaError extends Error {
  constructor(
    message: string,
    readonly unsupported = false,
  ) {
    super(message);
  }
}
