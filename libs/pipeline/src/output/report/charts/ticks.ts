// Round values along an axis, with their labels.
import { ticks, tickStep } from 'd3-array';
import { utcTicks } from 'd3-time';
import { formatNumber, formatScientific, powerOfTen } from '../../../core/text/numbers.js';
import { DAY, formatClock, formatInstant, HOUR, MINUTE } from '../../../core/text/times.js';

export interface Tick {
  value: number;
  label: string;
}

export type TickMaker = (min: number, max: number, count: number) => Tick[];

const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const CLOCK_STEPS = [1, 5, 15, 30, 60, 120, 300, 600, 900, 1800].concat(
  [1, 2, 3, 6, 12, 24].map((hours) => hours * HOUR),
);

export const linearTicks: TickMaker = (min, max, count) => {
  const size = Math.max(-min, max);
  const step = tickStep(min, max, count);
  const digits = Math.min(15, Math.max(1, Math.ceil(Math.log10(size / step)) + 1 || 1));
  const scientific = size < 1e-3 || (size >= 1e7 && digits < 6);
  return ticks(min, max, count).map((value) => ({
    value,
    label:
      scientific && value !== 0 ? formatScientific(value, digits) : formatNumber(value, digits),
  }));
};

export const wholeTicks: TickMaker = (min, max, count) =>
  linearTicks(min, max, count).filter(({ value }) => Number.isInteger(value));

export const logTicks: TickMaker = (min, max, count) => {
  const [low, high] = [Math.log10(min), Math.log10(max)];
  if (high - low < 2) return linearTicks(min, max, 3);
  const plain = low >= -4 && high < 6;
  return ticks(low, high, Math.min(count, high - low))
    .filter(Number.isInteger)
    .map((power) => ({
      value: 10 ** power,
      label: plain || power === 0 ? formatNumber(10 ** power) : powerOfTen(power),
    }));
};

function dateLabel(date: Date, step: number): string {
  const instant = date.getTime() / 1000;
  const month = MONTHS[date.getUTCMonth()];
  if (step > 360 * DAY) return String(date.getUTCFullYear());
  if (step > 27 * DAY) return `${month} ${date.getUTCFullYear()}`;
  if (instant % DAY === 0) return `${date.getUTCDate()} ${month}`;
  const resolution = step >= MINUTE ? 'minute' : step >= 1 ? 'second' : 'millisecond';
  return formatInstant(instant, resolution).split(' ')[1];
}

const makeDateTicks: TickMaker = (min, max, count) => {
  const dates = utcTicks(new Date(min * 1000), new Date(max * 1000), count);
  const step = dates.length > 1 ? (+dates[1] - +dates[0]) / 1000 : (max - min) / count;
  return dates.map((date) => ({ value: +date / 1000, label: dateLabel(date, step) }));
};

/** More than the ranges of time that one report's charts usually have. */
const MAX_KEPT_RANGES = 32;
const dateTicksByRange = new Map<string, Tick[]>();

/** Most charts of a report show the same times, and d3 takes long to step through them. */
export const dateTicks: TickMaker = (min, max, count) => {
  const range = `${min} ${max} ${count}`;
  const found = dateTicksByRange.get(range) ?? makeDateTicks(min, max, count);
  if (dateTicksByRange.size === MAX_KEPT_RANGES) dateTicksByRange.clear();
  dateTicksByRange.set(range, found);
  return found;
};

export const clockTicks: TickMaker = (min, max, count) => {
  const least = (max - min) / (count + 1);
  const step =
    least < 0.5
      ? tickStep(min, max, count)
      : (CLOCK_STEPS.find((seconds) => seconds >= least) ??
        HOUR * tickStep(min / HOUR, max / HOUR, count));
  const first = Math.ceil(min / step);
  return Array.from({ length: Math.floor(max / step) - first + 1 }, (_, i) => {
    const value = (first + i) * step;
    return { value, label: step >= MINUTE ? formatClock(value).slice(0, -3) : formatClock(value) };
  });
};
