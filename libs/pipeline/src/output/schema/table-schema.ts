// schema.json: the input as a Frictionless Table Schema. It says how the cells are written, and
// lists only those constraints that the next delivery can be expected to meet too.
import type { Constraints, Field, TableSchema } from '@csvmill/settings';
import { DAY } from '../../read/cells/dates/calendar.js';
import { dateWord } from '../../read/cells/dates/date-words.js';
import { BOOLEANS, Vocabulary } from '../../core/vocabulary/words.js';
import { WITHHELD_UNIT } from '../../core/profile/profile.js';
import type { ColumnQuality, ValueCount } from '../../core/profile/quality.js';
import type { Table, TableColumn } from '../../core/profile/table.js';

/** A column of a table, with as much as is known of it. */
type Column = TableColumn & {
  stats?: { min: number; max: number } | null;
  quality?: ColumnQuality | null;
};
type Notation = Omit<Field, 'name'>;

const PROFILE = 'https://datapackage.org/profiles/2.0/tableschema.json';
/** Directives that strptime knows, each at most once. The cells must suit them too. */
const PORTABLE = /^(?!.*(%\w).*\1)(?:[^%]|%[YymdbBaAHIMSfpzZ])+$/;
const KEY_NAME = /^(?:id|uid|uuid|guid|key)$|[^a-z](?:id|uid|uuid|guid|key)$/i;
const CAMEL_CASE_KEY = /[a-z](?:Id|ID)$/;
/** With fewer rows, values may well differ by chance. */
const MIN_KEY_ROWS = 20;
/** A category as common as one seen this often is missed by one delivery in 20,000. */
const MIN_CATEGORY_COUNT = 10;

function momentNotation({ type: kind, notation, stats, count }: Column): Notation {
  const formats = (notation.dateFormats ?? []).map(({ format }) => format);
  // Unix times and serial days have no format.
  const hasNumbers =
    (notation.dateFormats ?? []).reduce((sum, tally) => sum + tally.count, 0) < count;
  const timed = hasNumbers || formats.some((format) => /%[HIs]/.test(format));
  const type = kind === 'time' ? 'time' : timed ? 'datetime' : 'date';
  const isDuration = type === 'time' && stats && (stats.min < 0 || stats.max >= DAY);
  const hasOneForm =
    formats.length === 1 &&
    PORTABLE.test(formats[0]) &&
    !notation.beyondStrptime &&
    !isDuration &&
    !hasNumbers;
  return { type, format: hasOneForm ? formats[0] : 'any' };
}

function notationOf(column: Column): Notation {
  const { type, notation } = column;
  if (type === 'datetime' || type === 'time') return momentNotation(column);
  if (type === 'text') return { type: 'string' };
  if (type === 'boolean') {
    const bits = column.cellTypes.integer ? [['1'], ['0']] : [[], []];
    const [trueValues, falseValues] = [notation.trueValues, notation.falseValues].map(
      (words = [], side) => [...words, ...bits[side]],
    );
    return { type, ...withOpposites(trueValues, falseValues) };
  }
  // A field has one thousands mark, so no numeric type is true of cells that have several.
  if (notation.mixedGrouping) return { type: 'any' };
  return {
    type,
    ...(notation.decimal === ',' && { decimalChar: ',' }),
    ...(notation.grouping && { groupChar: notation.grouping }),
    ...(notation.decorated && { bareNumber: false }),
  };
}

/** A column that only ever said "Yes" may say "No" next time. */
function withOpposites(
  trueValues: string[],
  falseValues: string[],
): Pick<Field, 'trueValues' | 'falseValues'> {
  const pairs = [...BOOLEANS.plain, ...BOOLEANS.terse];
  const opposites = (words: string[], side: number): string[] =>
    words.flatMap((word) => {
      const other = pairs.find((pair) => pair[side] === word.toLowerCase())?.[1 - side];
      if (other === undefined || word === word.toLowerCase()) return other ?? [];
      return word === word.toUpperCase()
        ? other.toUpperCase()
        : other[0].toUpperCase() + other.slice(1);
    });
  return {
    trueValues: [...new Set([...trueValues, ...opposites(falseValues, 1)])],
    falseValues: [...new Set([...falseValues, ...opposites(trueValues, 0)])],
  };
}

