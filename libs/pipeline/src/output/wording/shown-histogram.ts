import type { CloseUp } from '../../core/profile/analysis.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { withFields } from '../../core/lists/with-fields.js';

/** The counts as if each bin were as wide as the first: joining may leave the last one narrower. */
export function heightsOf({ edges, counts, scale }: CloseUp): number[] {
  const widthOf = (bin: number): number =>
    scale === 'log' ? Math.log(edges[bin + 1] / edges[bin]) : edges[bin + 1] / 2 - edges[bin] / 2;
  const last = counts.length - 1;
  const stretch = Math.round((100 * widthOf(0)) / widthOf(last)) / 100;
  return stretch > 1 && stretch < Infinity ? counts.with(last, counts[last] * stretch) : counts;
}

/** The histogram to draw: the close-up if there is one, with neighbours joined to `maxBins`. */
export function shownHistogram(column: ColumnProfile, maxBins: number): CloseUp | null {
  const { closeUp, histogram } = column;
  const whole =
    closeUp ??
    (histogram && withFields(histogram, { scale: 'linear' as const, below: 0, above: 0 }));
  if (!whole) return null;
  const joined = Math.ceil(whole.counts.length / maxBins);
  if (joined <= 1) return whole;
  const edges = [whole.edges[0]];
  const counts: number[] = [];
  for (let from = 0; from < whole.counts.length; from += joined) {
    const bins = whole.counts.slice(from, from + joined);
    counts.push(bins.reduce((sum, count) => sum + count));
    edges.push(whole.edges[from + bins.length]);
  }
  return { ...whole, edges, counts };
}
