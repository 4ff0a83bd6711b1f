import type { Stats } from '../profile/analysis.js';
import type { ColumnProfile } from '../profile/profile.js';
import { digitsFor, formatNumber, UNDEFINED } from './numbers.js';
import { formatClock, formatInstant, formatSpan, resolutionOf } from './times.js';

type Format = (value: number | null | undefined) => string;

export interface ColumnFormat {
  /** A point on the column's scale, such as its mean. */
  value: Format;
  /** A distance on that scale, such as its standard deviation. */
  spread: Format;
}

function orUndefined(format: (value: number) => string): Format {
  return (value) => (value === null || value === undefined ? UNDEFINED : format(value));
}

type Figures = Pick<Stats, 'min' | 'max'> & Partial<Pick<Stats, 'median' | 'iqr' | 'distinct'>>;
type Described = Pick<ColumnProfile, 'type' | 'quantiles'> & { stats?: Figures | null };

/** Shows a column's figures as dates, times, or numbers with enough digits to tell them apart. */
export function formatOf({ type, stats, quantiles }: Described): ColumnFormat {
  if (type === 'datetime') {
    const ends = stats ? [stats.min, stats.max] : [];
    // Quantiles may lie between two values: a time of day counts only if most of them have one.
    const inner = quantiles?.values ?? [];
    const midnights = inner.filter((instant) => resolutionOf([instant]) === 'day').length;
    const atEnds = resolutionOf(ends);
    const hasTimes = (stats?.distinct ?? 0) > ((stats?.max ?? 0) - (stats?.min ?? 0)) / 86_400 + 1;
    const resolution = atEnds === 'day' && hasTimes && midnights < inner.length ? 'minute' : atEnds;
    return {
      value: orUndefined((instant) => formatInstant(instant, resolution)),
      spread: orUndefined(formatSpan),
    };
  }
  if (type === 'time') {
    const whole = Number.isInteger(stats?.min) && Number.isInteger(stats?.max);
    return {
      value: orUndefined((seconds) => formatClock(whole ? Math.round(seconds) : seconds)),
      spread: orUndefined(formatSpan),
    };
  }
  const digits = stats
    ? digitsFor(stats.median ?? stats.max, stats.iqr || stats.max - stats.min)
    : 4;
  return { value: (value) => formatNumber(value, digits), spread: (value) => formatNumber(value) };
}

/** The unit in which a column's values are shown. */
function unitOf({ type, unit }: ColumnProfile): string | null {
  if (type === 'datetime') return 'UTC';
  return type === 'time' ? null : unit;
}

/** A column's name with its unit, unless the name already ends in it. */
export function labelOf(column: ColumnProfile): string {
  const unit = unitOf(column);
  const named = [`(${unit})`, `[${unit}]`, `, ${unit} (`].some((part) =>
    column.name.includes(part),
  );
  return unit === null || named ? column.name : `${column.name} (${unit})`;
}

/** Users' text on one line, without characters that steer a terminal or the writing direction. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
}

/** Cuts text between characters, and marks the cut. */
export function shortened(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, '')}…`;
}
