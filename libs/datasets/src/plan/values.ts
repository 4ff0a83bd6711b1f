// How a delivery's values become those of a dataset's column: in another unit, and of a wider type.
import { convertUnit, type ValueType } from '@csvmill/pipeline';
import type { DatasetType, ShapeColumn } from '../dataset.js';
import { SQL_TYPES, sqlText } from '../duckdb.js';

/** A double holds this many digits for certain. Rounding to them removes what the arithmetic adds, as in 1004.9999999999999. */
const KEPT_DIGITS = 15;
/** As degrees Celsius: `value * factor + offset`. */
const TEMPERATURES: [spellings: RegExp, factor: number, offset: number][] = [
  [/^([°º]|deg ?)C$|^℃$/, 1, 0],
  [/^([°º]|deg ?)F$|^℉$/, 5 / 9, -160 / 9],
  [/^K$/, 1, -273.15],
];
/** No thermometer resolves more, and near zero the offset leaves noise that rounding by digits would keep. */
const TEMPERATURE_DECIMALS = 10;

export interface Conversion {
  factor: number;
  offset: number;
}

/** Undefined if the units do not convert. */
export function conversionOf(from: string, to: string): Conversion | undefined {
  const factor = from === to ? 1 : convertUnit('1', from, to);
  if (factor !== undefined) return { factor, offset: 0 };
  const [a, b] = [from, to].map((unit) => TEMPERATURES.find(([spellings]) => spellings.test(unit)));
  return a && b && { factor: a[1] / b[1], offset: (a[2] - b[2]) / b[1] };
}

/** A column of one delivery, as it goes into a column of the dataset. */
export interface Source extends ShapeColumn {
  /** Absent if its values stay as they are. */
  conversion?: Conversion;
  /** Its day and month were read the wrong way round. */
  isSwapped?: boolean;
}

export const isNumber = (type: DatasetType | null): boolean =>
  type === 'int64' || type === 'int128' || type === 'number';

const convertedTypeOf = ({ type, conversion }: Source): ValueType | null =>
  conversion && isNumber(type) ? 'number' : type;

/** The narrowest type that loses no value of any. */
export function commonTypeOf(sources: Source[]): ValueType {
  const types = [...new Set(sources.flatMap((source) => convertedTypeOf(source) ?? []))];
  if (types.length === 1) return types[0];
  if (types.length === 0 || !types.every(isNumber)) return 'text';
  if (!types.includes('number')) return 'int128';
  return sources.some(({ isLong, conversion }) => isLong && !conversion) ? 'text' : 'number';
}

export function sqlAsText(value: string, type: DatasetType, words = ['true', 'false']): string {
  switch (type) {
    case 'number':
      return `regexp_replace(${value}::VARCHAR, '\\.0$', '')`;
    case 'time':
      return `to_seconds(${value})::VARCHAR`;
    case 'datetime':
      return `replace(replace(${value}::TIMESTAMP::VARCHAR, ' ', 'T') || 'Z', 'T00:00:00Z', '')`;
    case 'boolean':
      return `case ${value} when true then ${sqlText(words[0])} when false then ${sqlText(words[1])} end`;
    default:
      return `${value}::VARCHAR`;
  }
}

function sqlConverted(value: string, { factor, offset }: Conversion): string {
  const scaled = `${value}::DOUBLE * '${factor}'::DOUBLE`;
  return offset === 0
    ? `printf('%.${KEPT_DIGITS}g', ${scaled})::DOUBLE`
    : `round(${scaled} + '${offset}'::DOUBLE, ${TEMPERATURE_DECIMALS})`;
}

function sqlSwapped(value: string, zone: string): string {
  const local = `timezone(${sqlText(zone)}, ${value})`;
  const date = `make_date(year(${local}), day(${local}), month(${local}))`;
  // A date that has no other reading is left as it is.
  return `coalesce(try(timezone(${sqlText(zone)}, ${date} + ${local}::TIME)), ${value})`;
}

export function sqlValueOf(column: string, source: Source | undefined, type: DatasetType): string {
  const own = source && convertedTypeOf(source);
  if (!own) return `null::${SQL_TYPES[type]}`;
  let value = source.conversion && isNumber(own) ? sqlConverted(column, source.conversion) : column;
  if (source.isSwapped && source.dates) value = sqlSwapped(column, source.dates.zone);
  return type === 'text' ? sqlAsText(value, own, source.words) : `${value}::${SQL_TYPES[type]}`;
}
