// The result of converting a column: counts and summary statistics that can be merged across parts.
import type { InspectedColumn } from '../../core/profile/inspection.js';
import { FREE, RESULTS } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { sumBy } from '../../stats/arrays/reductions.js';
import { extremesInMemory, mergeExtremes, type Extremes } from './extremes.js';

/** 128 KB of doubles, which stay in the processor's cache for both passes. */
const CHUNK_VALUES = 1 << 14;

export interface ValueSummary {
  count: number;
  min: number;
  max: number;
  mean: number;
  /** The population standard deviation. */
  spread: number;
}

/** One spelling of a number that was taken as missing. */
export interface SentinelCount {
  text: string;
  value: number;
  count: number;
}

export interface ConversionResult {
  missing: number;
  invalid: number;
  /** Values that are not written as whole numbers. */
  fractional: number;
  /** Texts that a spreadsheet would run. */
  formulas: number;
  /** Null without values. */
  summary: ValueSummary | null;
  /** Of a column of numbers only. */
  extremes: Extremes;
  /** In the order in which they first occur. */
  sentinels: SentinelCount[];
  /** Results such as `<0.05`, and the greatest of their limits, or 0. */
  censored: { below: number; above: number; greatestLimit: number };
  /** Rows whose local time occurs twice, with the seconds between the two. */
  repeatedTimes: [row: number, seconds: number][];
}

function summariseChunk(values: Float64Array, extremes?: Extremes[]): ValueSummary | null {
  const kernels = loadKernels();
  const end = FREE + 16 * Math.ceil(values.length / 2);
  const results = (): Float64Array => kernels.doubles.subarray(RESULTS / 8);
  kernels.doubles[FREE / 8 + values.length] = NaN;
  kernels.doubles.set(values, FREE / 8);
  const count = kernels.call.findExtent(FREE, end, 1 / values.length);
  const [min, max, shares] = results();
  if (count === 0) return null;
  extremes?.push(extremesInMemory(end, min, max));
  if (min === max) return { count, min, max, mean: min, spread: 0 };

  // In units of the range, squares neither overflow nor underflow.
  const centre = shares * (values.length / count);
  const scale = 2 ** Math.max(-1000, Math.floor(Math.log2(max / 2 - min / 2)));
  kernels.call.sumDeviations(FREE, end, centre, 1 / scale);
  const [shift, squares] = results();
  const spread = scale * Math.sqrt(Math.max(0, squares / count - (shift / count) ** 2));
  return { count, min, max, mean: centre + (scale * shift) / count, spread };
}

/** Summarises the finite values. If given, `extremes` receives those of each chunk. */
export function summarise(values: Float64Array, extremes?: Extremes[]): ValueSummary | null {
  let summary: ValueSummary | null = null;
  for (let from = 0; from < values.length; from += CHUNK_VALUES) {
    const chunk = values.subarray(from, from + CHUNK_VALUES);
    summary = mergeSummaries(summary, summariseChunk(chunk, extremes));
  }
  return summary;
}

export function mergeSummaries(
  a: ValueSummary | null,
  b: ValueSummary | null,
): ValueSummary | null {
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

export function mergeConversionResults(
  parts: ConversionResult[],
  firstRows: number[],
): ConversionResult {
  const sentinels = new Map<string, SentinelCount>();
  for (const { text, value, count } of parts.flatMap((part) => part.sentinels)) {
    sentinels.set(text, { text, value, count: count + (sentinels.get(text)?.count ?? 0) });
  }
  return {
    missing: sumBy(parts, (part) => part.missing),
    invalid: sumBy(parts, (part) => part.invalid),
    fractional: sumBy(parts, (part) => part.fractional),
    formulas: sumBy(parts, (part) => part.formulas),
    summary: parts.map((part) => part.summary).reduce(mergeSummaries, null),
    extremes: mergeExtremes(parts.map((part) => part.extremes)),
    sentinels: [...sentinels.values()],
    censored: {
      below: sumBy(parts, (part) => part.censored.below),
      above: sumBy(parts, (part) => part.censored.above),
      greatestLimit: parts.reduce((limit, part) => Math.max(limit, part.censored.greatestLimit), 0),
    },
    repeatedTimes: parts.flatMap((part, index) =>
      part.repeatedTimes.map(([row, seconds]): [number, number] => [
        firstRows[index] + row,
        seconds,
      ]),
    ),
  };
}

export function statsOfSummary(summary: ValueSummary | null): InspectedColumn['stats'] {
  if (!summary) return null;
  const { count, min, max, mean, spread } = summary;
  return { min, max, mean, sd: count > 1 ? spread * Math.sqrt(count / (count - 1)) : null };
}
