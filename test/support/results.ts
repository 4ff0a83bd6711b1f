import { join } from 'node:path';
import { expect } from 'vitest';
import { csvmill } from './command.js';
import { temporaryFolder } from './folder.js';

/** Runs csvmill on a table, given as rows of cells, and returns its results folder. */
export async function resultsOf(
  rows: unknown[][],
  { name = 'table.csv', flags = [] as string[] } = {},
) {
  const quoted = (cell: unknown) =>
    /[",\n]/.test(String(cell)) ? `"${String(cell).replaceAll('"', '""')}"` : cell;
  const text = rows.map((row) => `${row.map(quoted).join(',')}\n`).join('');
  const input = join(temporaryFolder({ [name]: text }), name);
  const { code, stderr } = await csvmill(['run', input, ...flags]);
  expect(code, stderr).toBe(0);
  return `${input}.results`;
}

/** Seeded draws from the uniform and the normal distribution. */
export function draws(seed: number) {
  let state = seed;
  const uniform = () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  return { uniform, normal };
}

/** Hourly readings with a daily season, a trend, groups, gaps, an outlier and many decades. */
export function stationRows(count: number) {
  const { normal } = draws(7);
  const header = ['time', 'site', 'temperature (°C)', 'level', 'load', 'flux', 'spike'];
  const rows = Array.from({ length: count }, (_, i) => {
    const temperature = 15 + 6 * Math.sin((2 * Math.PI * i) / 24) + normal();
    const site = normal() > 0 ? 'north' : 'south';
    const inOutage = i >= count / 2 && i < 0.75 * count;
    return [
      new Date(Date.UTC(2024, 2, 1, i)).toISOString().slice(0, 19),
      site,
      temperature.toFixed(2),
      inOutage ? '' : (i / 20 + normal()).toFixed(2),
      (3 * temperature + (site === 'north' ? 20 : 0) + normal()).toFixed(2),
      Math.exp(5 * normal()).toExponential(3),
      i === 40 ? 1e6 : (50 + normal()).toFixed(2),
    ];
  });
  return [header, ...rows];
}
