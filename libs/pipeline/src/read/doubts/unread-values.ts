// A text column is nearly all one shape of digits, as values in an unknown notation are.
import { digitCount } from '../records/digits.js';
import { wordsOfName } from '../types/choice.js';
import { DATE_NAME } from '../types/serial-dates.js';
import type { Doubt, Reading, SampledColumn } from './reading.js';

/** Fewer cells share a shape by chance. */
const MIN_CELLS = 4;
/** The share that makes a column one of numbers or dates elsewhere too. */
const MIN_SHARE = 0.9;
/** A column with this share of values among its texts holds values with remarks, not names. */
const MIN_VALUE_SHARE = 0.6;
/** Such a name says that the digits are no quantity. */
const CODE_NAME =
  /(?:\b|_)(?:id|no|nr|ip|key|ref\w*|code|zip|iban|isbn|tel|phone|serial|version|account|konto\w*|card|sample|label|name|file\w*|flags?|status|age|class|range|group|bin|band|(?:time)?zone)(?:\b|_)|[a-z](?:ID|Id|Code)\b|number|nummer/i;
const FILE_ENDING = /\w\.\p{L}\w{1,3}$/u;

interface Notation {
  /** A shape has 9 for each run of digits, and a for each run of letters. */
  matches: (shape: string, cells: string[]) => boolean;
  holds: string;
  remedy: (name: string) => string;
}

const hasYear = (cell: string): boolean =>
  /(?<!\d)(?:1[89]|20)\d\d(?:[01]\d[0-3]\d|(?!\d))/.test(cell);
const runsOf = (shape: string): number => shape.split('9').length - 1;

const NOTATIONS: Notation[] = [
  {
    matches: (shape, cells) =>
      /9:9/.test(shape) ||
      (/^9([/.-])[9a]\1[9]$/.test(shape) &&
        cells.every((cell) => /^\d\d?\W(?:\d\d?|\p{L}{3,})\W\d\d$/u.test(cell))) ||
      (runsOf(shape) > 1 && cells.every(hasYear)),
    holds: 'dates or times',
    remedy: () => 'If so, give their layout with --date-formats.',
  },
  {
    matches: (shape) =>
      /9[.,]9.*[ \t;|,].*9|9[ \t;|,].*9[.,]9|9[;|\t]\W*9/.test(shape) && !/a.*a.*a/.test(shape),
    holds: 'several numbers each',
    remedy: () => 'If they are columns of their own, name their delimiter with --delimiter.',
  },
  {
    matches: (shape) =>
      /^[^9]{0,3}9(?:[ ',.]9)*[.,]9(?:a[-+]?9)?[^9]{0,6}$/.test(shape) &&
      !/9\.9\.9/.test(shape) &&
      !/^a9/.test(shape),
    holds: 'numbers',
    remedy: (name) =>
      `If so, check --decimal, or use --type "${name}"=number to see in issues.csv what keeps them from being read.`,
  },
];

/** No number or date is longer, and the patterns are slow on long texts. */
const MAX_SHAPED_LENGTH = 200;

function shapeOf(cell: string): string {
  return cell
    .slice(0, MAX_SHAPED_LENGTH)
    .replace(/\p{L}+/gu, 'a')
    .replace(/\d+/g, '9')
    .replace(/ +/g, ' ')
    .replace(/^[-+] ?|(?<![9a])[-+](?=9)/g, '')
    .replace(/9(?:[,']9)+(?=\.9)|9(?:[.']9)+(?=,9)/, '9');
}

function ofOneShape({ name, cells }: SampledColumn): Doubt | undefined {
  const filled = cells.filter((cell) => digitCount(cell) > 0);
  const shapes = filled.map(shapeOf);
  const shape = shapes.toSorted()[shapes.length >> 1];
  const alike = filled.filter((_, at) => shapes[at] === shape);
  const present = cells.filter((cell) => /[\p{L}\d]/u.test(cell)).length;
  if (alike.length < Math.max(MIN_CELLS, MIN_SHARE * present) || new Set(alike).size < 2)
    return undefined;
  if (2 * digitCount(alike[0]) < alike[0].replace(/\W/g, '').length) return undefined;
  if (FILE_ENDING.test(alike[0])) return undefined;
  const notation = NOTATIONS.find(({ matches }) => matches(shape, alike));
  if (!notation) return undefined;
  const sign = `Column "${name}" was read as text, but its cells look like ${notation.holds}, such as "${alike[0].slice(0, 60)}"`;
  return { sign, remedy: notation.remedy(name), column: name };
}

/** Codes are often partly whole numbers, so those count only beside ones with a mark, as in `70 b`. */
function mostlyValues({ name, cellTypes, count, cells }: SampledColumn): Doubt | undefined {
  const countOf = (type: keyof typeof cellTypes): number => cellTypes[type]?.count ?? 0;
  const isMarked = cells.some((cell) => /^[1-9]\d* \D{1,3}$/.test(cell));
  const numbers = countOf('number') > 0 || isMarked ? countOf('number') + countOf('integer') : 0;
  const dates = countOf('date') + countOf('time');
  if (Math.max(numbers, dates) < Math.max(MIN_CELLS, MIN_VALUE_SHARE * count)) return undefined;
  const [holds, type] = numbers > dates ? ['numbers', 'number'] : ['dates or times', 'datetime'];
  return {
    sign: `Column "${name}" was read as text, but most of its cells are ${holds}`,
    remedy: `To count the others as invalid, use --type "${name}"=${type}.`,
    column: name,
  };
}

/** Six digits under the name of a date do not show which are the year. */
export function datesInSixDigits({ columns, settings }: Reading): Doubt[] {
  const isDay = (cell: string): boolean =>
    /^[0-3]?\d(?:0[1-9]|1[0-2])\d\d$|^\d\d(?:0[1-9]|1[0-2])[0-3]\d$/.test(cell) &&
    !/^(?:19|20)\d\d(?:0[1-9]|1[0-2])$/.test(cell);
  return columns
    .filter(
      ({ name, type }) =>
        type !== 'datetime' &&
        !Object.hasOwn(settings.type, name) &&
        DATE_NAME.test(wordsOfName(name)),
    )
    .filter(({ cells }) => cells.length > 0 && cells.every(isDay))
    .map(({ name, cells }) => ({
      sign: `Column "${name}" was not read as dates, but its cells look like them, such as "${cells[0]}"`,
      remedy: 'If they are, give their order with --date-formats %y%m%d or %d%m%y.',
      column: name,
    }));
}

export function unreadValues({ columns, settings }: Reading): Doubt[] {
  const isGuessed = ({ name, type, declared }: SampledColumn): boolean =>
    type === 'text' && !declared && !Object.hasOwn(settings.type, name);
  return columns
    .filter((column) => isGuessed(column) && (columns.length === 1 || !CODE_NAME.test(column.name)))
    .flatMap((column) => ofOneShape(column) ?? mostlyValues(column) ?? []);
}
