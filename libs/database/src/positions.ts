// Finds rows in PostgreSQL by their `Position`. The conditions compare the column itself, so that its index serves users too.
import {
  lowestOf,
  sqlName,
  type Dataset,
  type DatasetType,
  type Position,
} from '@csvmill/datasets';
import pg from 'pg';
import { columnNameOf } from './columns.js';

/** At four bytes each, so many stay well below the 2,700 bytes that an index takes of a value. */
const INDEXED_CHARACTERS = 256;
const DAY_MICROSECONDS = 86_400_000_000n;
/** 24 November 4714 BC, before which PostgreSQL has only `-infinity`. */
export const EARLIEST_MICROSECONDS = -2_440_588n * DAY_MICROSECONDS;

export interface SortColumn {
  name: string;
  type: DatasetType;
}

export type Bound = [operator: '>=' | '<' | '<=', position: Position];

export function sortColumnOf({ columns, sortedBy }: Dataset): SortColumn {
  return columns.find(({ name }) => name === sortedBy) as SortColumn;
}

const startOf = (text: string): string => `left(${text}, ${INDEXED_CHARACTERS}) collate "C"`;

export function indexedExpressionOf({ name, type }: SortColumn): string {
  const column = sqlName(columnNameOf(name));
  if (type === 'text') return `(${startOf(column)})`;
  return type === 'boolean' ? `(${column}::int)` : column;
}

/** The same bound for integers. Beyond 2^53, many of them round to one position. */
function integerBound(operator: Bound[0], position: number): bigint {
  const step = operator === '<=' ? 1n : -1n;
  let bound = BigInt(operator === '<=' ? Math.floor(position) : Math.ceil(position));
  while (Number(bound + step) === position) bound += step;
  return bound;
}

/** Undefined if PostgreSQL could put a row on the other side of the bound than the dataset does. */
function compare(column: SortColumn, [operator, position]: Bound): string | undefined {
  const indexed = indexedExpressionOf(column);
  if (typeof position === 'string') {
    if (position.includes('\0')) return undefined;
    const text = pg.escapeLiteral(position);
    const exactly = `${sqlName(columnNameOf(column.name))} collate "C" ${operator} ${text}`;
    return `${indexed} ${operator === '>=' ? '>=' : '<='} ${startOf(text)} and ${exactly}`;
  }
  if (!Number.isFinite(position)) return undefined;
  if (column.type === 'number' || column.type === 'time') {
    return `${indexed} ${operator} '${position}'::float8`;
  }
  if (position === lowestOf(column.type)) return String(operator === '>=');
  // DuckDB does not always round a 128-bit integer to the nearest double.
  if (Math.abs(position) >= 2 ** (column.type === 'int128' ? 53 : 63)) return undefined;
  const bound = integerBound(operator, position);
  if (column.type !== 'datetime' && column.type !== 'date')
    return `${indexed} ${operator} ${bound}`;
  if (bound <= EARLIEST_MICROSECONDS + DAY_MICROSECONDS) return undefined;
  const [days, rest] = [bound / DAY_MICROSECONDS, bound % DAY_MICROSECONDS];
  const time = `timestamp 'epoch' + ${days} * interval '1 day' + ${rest} * interval '1 microsecond'`;
  return `${indexed} ${operator} (${time}) at time zone 'UTC'`;
}

function admitsNull({ type }: SortColumn, [operator, position]: Bound): boolean {
  return operator === '<=' || (operator === '>=') === (position === lowestOf(type));
}

/** The condition for the rows within all the bounds. Undefined if there is no exact one. */
export function conditionOf(column: SortColumn, bounds: Bound[]): string | undefined {
  const comparisons = bounds.map((bound) => compare(column, bound));
  if (comparisons.includes(undefined)) return undefined;
  const indexed = indexedExpressionOf(column);
  const ofValues = [`${indexed} is not null`, ...comparisons].join(' and ');
  return bounds.every((bound) => admitsNull(column, bound))
    ? `(${ofValues}) or ${indexed} is null`
    : ofValues;
}
