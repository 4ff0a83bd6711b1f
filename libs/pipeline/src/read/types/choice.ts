// What goes into the choice of a column's type, and what comes out of it.
import type { FileSettings } from '@csvmill/settings';
import type { ColumnTypeCounts } from '../convert/column-type-counts.js';
import type { ConversionResult } from '../convert/conversion-result.js';
import type { Conversion } from '../plan/conversion.js';
import type { ColumnType, DetectedSetting } from '../../core/profile/table.js';

/** Everything that the choice of one column's type depends on. */
export interface ColumnFacts {
  name: string;
  typeCounts: ColumnTypeCounts;
  result: ConversionResult;
  /** The type that the settings demand, if any. */
  forced: ColumnType | undefined;
  /** The unit that the header gives. */
  declaredUnit: string | undefined;
  /** What the lines above the table declare to stand for "no value", unless `--no-sentinels`. */
  missingCodes: string[];
  /** A column next to it holds dates. */
  isBesideDates?: boolean;
  settings: FileSettings;
  file: FileConventions;
  /** Some cells are a sheet's stored numbers with a fraction, and so have a decimal point. */
  storedDecimal?: boolean;
  /** What is known before the type is chosen. */
  warnings?: ColumnWarning[];
}

/** What the other columns show, for a column that cannot tell by itself. */
export interface FileConventions {
  delimiter: string | null;
  decimals: Set<'.' | ','>;
  orders: Set<'dmy' | 'mdy'>;
  tokens: Set<string>;
  sentinels: Set<number>;
}

export interface ColumnWarning {
  code: string;
  /** Completes a sentence that starts with the column's name. */
  message: string;
}

export interface TypeChoice {
  conversion: Conversion;
  unit?: string;
  warnings: ColumnWarning[];
  decisions?: DetectedSetting[];
}

/** A longer name is a description, and its start says what it describes. */
const MAX_NAME_LENGTH = 1000;

/** A name such as `OrderDate` or `order_date` as `order date`. */
export function wordsOfName(name: string): string {
  return name
    .slice(0, MAX_NAME_LENGTH)
    .replace(/(?<=[a-z])(?=[A-Z])|[^\p{L}]+/gu, ' ')
    .toLowerCase();
}

/** Below this share, a column is more likely text or codes than typed values with typos. */
const MIN_TYPED_SHARE = 0.9;

/**
 * Whether enough of the present cells are of one type. A column of five or more may have one typo.
 */
export function isEnough(good: number, present: number): boolean {
  return good > 0 && (good >= MIN_TYPED_SHARE * present || (present >= 5 && present - good <= 1));
}