function isKey({ type, quality, count }: Column): boolean {
  const isExact = type === 'text' || type === 'integer';
  return quality?.role === 'key' && isExact && count >= MIN_KEY_ROWS;
}

/** Values that move on with time, such as months and batch numbers, are no closed set. */
function isClosedSet({ commonest, oddCells }: ColumnQuality, rows: number): boolean {
  const lines = commonest.map(({ line }) => line);
  const areMetEarly = Math.max(...lines) - Math.min(...lines) < rows / 4;
  const isSettled = ({ value, count }: ValueCount): boolean =>
    count >= MIN_CATEGORY_COUNT && !/^\d+$|\d{4}/.test(value);
  const areOfCalendar = commonest.every(({ value }) =>
    ['month', 'weekday'].includes(dateWord(value)?.kind ?? ''),
  );
  return oddCells === 0 && areMetEarly && !areOfCalendar && commonest.every(isSettled);
}

function constraintsOf(column: Column, key: Column | undefined): Constraints | undefined {
  if (column === key) return { required: true, unique: true };
  const { type, quality, count } = column;
  if (type !== 'text' || quality?.role !== 'enumeration' || !quality.complete) return undefined;
  // A wrapped cell, such as `="A"`, is not the text of its value.
  if (column.notation.decorated || !isClosedSet(quality, count)) return undefined;
  return { enum: quality.commonest.map(({ value }) => value).sort() };
}

function markersOf({ notation, declared }: Column): string[] {
  return [...new Set([...notation.missingMarkers, ...(declared?.missingValues ?? [])])];
}

/** A column's own missing markers, needed if another column's marker could be a value in this one. */
function ownMarkers(column: Column, all: string[], usual: Vocabulary): string[] | undefined {
  const own = markersOf(column);
  const couldBeValue = (marker: string): boolean => {
    const bytes = Buffer.from(marker);
    const meaning = usual.find(bytes, 0, bytes.length)?.meaning;
    if (column.type === 'text') return meaning !== 'missing' || /^na$/i.test(marker);
    return meaning !== 'missing' && meaning !== 'gap';
  };
  const safe = all.filter((marker) => own.includes(marker) || !couldBeValue(marker));
  return safe.length < all.length ? safe : undefined;
}

/** Enumerations, missing markers and the words for true and false are all cell values. */
function withoutValues({ constraints, unit, ...field }: Field): Field {
  return {
    ...field,
    // Without its least and greatest value, a time of day cannot be told from a duration.
    ...(field.type === 'time' && { format: 'any' }),
    trueValues: undefined,
    falseValues: undefined,
    unit: unit === WITHHELD_UNIT ? undefined : unit,
    missingValues: undefined,
    constraints: constraints?.enum ? undefined : constraints,
  };
}

export function tableSchemaOf(
  table: Omit<Table, 'columns'> & { columns: Column[]; redacted?: boolean },
): TableSchema & { $schema: string } {
  const { columns, redacted } = table;
  const missingValues = [...new Set(['', ...(redacted ? [] : columns.flatMap(markersOf))])];
  const usual = new Vocabulary();
  // Only the first: a later column of identifiers tends to refer to another table, and may repeat.
  const key = columns.find(({ name }) => KEY_NAME.test(name) || CAMEL_CASE_KEY.test(name));
  const primary = key && isKey(key) ? key : undefined;
  const fields = columns.map((column): Field => {
    const constraints = constraintsOf(column, primary);
    const field: Field = {
      name: column.name,
      ...(column.declared?.type ? column.declared : notationOf(column)),
      unit: column.unit ?? undefined,
      missingValues: ownMarkers(column, missingValues, usual),
      constraints,
    };
    return JSON.parse(JSON.stringify(redacted ? withoutValues(field) : field)) as Field;
  });
  return {
    $schema: PROFILE,
    fields,
    missingValues,
    ...(primary && { primaryKey: [primary.name] }),
  };
}
