// Parses dates and times in any built-in format. A cell's numbers are collected, and the rest of it
// selects a cached shape that says which number is which field. The formats are listed in
// date-layout.ts; the user's own are parsed in strftime.ts.
import { SPACE } from '../../../core/bytes/bytes.js';
import {
  BUDDHIST_ERA,
  clockSeconds,
  compactSeconds,
  DAY,
  daysOf,
  fullYear,
  isLikelyYear,
  isYearOfMonths,
} from './calendar.js';
import { mayBeginDate } from './date-initials.js';
import type { DateLayout, DateOrder, DateReading } from './date-layout.js';
import { collectNumbers, MAX_BYTES } from './date-numbers.js';
import { noteStart, REMARK_DIRECTIVE, zoneRemarkStart } from './date-remark.js';
import { shapeOf, type DateShape } from './date-shape.js';
import { readFinancialYear, readPeriod } from './parse-period.js';
import { zoneIn } from './stated-zone.js';

/** Bounds the cache when a column of codes has endless shapes. Dates have a few for each month. */
const MAX_SHAPES = 8192;
/** The years 2011 to 2050 of the Republic of China, which are written without their era. */
const TAIWAN = { era: 1911, first: 100, last: 139 };
/** A longer time from `06:00` to `-11:00` is more likely an offset than an interval. */
const MAX_SPAN_SECONDS = 4 * 3600;

type Kind = 'date' | 'time' | undefined;

const shapes = new Map<number, DateShape | null>();

/** The parser and its last result. One object is reused for all cells, to avoid allocation. */
export class DateCell {
  /** As for strftime, with `%1`, `%2` and `%3` where the order is ambiguous. */
  format = '';
  /** The mark between three numbers whose order only the column can tell; else empty. */
  separator = '';
  /** Seconds since midnight, or the whole of a duration. */
  clock = 0.5; // A fraction makes V8 store the field as a double from the start.
  /** Seconds ahead of UTC; NaN if the cell names no zone. */
  offset = NaN;
  /** Dotted, unpadded and with a short year, as `1.2.10` is: it may well be a version. */
  versionLike = false;
  /** The year as it is written, if that has two digits or four; else -1. */
  writtenYear = -1;
  /** The year is one of the Republic of China, although the cell does not say so. */
  assumesEra = false;
  /** It has the shape of `2001-02` or `2025-03-14 06:00-07:00`. */
  maySpan = false;
  /** The year or the second at which that span ends; -1 if its numbers make none. */
  spanEnd = -1;
  /** A note follows the date, and is no part of its value. */
  hasNote = false;
  private day = 0.5;
  private spanClock = 0.5;
  private shape: DateShape | null = null;
  private readonly values = new Float64Array(MAX_BYTES);
  private lastKey = -1;
  private lastShape: DateShape | null = null;

  /** Days since 1970 if the day, month and year come in this order; NaN if there is no such day. */
  daysIn(order: DateOrder, reading?: DateReading): number {
    const { shape, values } = this;
    if (!shape) return this.day;
    if (this.separator === '') return reading ? this.dayOf(shape, reading) : this.day;
    const { at, widths } = shape.layout;
    const a = values[at.first];
    const b = values[at.second];
    const c = values[at.third];
    if (order === 'ymd')
      return widths[at.third] === 2 && widths[at.first] === 2 ? daysOf(fullYear(a), b, c) : NaN;
    const year = yearOf(c, widths[at.third], reading);
    return order === 'dmy' ? daysOf(year, b, a) : daysOf(year, a, b);
  }

  /** The seconds since 1970 that the cell's clock shows; NaN if there is no such day or time. */
  wallTimeBy(reading: DateReading): number {
    const { order, spans, buddhist, firstYear } = reading;
    if (spans && this.spanEnd >= 0 && this.shape?.layout.at.hour === -1)
      return daysOf(this.writtenYear, 1, 1) * DAY;
    const day = this.daysIn(order, buddhist || firstYear ? reading : undefined);
    return day * DAY + (spans && this.spanEnd >= 0 ? this.spanClock : this.clock);
  }

  offsetBy({ spans }: DateReading): number {
    return spans && this.spanEnd >= 0 ? NaN : this.offset;
  }

  /** The seconds since midnight of `18.00.00`, which has the shape of a date; else NaN. */
  get dottedClock(): number {
    const { shape, values } = this;
    if (this.separator !== '.' || !shape) return NaN;
    const { widths } = shape.layout;
    const fits = widths.length === 3 && widths[1] === 2 && widths[2] === 2;
    return fits ? clockSeconds(values[0], values[1], values[2]) : NaN;
  }

