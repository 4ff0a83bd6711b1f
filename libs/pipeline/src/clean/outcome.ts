// What converting a column came to, in a form that adds up over parts.

export interface Summary {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** The population standard deviation. */
  spread: number;
}

export interface Outcome {
  missing: number;
  invalid: number;
  /** Values that are not written as whole numbers. */
  fractional: number;
  /** Texts that a spreadsheet would run. */
  formulas: number;
  /** Null without values. It leaves out `nines`, and so does not depend on what is made of them. */
  summary: Summary | null;
  /** Numbers such as -999 that may stand for "no value", with their counts. */
  nines: [value: number, count: number][];
  /** Rows whose local time occurs twice, with the seconds between the two. */
  repeatedTimes: [row: number, seconds: number][];
}

export function isRunOfNines(value: number): boolean {
  return value <= -99 && /^-9+(\.9+)?$/.test(String(value));
}

function extentOf(values: Float64Array): Record<'count' | 'min' | 'max' | 'centre', number> {
  const share = 1 / values.length;
  let count = 0;
  let min = Infinity;
  let max = -Infinity;
  let sum = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    count++;
    sum += value * share;
    if (value < min) min = value;
    if (value > max) max = value;
  }
  return { count, min, max, centre: sum * (values.length / count) };
}

/** Summarises the finite values, but for those in `except`. */
export function summarise(values: Float64Array, except: number[] = []): Summary | null {
  const kept = except.length > 0 ? values.filter((value) => !except.includes(value)) : values;
  const { count, min, max, centre } = extentOf(kept);
  if (count === 0) return null;
  if (min === max) return { count, min, max, mean: min, spread: 0 };

  // In units of the range, squares neither overflow nor underflow.
  const scale = 2 ** Math.max(-1000, Math.floor(Math.log2(max / 2 - min / 2)));
  const shrink = 1 / scale;
  let shift = 0;
  let squares = 0;
  for (let row = 0; row < kept.length; row++) {
    const deviation = kept[row] * shrink - centre * shrink;
    if (!Number.isFinite(deviation)) continue;
    shift += deviation;
    squares += deviation * deviation;
  }
  const spread = scale * Math.sqrt(Math.max(0, squares / count - (shift / count) ** 2));
  return { count, min, max, mean: centre + (scale * shift) / count, spread };
}

export function mergeSummaries(a: Summary | null, b: Summary | null): Summary | null {
  if (!a || !b) return a ?? b;
  const count = a.count + b.count;
  const [left, right, gap] = [a.count / count, b.count / count, b.mean - a.mean];
  return {
    count,
    min: Math.min(a.min, b.min),
    max: Math.max(a.max, b.max),
    mean: a.mean + gap * right,
    spread: Math.hypot(
      a.spread * Math.sqrt(left),
      b.spread * Math.sqrt(right),
      gap * Math.sqrt(left * right),
    ),
  };
}

/** The summary of all values: those of `summary` and the nines that are no sentinels. */
export function fullSummary({ summary, nines }: Outcome, sentinels: number[]): Summary | null {
  return nines
    .filter(([value]) => !sentinels.includes(value))
    .map(([value, count]): Summary | null => ({
      count,
      min: value,
      max: value,
      mean: value,
      spread: 0,
    }))
    .reduce(mergeSummaries, summary);
}

export function mergeOutcomes(parts: Outcome[], firstRows: number[]): Outcome {
  const sum = (pick: (part: Outcome) => number): number =>
    parts.reduce((total, part) => total + pick(part), 0);
  const nines = new Map<number, number>();
  for (const [value, count] of parts.flatMap((part) => part.nines)) {
    nines.set(value, (nines.get(value) ?? 0) + count);
  }
  return {
    missing: sum((part) => part.missing),
    invalid: sum((part) => part.invalid),
    fractional: sum((part) => part.fractional),
    formulas: sum((part) => part.formulas),
    summary: parts.map((part) => part.summary).reduce(mergeSummaries, null),
    nines: [...nines].sort(([a], [b]) => a - b),
    repeatedTimes: parts.flatMap((part, index) =>
      part.repeatedTimes.map(([row, seconds]): [number, number] => [
        firstRows[index] + row,
        seconds,
      ]),
    ),
  };
}
