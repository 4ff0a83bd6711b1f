// The times that columns are named for, as in `1990`, `pop_1990`, `2020-03`, `2020Q1`, `3/22/20` or `week 4`.
import { isNumeric, type TableColumn } from '../../core/profile/table.js';
import { fullYear } from './positions.js';

/** A few columns such as `2019` and `2020` are measures to compare, and show no course. */
const MIN_TIMES = 5;
/** Numbers beyond these are more likely wavelengths or codes than years. */
const [FIRST_YEAR, LAST_YEAR] = [1700, 2200];

type Parts = [year: number, month?: number, day?: number];

const SLASHED = /^(\D*)(\d\d?)[/.](\d\d?)[/.](\d\d|\d{4})$/;
/** Each has a prefix as its first group. */
const FORMS: [RegExp, (numbers: number[]) => Parts][] = [
  [/^(\D*)(\d{4})(?:\.0| \[YR\d{4}\]|[-/]\d\d)?$/, ([year]) => [year]],
  [/^(\D*)(\d{4})[-/._M](\d\d?)$/, ([year, month]) => [year, month]],
  [/^(\D*)(\d{4})[-_ ]?[Qq]([1-4])$/, ([year, quarter]) => [year, 3 * quarter - 2]],
  [/^(\D*)(\d{4})[-/._](\d\d?)[-/._](\d\d?)$/, ([year, month, day]) => [year, month, day]],
  [SLASHED, ([month, day, year]) => [fullYear(year), month, day]],
  [SLASHED, ([day, month, year]) => [fullYear(year), month, day]],
];

/** `T1` and `T2` are more often temperatures than times. */
const ELAPSED = /^([Ww](?:ee)?k|[Dd]ay|[Mm]onth|[Hh]our|[Vv]isit|[Tt]ime|t)[ _.]?(\d+(?:\.\d+)?)$/;

export interface NamedTimes {
  /** Of times that count from a start and are no dates: their word, such as `week`. */
  elapsed?: string;
  /** What the names have before the time, such as `pop`. */
  prefix: string;
  /** In order of time. */
  times: { column: TableColumn; time: number }[];
}

function timeOf([year, month = 1, day = 1]: Parts): number {
  const exists = year >= FIRST_YEAR && year <= LAST_YEAR && month >= 1 && month <= 12 && day <= 31;
  return exists ? Date.UTC(year, month - 1, day) / 1000 : NaN;
}

/** Those with the prefix of the first, if each is a time and they run one way. */
function readAs(columns: TableColumn[], [pattern, partsOf]: (typeof FORMS)[0]): NamedTimes | [] {
  const matches = columns.flatMap((column) => {
    const [, prefix, ...numbers] = pattern.exec(column.name) ?? [];
    return prefix === undefined
      ? []
      : { column, prefix, time: timeOf(partsOf(numbers.map(Number))) };
  });
  const own = matches.filter(({ prefix }) => prefix === matches[0].prefix);
  const steps = own.slice(1).map(({ time }, at) => time - own[at].time);
  const runsOneWay = steps.every((step) => step > 0) || steps.every((step) => step < 0);
  if (!runsOneWay || own.filter(({ column }) => isNumeric(column)).length < MIN_TIMES) return [];
  const times = own.map(({ column, time }) => ({ column, time })).sort((a, b) => a.time - b.time);
  // R puts an X before a name that begins with a digit.
  return {
    prefix: own[0].prefix.replace(/(?<![\W_])[\W_]+$/, '').replace(/^(x|y|yr|f|fy|year)$/i, ''),
    times,
  };
}

function elapsedTimes(columns: TableColumn[]): NamedTimes | undefined {
  const matches = columns.flatMap((column) => {
    const [, word, number] = ELAPSED.exec(column.name) ?? [];
    return word === undefined ? [] : { column, word, time: Number(number) };
  });
  const times = matches.filter(({ word }) => word === matches[0].word);
  const isRising = times.every(({ time }, at) => at === 0 || time > times[at - 1].time);
  const isEnough = times.filter(({ column }) => isNumeric(column)).length >= MIN_TIMES;
  return isRising && isEnough ? { elapsed: times[0].word, prefix: '', times } : undefined;
}

/** Undefined unless several columns of numbers are named for times. */
export function timesInNames(all: TableColumn[]): NamedTimes | undefined {
  const columns = all.filter((column) => isNumeric(column) || column.count === 0);
  const readings = FORMS.flatMap((form) => readAs(columns, form));
  const spanOf = ({ times }: NamedTimes): number => times[times.length - 1].time - times[0].time;
  // 1/2/20, 1/3/20 and 1/4/20 may be days or months. Steps of a month begin on the first.
  return (
    readings.sort((a, b) => b.times.length - a.times.length || spanOf(b) - spanOf(a)).at(0) ??
    elapsedTimes(columns)
  );
}