  /** Stores the result of parsing a period, or with one of the user's formats. */
  set(format: string, day: number, clock: number, offset: number): void {
    this.begin(null, format);
    this.day = day;
    this.clock = clock;
    this.offset = offset;
  }

  /** Whether the cell has the shape of a date or a time. Its day or clock may still be NaN. */
  read(bytes: Buffer, start: number, end: number): Kind {
    if (!mayBeginDate(bytes, start, end)) return this.readPeriod(bytes, start, end);
    const kind = this.readLayout(bytes, start, end) ?? this.readPeriod(bytes, start, end);
    if (kind) return kind;
    const remark = zoneRemarkStart(bytes, start, end);
    const isDate =
      remark >= 0
        ? this.readLayout(bytes, start, remark) === 'date'
        : this.readWithNote(bytes, start, end);
    if (!isDate) return undefined;
    if (!this.format.endsWith(REMARK_DIRECTIVE)) this.format += REMARK_DIRECTIVE;
    return 'date';
  }

  private readWithNote(bytes: Buffer, start: number, end: number): boolean {
    const note = noteStart(bytes, start, end);
    if (note < 0) return false;
    const last = bytes[note - 1] === SPACE ? note - 1 : note;
    const kind = this.readLayout(bytes, start, last) ?? this.readPeriod(bytes, start, last);
    // `1.2.10 (beta)` is a version.
    if (kind !== 'date' || this.versionLike) return false;
    const hasClock = this.shape !== null && this.shape.layout.at.hour >= 0;
    const offset = hasClock ? (zoneIn(bytes.toString('utf8', note, end))?.offset ?? NaN) : NaN;
    this.hasNote = Number.isNaN(offset);
    if (Number.isNaN(this.offset)) this.offset = offset;
    return true;
  }

  private readPeriod(bytes: Buffer, start: number, end: number): Kind {
    const period = readPeriod(bytes, start, end) ?? readFinancialYear(bytes, start, end);
    if (period) this.set(period.format, period.day, 0, NaN);
    return period && 'date';
  }

  private begin(shape: DateShape | null, format: string): void {
    this.shape = shape;
    this.format = format;
    this.separator = shape ? shape.layout.separator : '';
    this.versionLike = this.assumesEra = this.maySpan = this.hasNote = false;
    this.writtenYear = this.spanEnd = -1;
  }

  private readLayout(bytes: Buffer, start: number, end: number): Kind {
    const key = collectNumbers(bytes, start, end, this.values);
    if (key < 0) return undefined;
    if (key !== this.lastKey) {
      let shape = shapes.get(key);
      if (shape === undefined) {
        if (shapes.size >= MAX_SHAPES) shapes.clear();
        shapes.set(key, (shape = shapeOf(bytes.toString('utf8', start, end)) ?? null));
      }
      this.lastKey = key;
      this.lastShape = shape;
    }
    const shape = this.lastShape;
    if (!shape) return undefined;
    const { kind, isLoose } = shape.layout;
    this.begin(shape, shape.format);
    if (kind === 'time') this.readDuration(shape);
    else this.readMoment(shape);
    return isLoose && !this.isLikely() ? undefined : kind;
  }

  private isLikely(): boolean {
    const exists = !Number.isNaN(this.daysIn('dmy')) || !Number.isNaN(this.daysIn('mdy'));
    const hasLikelyYear = this.writtenYear < 100 || isYearOfMonths(this.writtenYear);
    const at = this.shape?.layout.at;
    const endsLater = !at || at.end < 0 || this.endsLater(at.compactDate, at.end);
    return exists && hasLikelyYear && endsLater && !Number.isNaN(this.clock);
  }

  private endsLater(start: number, end: number): boolean {
    const { values } = this;
    return values[end] >= values[start] && !Number.isNaN(compactSeconds(values[end]));
  }

  private field(number: number): number {
    return number < 0 ? 0 : this.values[number];
  }

  private fraction({ at, widths }: DateLayout): number {
    return at.fraction < 0 ? 0 : this.values[at.fraction] / 10 ** widths[at.fraction];
  }

  private readClock({ layout, half }: DateShape): number {
    const { at, widths } = layout;
    if (at.compactTime >= 0) {
      const digits = this.values[at.compactTime] * (widths[at.compactTime] === 4 ? 100 : 1);
      const whole = clockSeconds(
        Math.floor(digits / 1e4),
        Math.floor(digits / 100) % 100,
        digits % 100,
      );
      return whole + this.fraction(layout);
    }
    if (at.compactDate >= 0 && widths[at.compactDate] > 8) {
      const digits = this.values[at.compactDate] * 10 ** (14 - widths[at.compactDate]);
      const pair = (place: number): number => Math.floor(digits / place) % 100;
      return clockSeconds(pair(1e4), pair(100) + this.field(at.minute), pair(1));
    }
    let hour = this.field(at.hour);
    if (half >= 0) hour = hour <= 12 ? (hour % 12) + half : half > 0 ? hour : NaN;
    return clockSeconds(
      hour,
      this.field(at.minute),
      this.field(at.seconds) + this.fraction(layout),
    );
  }

