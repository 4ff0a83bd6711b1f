// Changes to a column that need all of its rows in order: filling missing values, and telling apart
// the two occurrences of the hour that repeats when daylight saving ends.
import type { FileSettings } from '@csvmill/settings';
import { summarise, type ConversionResult } from '../convert/conversion-result.js';
import type { Conversion } from '../plan/conversion.js';

export interface Amendment {
  /** The value that fills missing cells. */
  fill?: number;
  /** For filling with the previous value: the last value before each part. */
  carries?: (number | null)[];
  /** Rows in the second pass through a repeated hour, and the seconds to add. */
  shifts?: [row: number, seconds: number][];
}

export function needsAmending(
  conversion: Conversion,
  result: ConversionResult,
  settings: FileSettings,
): boolean {
  const fills = conversion.kind === 'number' && settings.missing !== 'keep' && result.missing > 0;
  return fills || result.repeatedTimes.length > 0;
}

type Repeats = ConversionResult['repeatedTimes'];

/** The repeated times in runs that no other time interrupts. */
function runsOf(repeated: Repeats, values: Float64Array): Repeats[] {
  const runs: Repeats[] = [];
  let before = -1;
  for (const entry of repeated) {
    const [row, seconds] = entry;
    const continues =
      before >= 0 &&
      Math.abs(values[row] - values[before]) < seconds &&
      !values.subarray(before + 1, row).some(Number.isFinite);
    if (continues) runs[runs.length - 1].push(entry);
    else runs.push([entry]);
    before = row;
  }
  return runs;
}

/** The second pass begins where the clock steps back; in hourly data, halfway through equal times. */
function secondPass(run: Repeats, values: Float64Array, newestFirst: boolean): Repeats {
  const ordered = newestFirst ? run.toReversed() : run;
  const times = ordered.map(([row]) => values[row]);
  const stepBack = times.findIndex((time, at) => time < times[at - 1]);
  if (stepBack >= 0) return ordered.slice(stepBack);
  const hourly = times.length % 2 === 0 && times[0] === times.at(-1);
  return hourly ? ordered.slice(times.length / 2) : [];
}

function isNewestFirst(values: Float64Array): boolean {
  let [balance, before] = [0, NaN];
  for (const value of values) {
    if (!Number.isFinite(value)) continue;
    if (value !== before && !Number.isNaN(before)) balance += value > before ? 1 : -1;
    before = value;
  }
  return balance < 0;
}

function median(values: Float64Array): number | undefined {
  const sorted = values.filter(Number.isFinite).sort();
  const middle = (sorted.length - 1) / 2;
  return sorted.length > 0
    ? sorted[Math.floor(middle)] / 2 + sorted[Math.ceil(middle)] / 2
    : undefined;
}

function carriesOf(values: Float64Array, firstRows: number[]): (number | null)[] {
  let carry: number | null = null;
  return firstRows.map((row, part) => {
    const before = values.subarray(firstRows[part - 1] ?? 0, row);
    return (carry = before.findLast(Number.isFinite) ?? carry);
  });
}

export function amendmentOf(
  values: Float64Array,
  result: ConversionResult,
  firstRows: number[],
  settings: FileSettings,
): Amendment {
  if (result.repeatedTimes.length > 0) {
    const newestFirst = isNewestFirst(values);
    const runs = runsOf(result.repeatedTimes, values);
    return { shifts: runs.flatMap((run) => secondPass(run, values, newestFirst)) };
  }
  if (settings.missing === 'previous') return { carries: carriesOf(values, firstRows) };
  if (settings.missing === 'median') return { fill: median(values) };
  return { fill: settings.missing === 'mean' ? summarise(values)?.mean : 0 };
}

/** Amends the values of one part, or of the whole column as part 0, in place. */
export function amend(
  values: Float64Array,
  { fill, carries, shifts }: Amendment,
  part = 0,
  firstRow = 0,
): void {
  for (const [row, seconds] of shifts ?? []) {
    if (row >= firstRow && row < firstRow + values.length) values[row - firstRow] += seconds;
  }
  let filler = fill ?? carries?.[part] ?? NaN;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) values[row] = filler;
    else if (carries && Number.isFinite(values[row])) filler = values[row];
  }
}
