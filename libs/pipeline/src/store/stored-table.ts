// A stored table as a schema and batches of exact values, for writing it to another format or to a
// database. Code that wants doubles or bytes, and speed, uses stored-columns.ts.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Profile } from '../core/profile/profile.js';
import { isPlottable, type Table, type TableColumn } from '../core/profile/table.js';
import { splitSeconds } from '../core/text/iso-times.js';
import { LINES_FILE, PROFILE_FILE } from './layout.js';
import { rowBatches } from './row-batches.js';
import { linesOf, readLineChunks, readSourceLines, unescapeLine } from './stored-columns.js';

/** Every integer of this many digits fits 64 bits. */
const INT64_DIGITS = 18;
/** The longest decimal that DuckDB, Spark and Arrow all take. */
export const MAX_INTEGER_DIGITS = 38;

/** From the line's own digits, which a double would round. It may be written `12.0` or `1e3`. */
function integerOf(line: string): bigint {
  return /^[+-]?\d+(\.0*)?$/.test(line) ? BigInt(line.split('.')[0]) : BigInt(Number(line));
}

function microsecondsOf(line: string): bigint {
  const [whole, microseconds] = splitSeconds(Number(line));
  return BigInt(whole) * 1_000_000n + BigInt(microseconds);
}

/** The value of a line of a column file, for each type of value. */
const DECODERS = {
  int64: integerOf,
  /** Up to `MAX_INTEGER_DIGITS` digits. */
  int128: integerOf,
  number: Number,
  /** Microseconds since 1970 in UTC. */
  datetime: microsecondsOf,
  /** Seconds, which may pass 24 hours. */
  time: Number,
  boolean: (line: string) => line === 'true',
  text: unescapeLine,
};

export type ValueType = keyof typeof DECODERS;
/** Null if the cell is missing or invalid. */
export type StoredValue = bigint | number | boolean | string | null;
export type StoredColumn = TableColumn & { valueType: ValueType };

export interface TableBatch {
  /** For each column, a value for each row. */
  values: StoredValue[][];
  /** The line of the input on which each row starts. Null if `--outputs` left out the arrays. */
  sourceLines: Float64Array | null;
}

export interface TableReader {
  columns: StoredColumn[];
  /** All rows in order. A batch takes some twenty times `batchBytes` of memory. */
  batches(batchBytes?: number): Generator<TableBatch>;
}

/** The narrowest type that holds every value of an integer column exactly. */
function integerTypeOf(folder: string, column: TableColumn): ValueType {
  const unusual = new RegExp(`^.*(?:[.eE]|\\d{${INT64_DIGITS + 1}}).*$`, 'gm');
  let type: ValueType = 'int64';
  for (const chunk of readLineChunks(folder, column)) {
    for (const line of chunk.toString('latin1').match(unusual) ?? []) {
      // Filling gaps with the mean can leave fractions.
      if (!Number.isInteger(Number(line))) return 'number';
      const value = integerOf(line);
      if (String(value).replace('-', '').length > MAX_INTEGER_DIGITS) return 'number';
      if (BigInt.asIntN(64, value) !== value) type = 'int128';
    }
  }
  return type;
}

export function readProfile(folder: string): Profile {
  return JSON.parse(readFileSync(join(folder, PROFILE_FILE), 'utf8')) as Profile;
}

/** The table in a results folder. One that is still being built has no profile, and needs `table`. */
export function readTable(folder: string, table: Table = readProfile(folder)): TableReader {
  const columns = table.columns.map((column) => {
    if (!column.file) throw new Error(`${folder} has no column files. Add "columns" to --outputs.`);
    const valueType = column.type === 'integer' ? integerTypeOf(folder, column) : column.type;
    return { ...column, valueType };
  });
  function* batches(batchBytes?: number): Generator<TableBatch> {
    const hasLines = existsSync(join(folder, LINES_FILE));
    let row = 0;
    for (const batch of rowBatches(folder, table, batchBytes)) {
      const values = columns.map((column, index) => {
        const [decode, absent] = [DECODERS[column.valueType], isPlottable(column) ? 'NaN' : ''];
        return linesOf(batch(index).lines).map((line) => (line === absent ? null : decode(line)));
      });
      const into = new Float64Array(values[0].length);
      yield { values, sourceLines: hasLines ? readSourceLines(folder, into, row) : null };
      row += into.length;
    }
  }
  return { columns, batches };
}
