import { radixSort } from '../../../stats/arrays/radix-sort.js';
import { endOfStretch, quantile, tiesOf } from '../../../stats/arrays/sorted.js';
import { risesAndFalls } from '../../../stats/series/series.js';
import { rowBuffer } from '../../../store/row-buffers.js';
import { dependenceOf, greaterOf } from './dependence.js';
import type { Dependence, NumberSketch } from './sketch.js';
import { presentValues } from '../../../stats/arrays/present-values.js';

type Points = Pick<NumberSketch, 'values' | 'counts'>;

function everyValue(sorted: Float64Array): Points {
  const points: Points = { values: [], counts: [] };
  for (let start = 0, end: number; start < sorted.length; start = end) {
    end = endOfStretch(sorted, start, sorted[start]);
    points.values.push(sorted[start]);
    points.counts.push(end - start);
  }
  return points;
}

/** Splits the values into equal parts, and takes the middle value of each. */
function evenQuantiles(sorted: Float64Array, stretches: number): Points {
  const { values, counts }: Points = { values: [], counts: [] };
  const edge = (stretch: number): number => Math.floor((stretch * sorted.length) / stretches);
  for (let stretch = 0; stretch < stretches; stretch++) {
    const [value, count] = [sorted[edge(stretch + 0.5)], edge(stretch + 1) - edge(stretch)];
    if (value === values.at(-1)) counts[counts.length - 1] += count;
    else counts[values.push(value) - 1] = count;
  }
  return { values, counts };
}

/** Pearson's correlation of the scores with their positions. */
function trendOf(scores: Float64Array): number {
  const { length } = scores;
  let [sum, squares, products] = [0, 0, 0];
  for (let i = 0; i < length; i++) {
    sum += scores[i];
    squares += scores[i] * scores[i];
    products += scores[i] * (i - (length - 1) / 2);
  }
  const spread = Math.sqrt(((squares - (sum * sum) / length) * (length ** 3 - length)) / 12);
  return spread > 0 ? products / spread : 0;
}

/** Winsorized distances from the median: robust like ranks, but cheaper. */
class Scorer {
  private readonly median: number;
  private readonly reach: number;

  constructor(
    private readonly values: Float64Array,
    sorted: Float64Array,
  ) {
    this.median = quantile(sorted, 0.5);
    const reach = Math.max(
      quantile(sorted, 0.9) - this.median,
      this.median - quantile(sorted, 0.1),
    );
    this.reach = Math.min(Number.MAX_VALUE, reach) || Number.MIN_VALUE;
  }

  /** With `sizes`, absolute scores. They are centred within the row groups that end at `ends`. */
  scores(sizes: boolean, ends: number[]): Float64Array {
    const { values, median, reach } = this;
    const scores = rowBuffer(2, values.length);
    let [row, count] = [0, 0];
    for (const end of ends) {
      const first = count;
      let sum = 0;
      for (; row < end; row++) {
        const score = Math.max(-1, Math.min(1, (values[row] - median) / reach));
        if (score === score) sum += scores[count++] = sizes ? Math.abs(score) : score;
      }
      if (ends.length > 1) for (let i = first; i < count; i++) scores[i] -= sum / (count - first);
    }
    return scores.subarray(0, count);
  }

  /** The serial dependence of the level or of the spread, whichever is greater. */
  dependence(ends: number[]): Dependence {
    return greaterOf(dependenceOf(this.scores(false, ends)), dependenceOf(this.scores(true, ends)));
  }
}

/** `values` has one entry a row, NaN where there is none. Row buffers 1 and 2 are overwritten. */
export function sketchNumbers(
  values: Float64Array,
  maxPoints: number,
  groupEnds?: number[],
): NumberSketch | undefined {
  const present = presentValues(values, rowBuffer(1, values.length));
  if (present.length === 0) return undefined;
  const sorted = radixSort(present);
  const { distinct } = tiesOf(sorted);
  const scorer = new Scorer(values, sorted);
  return {
    ...(distinct <= maxPoints ? everyValue(sorted) : evenQuantiles(sorted, maxPoints)),
    min: sorted[0],
    max: sorted[sorted.length - 1],
    distinct,
    ...risesAndFalls(values),
    trend: trendOf(scorer.scores(false, [values.length])),
    dependence: scorer.dependence([values.length]),
    withinGroups: groupEnds && scorer.dependence(groupEnds),
  };
}
