// What a column's dates show together, beyond their counts: how they follow each other, and which
// years they have. Like the counts, it is the same however a file is split.
import type { DateOrder } from '../cells/dates/date-layout.js';
import type { DateCell } from '../cells/dates/parse-date.js';

/** Dates of ambiguous order that follow each other and have the same day. */
export interface DayRun extends Record<DateOrder, number> {
  firstClock: number;
  lastClock: number;
}

export interface DateEvidence {
  /** The first runs of the column. If there are MAX_RUNS, the last may be incomplete. */
  runs: DayRun[];
  /** The years that are written with two digits. */
  shortYears: number[];
  /** Some of the different ends of spans such as `2001-02`. */
  spanEnds: number[];
}

/** A year has only 144 days that can be read either way, so these reach into a second one. */
export const MAX_RUNS = 200;
/** A zone has two offsets, so a third end shows that they are no offsets. */
export const ENOUGH_SPAN_ENDS = 3;

function isSameDay(run: DayRun | undefined, dmy: number, mdy: number, ymd: number): run is DayRun {
  return !!run && Object.is(run.dmy, dmy) && Object.is(run.mdy, mdy) && Object.is(run.ymd, ymd);
}

export class DateEvidenceCollector {
  private readonly runs: DayRun[] = [];
  private readonly shortYears = new Set<number>();
  private readonly spanEnds = new Set<number>();
  private lastYear = -1;

  addSpanEnd(end: number): void {
    if (this.spanEnds.size < ENOUGH_SPAN_ENDS) this.spanEnds.add(end);
  }

  /** Takes a date that exists, with its day in each order. */
  add({ separator, clock, writtenYear }: DateCell, dmy: number, mdy: number, ymd: number): void {
    if (writtenYear !== this.lastYear && writtenYear >= 0 && writtenYear < 100)
      this.shortYears.add((this.lastYear = writtenYear));
    const { runs } = this;
    if (separator === '' || runs.length === MAX_RUNS) return;
    const last = runs.at(-1);
    if (isSameDay(last, dmy, mdy, ymd)) last.lastClock = clock;
    else runs.push({ dmy, mdy, ymd, firstClock: clock, lastClock: clock });
  }

  finish(): DateEvidence {
    return { runs: this.runs, shortYears: [...this.shortYears], spanEnds: [...this.spanEnds] };
  }
}

export function mergeDateEvidence(parts: DateEvidence[]): DateEvidence {
  const runs: DayRun[] = [];
  for (const run of parts.flatMap((part) => part.runs)) {
    if (runs.length === MAX_RUNS) break;
    const last = runs.at(-1);
    if (isSameDay(last, run.dmy, run.mdy, run.ymd)) last.lastClock = run.lastClock;
    else runs.push({ ...run });
  }
  return {
    runs,
    shortYears: [...new Set(parts.flatMap((part) => part.shortYears))],
    spanEnds: [...new Set(parts.flatMap((part) => part.spanEnds))],
  };
}
