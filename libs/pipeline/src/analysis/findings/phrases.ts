// Names, amounts and positions as they stand in the sentences of findings.
import { WITHHELD_UNIT, type ColumnProfile, type Profile } from '../../core/profile/profile.js';
import type { Axis } from '../../core/profile/structure.js';
import { formatOf, oneLine, shortened } from '../../core/text/column-format.js';
import { counted, digitsFor, formatCount, formatNumber, listed } from '../../core/text/numbers.js';
import {
  DAY,
  formatInstant,
  formatSpan,
  MINUTE,
  unitOfSpan,
  MONTHS,
} from '../../core/text/times.js';
import { bareName } from '@csvmill/feeds/light';

/** More names, or longer ones, make a sentence hard to read. */
const MAX_NAMED = 3;
const MAX_NAME_LENGTH = 48;
const MAX_LIST_LENGTH = 80;
/** In a table that spans more than a week, the day says well enough when something happened. */
const MIN_SPAN_FOR_DATES = 7 * DAY;

/** In quotes if it would otherwise read as a list or a figure. */
export function nameOf({ name }: { name: string }): string {
  const text = shortened(oneLine(name), MAX_NAME_LENGTH);
  return /,| and |^[\d.\s-]*$/.test(text) ? `“${text}”` : text;
}

/** "a, b, c and 4 more columns". */
export function someOf(items: string[], noun = 'columns'): string {
  const fits = (count: number): boolean => items.slice(0, count).join('').length <= MAX_LIST_LENGTH;
  if (items.length <= 2 || (items.length <= MAX_NAMED + 1 && fits(items.length))) {
    return listed(items);
  }
  let count = Math.min(MAX_NAMED, items.length - 2);
  while (count > 1 && !fits(count)) count--;
  return listed([...items.slice(0, count), `${formatCount(items.length - count)} more ${noun}`]);
}

export function namesOf(columns: { name: string }[]): string {
  return someOf([...new Set(columns)].map(nameOf));
}

/** "both series", "all 5 series" or "3 of 24 modelled series". */
export function shareOfSeries(count: number, modelled: number, { structure }: Profile): string {
  const all = modelled === 2 ? 'both' : `all ${formatCount(modelled)}`;
  const share =
    count === modelled && modelled > 1 ? all : `${formatCount(count)} of ${formatCount(modelled)}`;
  return `${share} ${modelled < (structure?.seriesCount ?? 0) ? 'modelled series' : 'series'}`;
}

function withUnit(figure: string, column?: ColumnProfile): string {
  const unit = column?.unit;
  if (!unit || unit === WITHHELD_UNIT || column.type === 'time') return figure;
  return unit === '%' ? `${figure}%` : `${figure} ${oneLine(unit)}`;
}

/** A point on the column's scale. */
export function valueIn(column: ColumnProfile, value: number): string {
  if (column.type === 'time') return formatOf(column).value(value);
  const digits = digitsFor(value, column.stats?.sd ?? Math.abs(value), 3);
  return withUnit(formatNumber(value, digits), column);
}

/** A distance on the column's scale, without its sign. */
export function amountIn(column: ColumnProfile, amount: number): string {
  if (column.type === 'time') return formatSpan(Math.abs(amount));
  const figure = formatNumber(Number(Math.abs(amount).toPrecision(3)), 3);
  return column.unit === '%' ? `${figure} percentage points` : withUnit(figure, column);
}

/** Results of earlier versions have no structure, so their axis is read from their models. */
function axisOf({ structure, columns, rows }: Profile): Axis {
  if (structure) return structure.axis;
  const against = columns.find(({ trend }) => trend?.against)?.trend?.against;
  if (!against) return { kind: 'row', columns: [], start: 1, end: rows, step: 1 };
  const { min = NaN, max = NaN } = columns.find(({ name }) => name === against)?.stats ?? {};
  return { kind: 'time', columns: [against], start: min, end: max, step: null };
}

/** Words for positions and distances on a table's axis. */
export class AxisPhrases {
  readonly axis: Axis;
  private readonly column?: ColumnProfile;

