// The rows on which correlations are tested. They are evenly spaced within each series, so that the
// sample is itself a series, with the same trend and season.
import type { RowOrder } from '../series/series.js';

/** A shorter series says little about its own memory, so a large table gives fewer series instead. */
const MIN_ROWS_PER_SERIES = 60;

/** About `size` rows at most, and where each of the chosen series stops among them. */
export function sampleSeries(order: RowOrder, size: number): { rows: number[]; ends: number[] } {
  const count = order.series.length;
  const usualLength = order.series[count - 1].end / count;
  const chosen = Math.min(count, Math.ceil(size / Math.min(usualLength, MIN_ROWS_PER_SERIES)));
  const series = Array.from(
    { length: chosen },
    (_, i) => order.series[Math.floor((i * count) / chosen)],
  );
  const stride = Math.ceil(series.reduce((sum, { start, end }) => sum + end - start, 0) / size);
  const rows: number[] = [];
  const ends = series.map(({ start, end }) => {
    for (let place = start; place < end; place += stride) rows.push(order.rows?.[place] ?? place);
    return rows.length;
  });
  return { rows, ends };
}
