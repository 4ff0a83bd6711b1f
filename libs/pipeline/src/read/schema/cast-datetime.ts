// Casts dates to Unix seconds, and times to seconds since midnight.
import type { Field } from '@csvmill/settings';
import { compactSeconds, DAY, serialSeconds } from '../cells/dates/calendar.js';
import { CellReader } from '../cells/cell-reader.js';
import { DateCell } from '../cells/dates/parse-date.js';
import { formatInOrder, type DateOrder } from '../cells/dates/date-layout.js';
import { formatReader } from '../cells/dates/strftime.js';
import { TimeZone } from '../cells/dates/time-zone.js';
import { NO_CONVENTIONS, SchemaError, type Cast, type ColumnConventions } from './cast.js';

const ISO_DAY = String.raw`\d{4}-\d\d-\d\d`;
const ISO_CLOCK = String.raw`\d\d:\d\d:\d\d(?:\.\d+)?`;
const ISO_ZONE = String.raw`(?:Z|[-+]\d\d(?::?\d\d)?)`;
const ENDS_IN_ZONE = new RegExp(`${ISO_ZONE}$`);
const DEFAULT_FORMS: Record<string, RegExp> = {
  date: new RegExp(`^${ISO_DAY}$`),
  datetime: new RegExp(`^${ISO_DAY}[T ]${ISO_CLOCK}${ISO_ZONE}?$`),
  time: new RegExp(`^${ISO_CLOCK}${ISO_ZONE}?$`),
};
const OPEN_ORDER = /%([dmy])[-/.] ?%([dm])[-/.] ?%[Yyd]/;

/** A field's strptime pattern, if it has one. */
export function patternOf({ format = 'default' }: Field): string | undefined {
  return format === 'default' || format === 'any' ? undefined : format.replace(/^fmt:/, '');
}

/** The order of day, month and year in a pattern that has all three as numbers. */
export function orderOf(pattern: string | undefined): DateOrder | undefined {
  const first = OPEN_ORDER.exec(pattern ?? '')?.[1];
  return (['dmy', 'mdy', 'ymd'] as const).find((order) => order[0] === first);
}

/** The date or time in a cell, or undefined. The cell is valid until the next call. */
type Reader = (text: string) => DateCell | undefined;

function usualReader(kind: 'date' | 'time', { dateFormats, numbers }: ColumnConventions): Reader {
  const cell = new CellReader({ missingMarkers: [], dateFormats });
  const compact = new DateCell();
  return (text) => {
    const found = cell.readText(text);
    if (found === kind) return cell.date;
    if (kind === 'time' && found === 'date') {
      compact.set('', 0, cell.date.dottedClock, NaN);
      return compact;
    }
    if (kind === 'time' || found !== 'number') return undefined;
    const { value, whole } = cell.number;
    const wall = whole ? compactSeconds(value) : NaN;
    if (!Number.isNaN(wall)) compact.set('', 0, wall, NaN);
    else if (numbers === 'unix') compact.set('', 0, value, 0);
    else compact.set('', 0, numbers === 'serial' ? serialSeconds(value) : NaN, NaN);
    return compact;
  };
}

export function patternReader(pattern: string): Reader {
  const cell = new DateCell();
  try {
    const read = formatReader(pattern);
    return (text) => (read(text, cell) ? cell : undefined);
  } catch (error) {
    throw new SchemaError((error as Error).message, true);
  }
}

function readerOf(field: Field, conventions: ColumnConventions, order: DateOrder): Reader {
  const { type = 'date', format } = field;
  const kind = type === 'time' ? 'time' : 'date';
  if (format === 'any') return usualReader(kind, conventions);
  const usual = usualReader(kind, NO_CONVENTIONS);
  const pattern = patternOf(field);
  if (pattern === undefined) {
    return (text) =>
      DEFAULT_FORMS[type].test(text)
        ? usual(kind === 'time' ? text.replace(ENDS_IN_ZONE, '') : text)
        : undefined;
  }
  if (!pattern.includes('%'))
    throw new SchemaError(`expected "default", "any" or a pattern such as "%d/%m/%Y"`);
  const strict = patternReader(pattern);
  // The usual reader is quicker and knows more spellings, such as "p.m.", so it is tried first. Its
  // result counts if the format that it found is this pattern.
  let fitting = pattern;
  return (text) => {
    const cell = usual(text);
    if (cell && cell.format !== fitting && formatInOrder(cell.format, order) === pattern)
      fitting = cell.format;
    const exists = cell && !Number.isNaN(cell.daysIn(order) + cell.clock);
    return exists && cell.format === fitting ? cell : strict(text);
  };
}

export function datetimeCast(field: Field, conventions: ColumnConventions): Cast {
  const order = orderOf(patternOf(field)) ?? conventions.reading?.order ?? 'mdy';
  const read = readerOf(field, conventions, order);
  if (field.type === 'time') {
    return (text) => {
      const clock = read(text)?.clock ?? NaN;
      const fits = field.format === 'any' ? !Number.isNaN(clock) : clock >= 0 && clock <= DAY;
      return fits ? clock : undefined;
    };
  }
  const zone = new TimeZone(field.type === 'date' ? 'UTC' : conventions.timezone);
  // A pattern says what the numbers are, whatever the column suggests.
  const reading = field.format === 'any' ? { ...conventions.reading, order } : { order };
  return (text) => {
    const cell = read(text);
    const wall = cell?.wallTimeBy(reading) ?? NaN;
    if (!cell || Number.isNaN(wall)) return undefined;
    const offset = cell.offsetBy(reading);
    if (!Number.isNaN(offset)) return wall - offset;
    const time = zone.toUnix(wall);
    return Number.isNaN(time) ? zone.toUnix(wall + 3600) : time;
  };
}