  constructor(private readonly profile: Profile) {
    this.axis = axisOf(profile);
    const { across, columns } = this.axis;
    this.column = across ? undefined : profile.columns.find(({ name }) => name === columns[0]);
  }

  /**
   * "in March 2020", "on 3 March 2020 at 14:00", "at 12 m", "at depth = 12" or "at row 80". A time is
   * given no more finely than `resolution`.
   */
  at(x: number, resolution = 0): string {
    const { kind, start, end } = this.axis;
    const step = resolution > (this.axis.step ?? DAY / 2) ? resolution : this.axis.step;
    if (kind === 'row') return `at row ${formatCount(Math.round(x))}`;
    if (kind === 'number' || this.column?.type === 'time') {
      if (this.column?.type === 'time') return `at ${valueIn(this.column, x)}`;
      const figure = formatNumber(x, digitsFor(x, end - start, 4));
      const position = withUnit(figure, this.column);
      return position === figure ? `at ${this.name()} = ${figure}` : `at ${position}`;
    }
    const unit = [MINUTE, 1].find((length) => resolution >= length);
    const [date, clock] = formatInstant(unit ? unit * Math.round(x / unit) : x).split(' ') as [
      string,
      string?,
    ];
    const [year, month, day] = date.split('-').map(Number);
    if ((step ?? 0) >= 360 * DAY) return `in ${year}`;
    if ((step ?? 0) >= 28 * DAY) return `in ${MONTHS[month - 1]} ${year}`;
    const onDay = `on ${day} ${MONTHS[month - 1]} ${year}`;
    if (step === null ? !clock : step >= DAY) return onDay;
    return `${onDay} at ${clock ?? '00:00'}${this.profile.dialect.timezone === 'UTC' ? '' : ' UTC'}`;
  }

  /** "24 to 28 December 2014", "1931" or "row 80 to row 90". Over many days, without the time of day. */
  stretch(from: number, to: number): string {
    const { kind, start, end } = this.axis;
    const isDated = kind === 'time' && end - start > MIN_SPAN_FOR_DATES;
    const [first, last] = [from, to].map((x) => {
      const position = this.at(x).replace(/^\w+ /, '');
      return isDated ? position.replace(/ at .*/, '') : position;
    });
    if (first === last) return first;
    const [[day], [lastDay, lastClock]] = [first, last].map((text) => text.split(' at '));
    if (kind === 'time' && day === lastDay) return `${first} to ${lastClock}`;
    const words = first.split(' ');
    // The month and the year are said once if both ends have them.
    const shared = words.findIndex((_, i) => last.endsWith(` ${words.slice(i).join(' ')}`));
    return `${shared > 0 ? words.slice(0, shared).join(' ') : first} to ${last}`;
  }

  /** A length along the axis. */
  distance(length: number): string {
    if (this.axis.kind === 'time') return formatSpan(length);
    if (this.axis.kind === 'row') return counted(Math.round(length), 'row');
    return withUnit(formatNumber(length, 3), this.column);
  }

  /** A slope without its sign, such as "0.2 °C a year". */
  rate(column: ColumnProfile, slope: number): string {
    const { kind, start, end } = this.axis;
    if (kind === 'row') return `${amountIn(column, slope)} a row`;
    if (kind === 'number') {
      const unit = withUnit('', this.column).trim() || `unit of ${this.name()}`;
      return `${amountIn(column, slope)} per ${unit}`;
    }
    // Redaction withholds the ends of the axis, but not its step.
    const span = end > start ? end - start : (this.axis.step ?? DAY) * this.profile.rows;
    const { name, seconds } = unitOfSpan(span / 2);
    return `${amountIn(column, slope * seconds)} ${name === 'hour' ? 'an' : 'a'} ${name}`;
  }

  /** "over time", "with depth" or "down the rows". */
  along(): string {
    return { time: 'over time', number: `with ${this.name()}`, row: 'down the rows' }[
      this.axis.kind
    ];
  }

  private name(): string {
    return this.column ? nameOf({ name: bareName(this.column) }) : (this.axis.name ?? 'x');
  }
}