  private readDuration(shape: DateShape): void {
    const { layout } = shape;
    const { at, sign } = layout;
    const [minute, second] = [this.field(at.minute), this.field(at.seconds)];
    if (shape.half >= 0) this.clock = this.readClock(shape);
    else if (second >= 60 || (minute >= 60 && at.hour >= 0)) this.clock = NaN;
    else {
      const clock = this.field(at.hour) * 3600 + minute * 60 + second + this.fraction(layout);
      // In `-1 days, 23:00:00`, as Python writes it, the sign belongs to the days alone.
      this.clock = at.days < 0 ? sign * clock + 0 : sign * this.values[at.days] * DAY + clock;
    }
  }

  private readMoment(shape: DateShape): void {
    const { at, widths, separator, maySpan } = shape.layout;
    const year = Math.max(at.year, at.third);
    if (year >= 0) this.writtenYear = this.values[year];
    this.clock = this.readClock(shape);
    if (maySpan) this.readSpan(shape.layout);
    this.offset = Number.isNaN(shape.zone) && at.offset < 0 ? NaN : this.readOffset(shape);
    if (separator === '') this.day = this.dayOf(shape);
    else if (separator === '.' && at.hour < 0 && widths[at.third] === 2)
      this.versionLike = widths[at.first] === 1 || widths[at.second] === 1;
    if (shape.hasEraLetter) this.versionLike = at.hour < 0 && this.field(at.day) <= 12;
    this.assumesEra = at.eraYear >= 0 && Number.isNaN(shape.era);
  }

  private dayOf(
    { layout, month: named, era, yearsBack }: DateShape,
    reading?: DateReading,
  ): number {
    const { at, widths } = layout;
    const { values } = this;
    if (at.compactDate >= 0) {
      const digits = Math.floor(values[at.compactDate] / 10 ** (widths[at.compactDate] - 8));
      const year = Math.floor(digits / 1e4);
      return isLikelyYear(year) ? daysOf(year, Math.floor(digits / 100) % 100, digits % 100) : NaN;
    }
    const year =
      at.year >= 0
        ? yearOf(values[at.year], widths[at.year], reading) - yearsBack
        : yearInEra(at.eraYear >= 0 ? values[at.eraYear] : 1, era);
    if (at.dayOfYear >= 0) {
      const day = daysOf(year, 1, 1) + values[at.dayOfYear] - 1;
      return values[at.dayOfYear] >= 1 && day < daysOf(year + 1, 1, 1) ? day : NaN;
    }
    const day = at.day >= 0 ? values[at.day] : isYearOfMonths(year) ? 1 : 0;
    return daysOf(year, at.month >= 0 ? values[at.month] : named || 1, day);
  }

  private readSpan({ at }: DateLayout): void {
    this.maySpan = true;
    this.spanClock = this.clock;
    if (at.hour < 0) {
      const next = this.writtenYear + 1;
      if (isLikelyYear(next) && next % 100 === this.values[at.month]) this.spanEnd = next;
      return;
    }
    const end = clockSeconds(this.values[at.offset], this.values[at.offsetMinutes], 0);
    const length = (end - this.clock + DAY) % DAY;
    if (length > 0 && length <= MAX_SPAN_SECONDS) this.spanEnd = end;
  }

  private readOffset({ layout: { at, widths, sign }, zone }: DateShape): number {
    const written = this.field(at.offset);
    const compact = at.offset >= 0 && widths[at.offset] === 4;
    const hours = compact ? Math.floor(written / 100) : written;
    const minutes = compact ? written % 100 : this.field(at.offsetMinutes);
    if (hours > 14 || minutes > 59) this.clock = NaN;
    // In `CET +0100` the offset repeats what the name says.
    const named = compact || at.offsetMinutes >= 0 ? 0 : zone || 0;
    return named * 3600 + sign * (hours * 3600 + minutes * 60);
  }
}

function yearOf(written: number, digits: number, reading: DateReading | undefined): number {
  if (digits === 2) return fullYear(written, reading?.firstYear);
  return reading?.buddhist && !isLikelyYear(written) ? written + BUDDHIST_ERA : written;
}

/** 0 if there is no such year. */
function yearInEra(year: number, era: number): number {
  if (!Number.isNaN(era)) return year > 0 ? year + era : 0;
  return year >= TAIWAN.first && year <= TAIWAN.last ? year + TAIWAN.era : 0;
}
