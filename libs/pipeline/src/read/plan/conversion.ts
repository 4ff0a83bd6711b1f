import type { Affixes } from '../../core/vocabulary/affixes.js';
import type { DateReading } from '../cells/dates/date-layout.js';

/** How a column's cells become values. It holds only what changes the outcome. */
export type Conversion =
  TextConversion | { kind: 'boolean' } | { kind: 'time' } | DatetimeConversion | NumberConversion;

export interface TextConversion {
  kind: 'text';
  naIsValue: boolean;
  /** The apostrophe of `'007` is a spreadsheet's, and no part of the text. */
  dropsApostrophes?: true;
}

export interface DatetimeConversion extends DateReading {
  kind: 'datetime';
  /** What a bare number is, unless its digits spell a date. */
  numbers: 'invalid' | 'unix' | 'serial';
  /** The zone that the file states for times that name none. */
  zone?: string;
}

export interface NumberConversion {
  kind: 'number';
  decimal: '.' | ',';
  /** The unit that cells with a unit convert to; empty if they are invalid. */
  unit: string;
  wholeOnly: boolean;
  /** Numbers that stand for "no value". */
  sentinels: number[];
  /** Words that stand for "no value", and those for a result beyond a limit, such as `<LOD`. */
  missingWords?: string[];
  censoredWords?: string[];
  /** What stands beside the numbers and is no unit. */
  affixes?: Affixes;
}

/** The zone of a column's times that name none. */
export function zoneOf(
  conversion: Conversion | undefined,
  { timezone }: { timezone?: string },
): string {
  return timezone ?? (conversion?.kind === 'datetime' ? conversion.zone : undefined) ?? 'UTC';
}
