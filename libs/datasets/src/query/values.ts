// DuckDB's values as JSON values, with no digit lost.
import type { DuckDBValueConverter } from '@duckdb/node-api';
import { loadDuckDb } from '../duckdb.js';

/** A number that a double would round is a string, and so are NaN, the infinities, dates and times. */
export type QueryValue =
  null | boolean | number | string | QueryValue[] | { [name: string]: QueryValue };

/** This many significant digits tell any two 32-bit floats apart. */
const FLOAT_DIGITS = 9;
const DAY_MILLISECONDS = 86_400_000;

function ofInteger(value: bigint): QueryValue {
  return Number.isSafeInteger(Number(value)) ? Number(value) : String(value);
}

function ofDecimal(digits: string): QueryValue {
  const shortest = digits.includes('.') ? digits.replace(/\.?0*$/, '') : digits;
  const number = Number(digits);
  const isExact = String(number) === shortest && Math.abs(number) <= Number.MAX_SAFE_INTEGER;
  return isExact ? number : digits;
}

/** As a double, the float 0.1 would print as 0.10000000149011612. */
function ofFloat(value: number): QueryValue {
  if (!Number.isFinite(value)) return String(value);
  for (let digits = 1; digits < FLOAT_DIGITS; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (Math.fround(shorter) === value) return shorter;
  }
  return Number(value.toPrecision(FLOAT_DIGITS));
}

/** Undefined for the infinities, and beyond JavaScript's 275,000 years. */
function isoOf(milliseconds: number): string | undefined {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString();
}

/** `ticks` count from 1970, in seconds with this many decimals. DuckDB's own text is in the host's time zone. */
function ofInstant(value: { isFinite: boolean }, ticks: bigint, decimals: number): string {
  const perSecond = BigInt(10 ** decimals);
  const rest = ((ticks % perSecond) + perSecond) % perSecond;
  const iso = value.isFinite && isoOf(1000 * Number((ticks - rest) / perSecond));
  if (!iso) return String(value);
  const fraction = rest ? `.${String(rest).padStart(decimals, '0').replace(/0+$/, '')}` : '';
  return `${iso.slice(0, -'.000Z'.length)}${fraction}Z`;
}

export async function loadConverter(): Promise<DuckDBValueConverter<QueryValue>> {
  const duckdb = await loadDuckDb();
  const { DuckDBTypeId, JsonDuckDBValueConverter } = duckdb;
  return (value, type, converter) => {
    if (typeof value === 'number' && type.typeId === DuckDBTypeId.FLOAT) return ofFloat(value);
    if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
    if (typeof value === 'bigint') return ofInteger(value);
    if (typeof value !== 'object' || value === null) return value;
    if ('micros' in value && 'isFinite' in value) return ofInstant(value, value.micros, 6);
    if ('nanos' in value && 'isFinite' in value) return ofInstant(value, value.nanos, 9);
    if ('millis' in value) return ofInstant(value, value.millis, 3);
    if ('seconds' in value) return ofInstant(value, value.seconds, 0);
    if (value instanceof duckdb.DuckDBDateValue) {
      return isoOf(value.days * DAY_MILLISECONDS)?.split('T')[0] ?? String(value);
    }
    if (value instanceof duckdb.DuckDBDecimalValue) return ofDecimal(String(value));
    if (value instanceof duckdb.DuckDBIntervalValue) return String(value);
    return JsonDuckDBValueConverter(value, type, converter);
  };
}

/** A nested value is written as JSON. */
export function textOfValue(value: NonNullable<QueryValue>): string {
  return typeof value === 'object' ? JSON.stringify(value) : String(value);
}
