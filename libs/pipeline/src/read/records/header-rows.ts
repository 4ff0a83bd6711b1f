// Tells rows of names from rows of units or formats.
import { looksLikeUnit, withoutBrackets } from '../../core/vocabulary/unit-names.js';
import { filledCount, hasRepeats, isFilled, isRule, usedWidth } from './line-kinds.js';

/** Data loggers write up to four rows; this leaves room for a rule and a blank line. */
export const MAX_HEADER_ROWS = 6;

export type RowRole =
  'names' | 'units row' | 'format row' | 'processing row' | 'description row' | 'rule';

const FORMAT =
  /^(?:\d+[sdn]|%[-\d.]*[a-z]|[AIFE]\d+(?:\.\d+)?|<?(?:u?int\d*|integer|float\d*|double|real|num(?:ber|eric)?|decimal|str(?:ing)?|text|(?:var)?char(?:\(\d+\))?|chr|dbl|bool(?:ean)?|date(?:time)?|time(?:stamp)?)>?)$/i;
/** A Fortran format without a point is also a well of a plate, or a code of many other kinds. */
const LETTER_AND_NUMBER = /^[AIFE]\d+$/i;
const PROCESSING = /^(?:avg|smp|min|max|tot|std|wvc|tmn|tmx)$/i;
const SETTING = /^\p{L}[^=]*=\s*\S/u;
/** The word with which a row says that it holds units. */
export const UNITS_LABEL =
  /^\W*(?:y[_ ]?)?(?:units?|einheit(?:en)?|unités?|unidad(?:es)?|unità|eenheid|enhet)(?:[_ ]label)?\W*$/i;
/** The word with which a row says that it describes the columns. */
export const NAME_LABEL =
  /^\W*(?:(?:series|channel|signal|variable|column)[ _]?)?(?:title|name|label|description|titel|titre|bezeichnung|libellé|título|nombre|descripción)s?\W*$/iu;
const DATE_PATTERN = /^(?!m+\/[sdh]$|m s$)[ymdhs]{1,4}(?:[-/.: T]+[ymdhs]{1,4})+$|^-+$/i;

/** Widths and types, such as `5s` or `float`. One or two cells like `5s` are more likely seconds. */
export function isFormatRow(cells: string[]): boolean {
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  const allSeconds = filled.every((cell) => /^\d+s$/.test(cell)) && filled.length < 3;
  const has = (letter: string): boolean => filled.some((cell) => cell.startsWith(letter));
  const allCodes = filled.every((cell) => LETTER_AND_NUMBER.test(cell)) && !(has('A') && has('I'));
  return !allSeconds && !allCodes && filled.every((cell) => FORMAT.test(cell));
}

function isUnit(cell: string): boolean {
  return withoutBrackets(cell) !== cell || looksLikeUnit(cell) || DATE_PATTERN.test(cell);
}

export function hasOnlyUnits(cells: string[]): boolean {
  return cells.every((cell) => cell.trim() === '' || isUnit(cell.trim()));
}

/** `,in,out` under `site,Pump,Pump`, which is how a sheet gives a merged heading. */
function tellsRepeatsApart(cells: string[], names: string[]): boolean {
  const columns = [...cells.keys()].filter((column) => cells[column].trim() !== '');
  const isRepeated = (column: number): boolean =>
    Boolean(names[column]) && [names[column - 1], names[column + 1]].includes(names[column]);
  const joined = new Set(columns.map((column) => `${names[column]} ${cells[column]}`));
  return columns.length > 1 && columns.every(isRepeated) && joined.size === columns.length;
}

/** The role of a row under the names. */
export function roleOf(cells: string[], names: string[]): RowRole {
  if (isRule(cells) || filledCount(cells) === 0) return 'rule';
  const filled = cells.map((cell) => cell.trim()).filter(Boolean);
  if (cells.every((cell, column) => cell === names[column])) return 'names';
  // Under a row with gaps, such words complete the names, as `min` and `max` do under `Temperature`.
  const hasGaps = filledCount(names) < filled.length && filledCount(names) < names.length - 1;
  const completes = hasGaps || tellsRepeatsApart(cells, names);
  if (!completes && filled.every((cell) => PROCESSING.test(cell))) return 'processing row';
  if (isFormatRow(cells)) return 'format row';
  if (!completes && !hasRepeats(names) && filled.every((cell) => SETTING.test(cell)))
    return 'description row';
  const units = filled.filter(isUnit);
  const label = filled.findIndex((cell) => UNITS_LABEL.test(cell));
  const isLabelled = label >= 0 && filled.slice(0, label).every((cell) => !/\p{L}/u.test(cell));
  if (isLabelled && (units.length > 0 || !isFilled(names[label]))) return 'units row';
  const needsAll = completes || 2 * filled.length < cells.length;
  return units.length >= (needsAll ? filled.length : filled.length / 2) ? 'units row' : 'names';
}

/**
 * How many leading columns the last row names, as in the header that pandas writes for columns with
 * several levels: `Date,,,` under rows that are full and repeat their labels. Otherwise 0.
 */
export function indexNameCount(rows: string[][]): number {
  const [levels, last] = [rows.slice(0, -1), rows.at(-1) ?? []];
  const count = last.findIndex((cell) => !isFilled(cell));
  const end = Math.max(...levels.map(usedWidth));
  const isIndexRow =
    levels.length > 1 &&
    filledCount(last) === count &&
    levels.every((cells) => cells.slice(count, end).every(isFilled)) &&
    levels.some((cells) => hasRepeats(cells.slice(count)));
  return isIndexRow ? count : 0;
}

/**
 * The role of each row of a header, whose first `stated` rows are names. Words under a units row
 * only describe the columns, as in another language, if the first row already names them all.
 * So do the rows from `firstAttribute` on.
 */
export function rolesOf(stack: string[][], stated: number, firstAttribute = Infinity): RowRole[] {
  const roles = stack.map((cells, at): RowRole => {
    if (at < stated) return 'names';
    if (at < firstAttribute) return roleOf(cells, stack[0]);
    const hasUnits = UNITS_LABEL.test(cells[0]) || (filledCount(cells) > 1 && hasOnlyUnits(cells));
    return hasUnits ? 'units row' : 'description row';
  });
  if (roles.slice(0, -1).every((role) => role === 'names') && indexNameCount(stack) > 0)
    return stack.map(() => 'names');
  const units = roles.indexOf('units row');
  if (units < 0) return roles;
  const names = new Set(stack[0].map((cell) => cell.trim()).filter(Boolean));
  return roles.map((role, at) =>
    role === 'names' && at > units && names.size >= filledCount(stack[at])
      ? 'description row'
      : role,
  );
}

export function unitsOf(cells: string[]): string[] {
  const units = cells.map((cell) => withoutBrackets(cell.trim()));
  const label = units.findIndex((unit) => UNITS_LABEL.test(unit));
  const start = label >= 0 && !units.slice(0, label).some(isUnit) ? label + 1 : 0;
  return units.map((unit, column) => (column < start || DATE_PATTERN.test(unit) ? '' : unit));
}
