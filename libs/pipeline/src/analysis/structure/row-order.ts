// The rows of a table in order of its axis, series by series.
import { directionOf, type RowOrder } from '../../stats/series/series.js';
import type { Levels } from './levels.js';

function sortRows(rows: Uint32Array, positions: Float64Array): void {
  let [rises, falls] = [true, true];
  for (let i = 1; i < rows.length && (rises || falls); i++) {
    if (positions[rows[i]] < positions[rows[i - 1]]) rises = false;
    else if (positions[rows[i]] > positions[rows[i - 1]]) falls = false;
  }
  if (rises) return;
  if (falls) rows.reverse();
  else rows.set(Array.from(rows).sort((a, b) => positions[a] - positions[b]));
}

export function rowOrderOf(positions: Float64Array, levels?: Levels): RowOrder {
  if (!levels && directionOf(positions) === 'rising')
    return { rows: null, series: [{ key: [], start: 0, end: positions.length }] };
  const { keys, codes } = levels ?? { keys: [[]], codes: new Uint32Array(positions.length) };
  const counts = new Uint32Array(keys.length);
  for (let row = 0; row < positions.length; row++) {
    if (positions[row] === positions[row]) counts[codes[row]]++;
  }
  let total = 0;
  const series = keys.map((key, code) => ({ key, start: total, end: (total += counts[code]) }));
  const next = Uint32Array.from(series, ({ start }) => start);
  const rows = new Uint32Array(total);
  for (let row = 0; row < positions.length; row++) {
    if (positions[row] === positions[row]) rows[next[codes[row]]++] = row;
  }
  for (const { start, end } of series) sortRows(rows.subarray(start, end), positions);
  return { rows, series: series.filter(({ start, end }) => end > start) };
}
