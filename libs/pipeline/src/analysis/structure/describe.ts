// The one sentence that says what a table is.
import type { Axis, Structure } from '../../core/profile/structure.js';
import type { Table } from '../../core/profile/table.js';
import { counted, digitsFor, formatCount, formatNumber } from '../../core/text/numbers.js';
import { DAY, formatClock, formatSpan, HOUR, MONTHS } from '../../core/text/times.js';
import { bareName } from '@csvmill/feeds/light';
import { keyNounOf } from './column-names.js';
import { MONTH } from './spacing.js';
import { wallClockIn } from './wall-clock.js';

const RHYTHMS = new Map([
  [1, 'Readings every second'],
  [60, 'Readings every minute'],
  [HOUR, 'Hourly readings'],
  [DAY, 'Daily values'],
  [7 * DAY, 'Weekly values'],
  [MONTH, 'Monthly values'],
  [3 * MONTH, 'Quarterly values'],
  [6 * MONTH, 'Half-yearly values'],
  [12 * MONTH, 'Yearly values'],
]);

type Described = Omit<Structure, 'description'>;

function rhythmOf({ step }: Axis): string {
  if (step === null) return 'Records at irregular times';
  const named = RHYTHMS.get(step);
  if (named) return named;
  if (step % (12 * MONTH) === 0) return `Values every ${step / (12 * MONTH)} years`;
  if (step % MONTH === 0) return `Values every ${step / MONTH} months`;
  return `${step < DAY ? 'Readings' : 'Values'} every ${formatSpan(step)}`;
}

function seriesOf({ series, seriesCount }: Described, mayUseNames: boolean): string {
  if (seriesCount < 2) return '';
  const noun = mayUseNames && series.length === 1 && keyNounOf(series[0]);
  const plural = noun ? `${noun.replace(/y$/, 'ie')}s` : 'series';
  return `${noun ? ' of' : ' in'} ${formatCount(seriesCount)} ${plural}`;
}

function periodOf({ start, end, step }: Axis, timezone: string): string {
  const zone = wallClockIn(timezone);
  const [from, to] = [start, end].map((time) => {
    const date = new Date(
      1000 * (time % DAY === 0 && (step ?? 0) >= DAY ? time : zone.shownAt(time)),
    );
    return [date.getUTCDate(), MONTHS[date.getUTCMonth()], date.getUTCFullYear()];
  });
  const inYears = (step ?? 0) >= 12 * MONTH || end - start > 60 * MONTH;
  const finest = inYears ? 2 : end - start > 2 * MONTH || (step ?? 0) >= MONTH ? 1 : 0;
  // What both ends share is said once, at the end.
  const differing = from.findLastIndex((part, at) => part !== to[at]);
  const last = to.slice(finest).join(' ');
  return differing < finest ? last : `${from.slice(finest, differing + 1).join(' ')} to ${last}`;
}

function rangeOf({ start, end, columns, name }: Axis, table: Table): string {
  if (name) return ` over ${name}, from ${start} to ${end}`;
  const column = table.columns.find((one) => one.name === columns[0]);
  if (!column) return '';
  const digits = digitsFor(Math.max(-start, end), end - start);
  const [from, to] = [start, end].map((value) =>
    column.type === 'time' ? formatClock(value) : formatNumber(value, digits),
  );
  return ` over ${bareName(column)}, from ${from} to ${to}${column.unit ? ` ${column.unit}` : ''}`;
}

function sentenceOf(structure: Described, rows: number, series: string, extent: string): string {
  const { axis, isUnordered } = structure;
  if (axis.across)
    return `${axis.step && axis.kind === 'time' ? rhythmOf(axis) : 'Values'}${series}${extent}, with a column for each time.`;
  if (axis.kind === 'time') return `${rhythmOf(axis)}${series}${extent}.`;
  if (axis.kind === 'number') return `${counted(rows, 'point')}${series}${extent}.`;
  if (rows < 2) return rows === 0 ? 'A table without rows.' : 'A single record.';
  return isUnordered
    ? `${counted(rows, 'record')}${series}, not ordered by time or another axis.`
    : `${counted(rows, 'row')}${series}, taken in the order of the file.`;
}

export function describeTable(structure: Described, table: Table, timezone: string): string {
  const { axis } = structure;
  const extent = axis.kind === 'time' ? `, ${periodOf(axis, timezone)}` : rangeOf(axis, table);
  return sentenceOf(structure, table.rows, seriesOf(structure, true), extent);
}

/** The sentence without positions, units or names. */
export function describeWithoutCells(structure: Described, rows: number): string {
  const extent = structure.axis.kind === 'number' ? ' over a numeric axis' : '';
  return sentenceOf(structure, rows, seriesOf(structure, false), extent);
}
