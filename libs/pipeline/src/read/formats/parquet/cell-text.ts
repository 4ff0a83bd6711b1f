// The text of a Parquet value, by its logical type. hyparquet's own conversions would round decimals
// to doubles and times to milliseconds, so plain columns are read as their physical values.
import { isUtf8 } from 'node:buffer';
import type { ParquetParsers, SchemaElement, SchemaTree } from 'hyparquet';
import type { ColumnType } from '../../../core/profile/table.js';
import { fractionText, isoClock, isoDate, isoDateTime } from '../../../core/text/iso-times.js';

export interface CellText {
  type: ColumnType;
  /** Never called for a null. */
  of: (value: unknown) => string;
  /** It takes the physical value, so the column's logical type must be hidden from hyparquet. */
  isPhysical?: boolean;
}

const FRACTION_DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
/** A float has between six and nine significant digits. */
const FLOAT_DIGITS = [6, 7, 8, 9];

const bufferOf = ({ buffer, byteOffset, length }: Uint8Array): Buffer =>
  Buffer.from(buffer, byteOffset, length);

function bytesText(bytes: Uint8Array): string {
  return isUtf8(bytes) ? bufferOf(bytes).toString() : `\\x${bufferOf(bytes).toString('hex')}`;
}

/** A count of 10^-`digits` seconds, with its whole seconds written by `format`. */
function timeText(count: bigint, digits: number, format: (seconds: number) => string): string {
  const perSecond = BigInt(10 ** digits);
  const parts = ((count % perSecond) + perSecond) % perSecond;
  return format(Number((count - parts) / perSecond)) + fractionText(parts, digits);
}

function decimalText(value: unknown, scale: number): string {
  const unscaled =
    value instanceof Uint8Array
      ? BigInt.asIntN(8 * value.length, BigInt(`0x0${bufferOf(value).toString('hex')}`))
      : BigInt(value as number | bigint);
  if (scale === 0) return String(unscaled);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  return `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** As the number that was meant: 0.1, not 0.10000000149011612. */
function floatText(value: number): string {
  for (const digits of FLOAT_DIGITS) {
    const short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) return String(short);
  }
  return String(value);
}

/** An ISO 8601 duration. Months and days have no fixed length, so it is not a number. */
function intervalText(bytes: Buffer): string {
  const [months, days, milliseconds] = [0, 4, 8].map((at) => bytes.readUInt32LE(at));
  return `P${months}M${days}DT${milliseconds / 1000}S`;
}

/** Like `JSON.stringify`, but with every digit of a long integer. */
function jsonText(value: unknown): string {
  if (typeof value === 'bigint') return String(value);
  if (value instanceof Uint8Array) return JSON.stringify(bytesText(value));
  if (typeof value !== 'object' || value === null || value instanceof Date)
    return JSON.stringify(value ?? null);
  if (Symbol.iterator in value)
    return `[${Array.from(value as Iterable<unknown>, jsonText).join(',')}]`;
  const pairs = Object.entries(value).map(([key, item]) => `${jsonText(key)}:${jsonText(item)}`);
  return `{${pairs.join(',')}}`;
}

function anyText(value: unknown): string {
  if (typeof value === 'string') return value;
  return value instanceof Uint8Array ? bytesText(value) : jsonText(value);
}

/** For values within lists, maps and structs, and for the old INT96 timestamps. */
export const PARSERS: Partial<ParquetParsers> = {
  dateFromDays: isoDate,
  timestampFromMilliseconds: (count) => timeText(count, 3, isoDateTime),
  timestampFromMicroseconds: (count) => timeText(count, 6, isoDateTime),
  timestampFromNanoseconds: (count) => timeText(count, 9, isoDateTime),
};

/** Older files have only a converted type, such as `TIME_MILLIS`, which is always in UTC. */
function logicalCellText(element: SchemaElement): Omit<CellText, 'isPhysical'> | undefined {
  const { logical_type: logical, converted_type: converted = '' } = element;
  const [kind, unit] = logical
    ? [logical.type, 'unit' in logical ? logical.unit : '']
    : converted.split('_');
  const digits = FRACTION_DIGITS[unit];
  const zone = logical?.type === 'TIMESTAMP' && !logical.isAdjustedToUTC ? '' : 'Z';
  const scale = (logical?.type === 'DECIMAL' ? logical.scale : element.scale) ?? 0;
  switch (converted === 'INTERVAL' ? converted : kind) {
    case 'DECIMAL':
      return { type: scale === 0 ? 'integer' : 'number', of: (value) => decimalText(value, scale) };
    case 'DATE':
      return { type: 'datetime', of: (value) => isoDate(value as number) };
    case 'TIMESTAMP':
      return {
        type: 'datetime',
        of: (value) => timeText(value as bigint, digits, isoDateTime) + zone,
      };
    case 'TIME':
      return { type: 'time', of: (value) => timeText(BigInt(value as number), digits, isoClock) };
    case 'INTERVAL':
      return { type: 'text', of: (value) => intervalText(bufferOf(value as Uint8Array)) };
    case 'JSON':
    case 'BSON':
      return { type: 'text', of: anyText };
    default:
      return undefined;
  }
}

const PHYSICAL_TEXTS: Partial<Record<string, CellText>> = {
  BOOLEAN: { type: 'boolean', of: String },
  INT32: { type: 'integer', of: String },
  INT64: { type: 'integer', of: String },
  INT96: { type: 'datetime', of: (value) => `${value as string}Z` },
  FLOAT: { type: 'number', of: (value) => floatText(value as number) },
  DOUBLE: { type: 'number', of: String },
};

export function cellTextOf({ element, children }: SchemaTree): CellText {
  if (children.length > 0 || element.repetition_type === 'REPEATED')
    return { type: 'text', of: jsonText };
  const logical = logicalCellText(element);
  if (logical) return { ...logical, isPhysical: true };
  if (element.logical_type?.type === 'FLOAT16') return { type: 'number', of: String };
  return PHYSICAL_TEXTS[element.type ?? ''] ?? { type: 'text', of: anyText };
}
