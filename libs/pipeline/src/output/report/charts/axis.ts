import type { ColumnProfile } from '../../../core/profile/profile.js';
import { labelOf } from '../../../core/text/column-format.js';
import { DAY, formatInstant } from '../../../core/text/times.js';
import type { ShownAxis } from '../../wording/shown-axis.js';
import { clockTicks, dateTicks, linearTicks, logTicks, wholeTicks } from './ticks.js';
import type { Tick, TickMaker } from './ticks.js';

export type Range = [min: number, max: number];
type AxisKind = 'linear' | 'whole' | 'log' | 'date' | 'clock';

export interface Axis {
  title: string;
  kind: AxisKind;
  /** The values at its start and its end. */
  ends: Range;
  /** Where a value lies: 0 at the start of the axis, 1 at its end. */
  at(value: number): number;
  ticks(count: number): Tick[];
}

const TICKS: Record<AxisKind, TickMaker> = {
  linear: linearTicks,
  whole: wholeTicks,
  log: logTicks,
  date: dateTicks,
  clock: clockTicks,
};

/** Doubles cannot hold round steps within a range that is narrower than this. */
const MIN_WIDTH = { absolute: 1e-300, relative: 1e-13 };
const GREATEST_TICK = Number.MAX_VALUE / 2;

/** An axis over a range, with a margin at both ends given as a share of it. */
export function axisOf(kind: AxisKind, range: Range, title: string, margin = 0.03): Axis {
  // Quartering keeps the length of the axis finite for any finite ends.
  const forth = kind === 'log' ? Math.log : (value: number) => value / 4;
  const back = kind === 'log' ? Math.exp : (value: number) => value * 4;
  const [low, high] = [forth(range[0]), forth(range[1])];
  const least = Math.max(MIN_WIDTH.absolute, MIN_WIDTH.relative * Math.abs(low));
  const aroundOneValue = kind === 'date' ? DAY : Math.max(least, Math.abs(low || 1) / 10);
  const room = high - low > least ? margin * (high - low) : high > low ? least : aroundOneValue;
  const [start, end] = [low - room, high + room];
  const tickEnd = (position: number): number =>
    Math.max(
      kind === 'log' ? Number.MIN_VALUE : -GREATEST_TICK,
      Math.min(GREATEST_TICK, back(position)),
    );
  return {
    title: kind === 'log' ? `${title}, log scale` : title,
    kind,
    ends: [tickEnd(start), tickEnd(end)],
    at: (value) =>
      kind === 'log' && value <= 0 ? -Infinity : (forth(value) - start) / (end - start),
    ticks: (count) =>
      tickEnd(end) > tickEnd(start) ? TICKS[kind](tickEnd(start), tickEnd(end), count) : [],
  };
}

/** The range that a column's plots show. It leaves out far outliers, which would squash the rest. */
function shownRange({ closeUp, stats }: ColumnProfile): Range {
  const { min = 0, max = 0 } = stats ?? {};
  if (!closeUp) return [min, max];
  return [Math.max(min, closeUp.edges[0]), Math.min(max, closeUp.edges[closeUp.edges.length - 1])];
}

/** The shown range, extended into the tails up to the first large gap. */
export function rangeWithTails(column: ColumnProfile): Range {
  let [min, max] = shownRange(column);
  if (column.closeUp?.scale === 'log') return [min, max];
  const values = column.quantiles?.values ?? [];
  for (const value of values) if (value > max && value - max <= (max - min) / 2) max = value;
  for (const value of values.toReversed()) {
    if (value < min && min - value <= (max - min) / 2) min = value;
  }
  return [min, max];
}

/** Ticks of days and hours name no year, so the title does. */
function dateTitle(label: string, [min, max]: Range): string {
  if (max - min > 180 * DAY) return label;
  const part = (instant: number): string =>
    formatInstant(instant, 'day').slice(0, max - min < 2 * DAY ? undefined : -6);
  return `${label}, ${[...new Set([part(min), part(max)])].join(' to ')}`;
}

export function columnAxis(column: ColumnProfile, range = shownRange(column)): Axis {
  if (column.type === 'datetime') return axisOf('date', range, dateTitle(labelOf(column), range));
  if (column.type === 'time') return axisOf('clock', range, column.name);
  const isLog = column.closeUp?.scale === 'log' && range[0] > 0;
  return axisOf(
    isLog ? 'log' : column.type === 'integer' ? 'whole' : 'linear',
    range,
    labelOf(column),
  );
}

/** The axis that the table's rows follow. */
export function tableAxis({ scale, label }: ShownAxis, range: Range): Axis {
  return axisOf(scale, range, scale === 'date' ? dateTitle(label, range) : label, 0.01);
}

export function rangeOf(...lists: ArrayLike<number>[]): Range {
  let [min, max] = [Infinity, -Infinity];
  for (const list of lists) {
    for (let i = 0; i < list.length; i++) {
      if (list[i] < min) min = list[i];
      if (list[i] > max) max = list[i];
    }
  }
  return [min, max];
}
