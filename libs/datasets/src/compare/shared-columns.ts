// The columns that both sides have, as the views `old` and `new`, in which they have one type and unit.
import type { DuckDBConnection, DuckDBValue } from '@duckdb/node-api';
import { pairColumns } from '@csvmill/feeds/light';
import { convertUnit, isoDateTime, isoTime } from '@csvmill/pipeline';
import type { ExampleCell, ValueType } from '@csvmill/pipeline';
import { sqlParquet } from '../duckdb.js';
import { isNumber } from '../plan/values.js';
import type { KeptColumn, KeptPair } from './kept-rows.js';

/** A double holds 15 digits, and converting a unit may spoil the last. */
const CONVERTED_DIGITS = 14;
const MICROSECONDS = 1_000_000;

export interface SharedColumn {
  old: KeptColumn;
  now: KeptColumn;
  /** Its name in both views. */
  field: string;
  /** As the new delivery shows it. */
  name: string;
  type: ValueType;
  /** Why its values cannot be compared. It is then in neither view. */
  obstacle?: string;
  /** What the old values are multiplied by. */
  factor: number;
}

function share([old, now]: [KeptColumn, KeptColumn]): SharedColumn {
  const column = { old, now, field: now.field, name: now.shownName, factor: 1 };
  // A column without a value has whichever type the other side has.
  if (old.count === 0) return { ...column, type: now.valueType };
  if (now.count === 0) return { ...column, type: old.valueType };
  const types = [old.valueType, now.valueType];
  if (types.every(isNumber)) {
    const factor =
      old.unit && now.unit && old.unit !== now.unit ? convertUnit('1', old.unit, now.unit) : 1;
    if (!factor) return { ...column, type: 'number', obstacle: 'the units do not convert' };
    if (factor !== 1 || types.includes('number')) return { ...column, type: 'number', factor };
    return { ...column, type: types.includes('int128') ? 'int128' : 'int64' };
  }
  if (types[0] === types[1]) return { ...column, type: now.valueType };
  // Codes are text as soon as one of them has a letter.
  const areCodes = types.every((type) => ['text', 'int64', 'int128'].includes(type));
  return { ...column, type: 'text', obstacle: areCodes ? undefined : 'the type changed' };
}

export function sharedColumns({ old, now }: KeptPair): SharedColumn[] {
  return pairColumns(old.columns, now.columns).pairs.map(share);
}

const VIEW_TYPES: Record<ValueType, string> = {
  int64: 'BIGINT',
  int128: 'HUGEINT',
  number: 'DOUBLE',
  time: 'DOUBLE',
  datetime: 'BIGINT',
  boolean: 'BOOLEAN',
  text: 'VARCHAR',
};

function valueOf(column: SharedColumn, side: 'old' | 'now'): string {
  const { field, count } = column[side];
  const type = VIEW_TYPES[column.type];
  if (count === 0) return `null::${type}`;
  if (column.type === 'datetime') return `epoch_us(${field})`;
  if (column.factor === 1) return `${field}::${type}`;
  const factor = side === 'old' ? column.factor : 1;
  return `printf('%.${CONVERTED_DIGITS}g', ${field}::DOUBLE * '${factor}'::DOUBLE)::DOUBLE`;
}

/** Each view also has `line`, and `place`, which counts the rows: several may share a line. */
export async function createViews(
  database: DuckDBConnection,
  kept: KeptPair,
  columns: SharedColumn[],
): Promise<void> {
  for (const [side, view] of [
    ['old', 'old'],
    ['now', 'new'],
  ] as const) {
    const values = columns.map((column) => `${valueOf(column, side)} as ${column.field}`);
    const source = sqlParquet([kept[side].path], ', file_row_number = true');
    await database.run(
      `create view ${view} as select line, file_row_number as place, ${values.join()} from ${source}`,
    );
  }
}

function instantText(microseconds: number): string {
  const seconds = Math.floor(microseconds / MICROSECONDS);
  const fraction = String(microseconds - seconds * MICROSECONDS).padStart(6, '0');
  return `${isoDateTime(seconds)}${`.${fraction}`.replace(/\.?0*$/, '')}Z`;
}

/** A value of the views, as an example shows it. */
export function cellOf({ type }: SharedColumn, value: DuckDBValue): ExampleCell {
  if (value === null) return null;
  if (type === 'datetime') return instantText(Number(value));
  if (type === 'time') return isoTime(Number(value));
  if (typeof value !== 'bigint') return value as ExampleCell;
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}
