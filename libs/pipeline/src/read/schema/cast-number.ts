import type { Field } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import type { Cast, ColumnConventions } from './cast.js';
import { digitsIn, writtenNumberOf, PLAIN_NUMBER } from './written-number.js';

const SPECIAL = new Map(Object.entries({ nan: NaN, inf: Infinity, '-inf': -Infinity }));
const USUAL_GROUP_MARK = /^[.,'’\p{Zs}]$/u;
/** A point or comma straight after a letter ends an abbreviation, as in `Rs.95`. */
const NUMBER_WITHIN_TEXT = /^(\D*?)([-+−–]?(?:(?<!\p{L})[.,])?\d(?:.*\d)?)\D*$/su;

/** The decimal mark that a field states or implies. */
export function decimalOf({ decimalChar, groupChar }: Field): string | undefined {
  return decimalChar ?? (groupChar === '.' ? ',' : groupChar ? '.' : undefined);
}

/** Whether `clean` reads numbers with these marks. */
export function hasUsualMarks({ decimalChar = '.', groupChar }: Field): boolean {
  return /^[.,]$/.test(decimalChar) && (!groupChar || USUAL_GROUP_MARK.test(groupChar));
}

/** Strips the text around a number. A minus before that text, as in `-Rs 95`, is the number's. */
function stripped(text: string): string | undefined {
  const [, before = '', number] = NUMBER_WITHIN_TEXT.exec(text) ?? [];
  return /^[-−–]\p{Zs}?[\p{L}\p{Sc}]/u.test(before) ? `-${number}` : number;
}

function digitsReader(
  field: Field,
  conventions: ColumnConventions,
): (text: string) => string | undefined {
  const { groupChar, bareNumber = true, unit } = field;
  const decimal = decimalOf(field) ?? conventions.decimal ?? '.';
  const usual = hasUsualMarks(field);
  const cell = new CellReader({ missingMarkers: [], dateFormats: [] });
  const read = (text: string): string | undefined => {
    if (decimal === '.' && PLAIN_NUMBER.test(text)) return text;
    if (!usual) {
      const plain = (groupChar ? text.replaceAll(groupChar, '') : text).replace(decimal, '.');
      if (PLAIN_NUMBER.test(plain)) return plain;
    }
    const written = usual ? writtenNumberOf(text, decimal, cell, conventions.affixes) : undefined;
    if (!written) {
      // Where the unit is known, other words beside a number are likely to change its meaning.
      const bare = bareNumber || unit ? undefined : stripped(text);
      return bare === undefined || bare === text ? undefined : read(bare);
    }
    if (written.grouping !== '' && written.grouping !== groupChar) return undefined;
    if (bareNumber && (written.unit !== '' || written.bracketed)) return undefined;
    return unit ? digitsIn(unit, written) : written.digits;
  };
  return read;
}

export function numberCast(field: Field, conventions: ColumnConventions): Cast {
  const digitsOf = digitsReader(field, conventions);
  return (text) => {
    const digits = digitsOf(text);
    return digits === undefined ? SPECIAL.get(text.toLowerCase()) : Number(digits);
  };
}

export function integerCast(field: Field, conventions: ColumnConventions): Cast {
  const digitsOf = digitsReader(field, conventions);
  return (text) => {
    const digits = digitsOf(text);
    const value = Number(digits);
    if (digits === undefined || Number.isSafeInteger(value)) return digits && value;
    if (/^[-+]?\d+$/.test(digits)) return BigInt(digits);
    return Number.isInteger(value) ? BigInt(value) : undefined;
  };
}
