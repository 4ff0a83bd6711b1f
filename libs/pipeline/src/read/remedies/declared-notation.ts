// A schema may declare notations that `clean` does not know: missing values, words for true and
// false, date patterns, marks in numbers. Such cells are rewritten in standard notation before they
// are converted. Their meaning does not change, so this is not reported as a remedy.
import type { Field, TableSchema } from '@csvmill/settings';
import { DAY } from '../cells/dates/calendar.js';
import { CellReader } from '../cells/cell-reader.js';
import type { DeclaredNotation } from '../../core/profile/rules.js';
import { isSameCurrency } from '../../core/vocabulary/currencies.js';
import { CURRENCY } from '../../core/vocabulary/units.js';
import { patternOf, patternReader } from '../schema/cast-datetime.js';
import { decimalOf, hasUsualMarks } from '../schema/cast-number.js';
import type { ColumnConventions } from '../schema/cast.js';
import { missingTest, missingValuesOf, typeRulesOf } from '../schema/field-types.js';
import { PLAIN_NUMBER } from '../schema/written-number.js';
import type { CellChange } from './remedies.js';

const USUAL_PATTERN =
  /^(?:%Y([-/.])%m\1%d|%[dm]([-/.])%[dm]\2%[Yy])(?:[ T]%H:%M(?::%S(?:\.%f)?)?(?:%z)?)?$/;
const IS_CURRENCY = new RegExp(`^(?:${CURRENCY})$`, 'u');

function inIsoForm(pattern: string, isTime: boolean): CellChange {
  const read = patternReader(pattern);
  return (text) => {
    const cell = read(text);
    if (!cell) return text;
    const zoned = !isTime && !Number.isNaN(cell.offset);
    const seconds = cell.daysIn('ymd') * DAY + cell.clock - (zoned ? cell.offset : 0);
    const whole = new Date(Math.floor(seconds) * 1000);
    if (Number.isNaN(whole.getTime())) return text;
    const fraction = (cell.clock - Math.floor(cell.clock)).toFixed(6).replace(/^\d|\.?0+$/g, '');
    return whole.toISOString().slice(isTime ? 11 : 0, 19) + fraction + (zoned ? 'Z' : '');
  };
}

function isStandardBoolean({ trueValues, falseValues }: Field): boolean {
  return JSON.stringify([trueValues, falseValues]) === '[["true"],["false"]]';
}

function valueRespelling(field: Field, usage: ColumnConventions): CellChange | undefined {
  const { column, castOf } = typeRulesOf(field);
  const pattern = patternOf(field);
  if (field.type === 'date' || field.type === 'datetime' || field.type === 'time') {
    const isUsual = pattern === undefined || USUAL_PATTERN.test(pattern);
    return isUsual ? undefined : inIsoForm(pattern, field.type === 'time');
  }
  const isNumeric = column === 'number' || column === 'integer';
  if (isNumeric && hasUsualMarks(field) && field.bareNumber === false) {
    const [cell, cast] = [new CellReader({ dateFormats: [] }), castOf(field, usage)];
    const mark = decimalOf(field) ?? '.';
    // Other units are left for `clean` to convert, so that `2 km` does not become 2 among metres.
    const isStripped = (unit: string): boolean =>
      field.unit ? unit !== field.unit && isSameCurrency(unit, field.unit) : IS_CURRENCY.test(unit);
    return (text) => {
      const kind = cell.readText(text);
      const strips =
        kind === 'text' ||
        (kind === 'number' && !cell.number.bracketed && isStripped(cell.number.unit));
      return strips ? (cast(text)?.toString().replace('.', mark) ?? text) : text;
    };
  }
  const unusual =
    column === 'boolean'
      ? (field.trueValues ?? field.falseValues) !== undefined && !isStandardBoolean(field)
      : isNumeric && !hasUsualMarks(field);
  if (!unusual) return undefined;
  const cast = castOf(field, usage);
  return (text) => String(cast(text) ?? text);
}

/** Undefined if the field's cells need none. */
export function respellingOf(
  field: Field,
  schema: TableSchema,
  usage: ColumnConventions,
): CellChange | undefined {
  const respell = valueRespelling(field, usage);
  const markers = missingValuesOf(field, schema);
  if (markers.every((marker) => marker === '')) return respell;
  const isMissing = missingTest(field, schema, usage);
  return (text) => (isMissing(text) ? '' : (respell?.(text) ?? text));
}

/** The most bytes that a trimmed cell can have and still be respelled. A number has spellings of any length. */
export function maxRespelledBytes(
  field: Field,
  schema: TableSchema,
  usage: ColumnConventions,
): number {
  const markers = missingValuesOf(field, schema);
  const isNumeric = field.type === 'number' || field.type === 'integer';
  if (
    valueRespelling(field, usage) ||
    (isNumeric && markers.some((marker) => PLAIN_NUMBER.test(marker)))
  )
    return Infinity;
  return Math.max(...markers.map((marker) => Buffer.byteLength(marker)));
}

/** What schema.json must repeat of a field, since `clean` has not seen the cells as they are written. */
export function declaredNotationOf(field: Field, schema: TableSchema): DeclaredNotation {
  const { type, format, decimalChar, groupChar, bareNumber, trueValues, falseValues } = field;
  const { delimiter, itemType } = field;
  return {
    ...{ type: type === 'any' ? undefined : type, format, decimalChar, groupChar, bareNumber },
    ...{
      trueValues,
      falseValues,
      delimiter,
      itemType,
      missingValues: missingValuesOf(field, schema),
    },
  };
}
