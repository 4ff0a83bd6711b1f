import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Profile } from '@csvmill/pipeline';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';
import { randomSource } from './support/random.js';

type Cell = string | number;

function csvOf(columns: Record<string, Cell[]>) {
  const cells = Object.values(columns);
  const rows = cells[0].map((_, row) => cells.map((column) => column[row] ?? '').join(','));
  return [Object.keys(columns).join(','), ...rows, ''].join('\n');
}

async function profileOf(columns: Record<string, Cell[]>, ...args: string[]) {
  const folder = temporaryFolder({ 'table.csv': csvOf(columns) });
  const { code, stderr } = await csvmill(['run', 'table.csv', ...args], { cwd: folder });
  expect(code, stderr).toBe(0);
  const text = readFileSync(join(folder, 'table.csv.results/profile.json'), 'utf8');
  return JSON.parse(text) as Profile;
}

const made = <T>(length: number, make: (row: number) => T) =>
  Array.from({ length }, (_, row) => make(row));
const hour = (row: number) => new Date(Date.UTC(2024, 0, 1, row)).toISOString();
const near = (value: number) => expect.closeTo(value, 6);

describe('series', () => {
  it('are the same whether the rows rise, fall or are shuffled', async () => {
    const { normal } = randomSource(1);
    const load = made(241, (row) =>
      row % 50 === 9 ? '' : 9 * Math.sin((row * Math.PI) / 12) + normal(),
    );
    const orders = [
      (row: number) => row,
      (row: number) => 240 - row,
      (row: number) => (row * 77) % 241,
    ];
    const [rising, ...others] = await Promise.all(
      orders.map(async (order) => {
        const rows = made(241, order);
        const { columns } = await profileOf({
          time: rows.map(hour),
          load: rows.map((row) => load[row]),
        });
        const { trend, smoothing, forecast } = columns[1];
        return { trend, smoothing, forecast };
      }),
    );
    expect(rising.forecast).toMatchObject({ period: 24, step: { size: 3600 } });
    expect(others).toEqual([rising, rising]);
  });

  it('take the window that is asked for, and refuse a senseless one', async () => {
    const table = { time: made(30, hour), value: made(30, (row) => row ** 1.5) };
    const { columns } = await profileOf(table, '--window', '6h');
    expect(columns[1].smoothing?.window).toEqual({ size: 21_600, of: 'seconds' });
    const refused = await csvmill(['run', 'table.csv', '--window', '0'], {
      cwd: temporaryFolder(),
    });
    expect(refused).toMatchObject({ code: 2, stderr: expect.stringContaining('a number of rows') });
  });
});

it('does not model or correlate counters, identifiers and constants', async () => {
  const { normal, uniform } = randomSource(2);
  const whole = () => made(40, () => Math.floor(1000 * uniform()));
  const { columns, correlations } = await profileOf({
    n: made(40, (row) => row + (row > 20 ? 3 : 0)),
    customerId: whole(),
    same: made(40, () => 7),
    paid: whole(),
    weight: made(40, normal),
  });
  const reasons = columns.map((column) => column.notModelled);
  expect(reasons).toEqual([
    'a row counter',
    'an identifier',
    'a single value',
    undefined,
    undefined,
  ]);
  expect(correlations?.columns).toEqual(['paid', 'weight']);
});

describe('groupings', () => {
  const table = {
    value: [4, 5, 6, 5.5, 7, 9, 8, 8.5, 6, 6.5, 7.5, 100.5],
    side: [...'lrlrlrlrlrl', ''],
    site: [...made(4, () => 'ab'), ...made(4, () => 'a'), ...made(3, () => 'é'), ''],
    dose: [10, 10, 10, 10, 2, 2, 2, 2, 2, 2, 2, ''],
  };

  it('agree with R’s analysis of variance, best explained first', async () => {
    const { columns } = await profileOf(table);
    expect(columns[0].groupings?.map(({ by }) => by)).toEqual(['site', 'side']);
    expect(columns[0].groupings?.[0]).toMatchObject({
      explained: near(18.00378787879 / (18.00378787879 + 5.54166666667)),
      p: near(0.0030686),
      groups: [
        { level: 'a', count: 4, mean: 8.125, sd: near(0.8539126) },
        { level: 'ab', count: 4, mean: 5.125, sd: near(0.8539126) },
        { level: 'é', count: 3, mean: near(20 / 3), sd: near(0.7637626) },
      ],
    });
  });

  it('follow --group-by, also to a numeric column, and warn of a wrong name', async () => {
    const { columns, warnings } = await profileOf(table, '--group-by', 'dose,sight');
    expect(columns[0].groupings).toMatchObject([
      {
        by: 'dose',
        groups: [
          { level: '2', count: 7 },
          { level: '10', count: 4 },
        ],
      },
    ]);
    expect(warnings).toContainEqual({
      code: 'group-by-ignored',
      message: expect.stringContaining('"sight"'),
    });
  });
});

describe('correlations', () => {
  it('agree with R on the rows that a pair shares, whatever the others hold', async () => {
    // The first set of Anscombe's quartet, with a row more in each column.
    const x = [10, 8, 13, 9, 11, 14, 6, 4, 12, 7, 5, 8.5, ''];
    const y = [8.04, 6.95, 7.58, 8.81, 8.33, 9.96, 7.24, 4.26, 10.84, 4.82, 5.68, '', 7];
    const { correlations } = await profileOf({ x, y, wild: y.with(12, 1e200) });
    expect(correlations?.pairs[0]).toEqual([12, 11, 11]);
    expect(correlations?.pearson[0]).toEqual([1, near(0.8164205), near(0.8164205)]);
    expect(correlations?.spearman[0]).toEqual([1, near(0.8181818), near(0.8181818)]);
  });

  it('average tied ranks, and stop at --max-correlated', async () => {
    const table = { a: [1, 1, 2, 3.5], b: [1, 2.5, 2.5, 4], c: [5, 1, 2.5, 3] };
    const { correlations } = await profileOf(table, '--max-correlated', '2');
    expect(correlations).toMatchObject({
      columns: ['a', 'b'],
      notes: [expect.stringContaining('first 2')],
    });
    expect(correlations?.spearman[0][1]).toEqual(near(3.75 / 4.5));
  });
});

describe('a column beyond --max-modelled', () => {
  const { normal } = randomSource(4);
  const noise = () => made(240, () => normal().toFixed(3));
  const skippedIn = ({ columns }: Profile) => columns.map(({ skipped }) => skipped);

  it('skips only models that no finding rests on', async () => {
    const table = {
      time: made(240, hour),
      first: noise(),
      stepped: made(240, (row) => (normal() + (row > 150 ? 6 : 0)).toFixed(3)),
      daily: made(240, (row) => (normal() + 9 * Math.sin((row * Math.PI) / 12)).toFixed(3)),
      slower: made(240, (row) => (row % 3 ? '' : normal().toFixed(3))),
    };
    const [full, limited] = await Promise.all([
      profileOf(table),
      profileOf(table, '--max-modelled', '1'),
    ]);
    expect(skippedIn(full).filter(Boolean)).toEqual([]);
    expect(skippedIn(limited).slice(1)).toEqual([
      undefined,
      ['fits', 'forecast'],
      ['fits'],
      ['fits'],
    ]);
    expect(limited.columns[1]).toEqual(full.columns[1]);
    expect(limited.findings).toEqual(full.findings);
    const reported = limited.findings?.map(({ column }) => column);
    expect(reported).toEqual(expect.arrayContaining(['stepped', 'daily', 'slower']));
  });

  it('is the same however the columns are grouped into tasks', async () => {
    const table = Object.fromEntries(made(103, (index) => [`c${index}`, noise()]));
    const [whole, cut] = await Promise.all([
      profileOf(table, '--part-bytes', '100000000'),
      profileOf(table, '--part-bytes', '50000'),
    ]);
    expect(cut).toEqual(whole);
    expect(whole.columns[99].fits).not.toEqual([]);
    expect(skippedIn(whole).slice(99, 101)).toEqual([undefined, ['fits', 'smoothing']]);
  });

  it.each([[[]], [['--redact']]])(
    'is named in the report and in its texts, with %j',
    async (args) => {
      const folder = temporaryFolder({ 't.csv': csvOf({ a: noise(), b: noise() }) });
      await csvmill(['run', 't.csv', '--max-modelled', '1', ...args], { cwd: folder });
      const read = (name: string) => readFileSync(join(folder, 't.csv.results', name), 'utf8');
      const sentence = 'Skipped in so wide a table: fitted distributions, moving mean.';
      expect(read('report.html')).toContain('Models skipped');
      expect(read('report.html')).toContain(sentence);
      expect(read('t_Plottable_Fields_Full_Analysis_Results/b_full_analysis.txt')).toContain(
        sentence,
      );
    },
  );
});

it('gives a long table the same models however its columns are grouped into tasks', async () => {
  const { normal, uniform } = randomSource(3);
  const rows = 25_000;
  const level = made(rows, (row) => (row % 2) * 3 + normal());
  const table = {
    time: made(rows, (row) => hour((row * 7919) % rows)),
    side: made(rows, (row) => (row % 2 ? 'left' : 'right')),
    level: level.map((value) => value.toFixed(4)),
    echo: level.map((value) => (uniform() < 0.1 ? '' : Math.exp(value).toFixed(4))),
  };
  const [whole, cut] = await Promise.all([
    profileOf(table),
    profileOf(table, '--part-bytes', '100000'),
  ]);
  expect(cut).toEqual(whole);
  expect(whole.columns[2].fits?.[0]).toMatchObject({ family: 'mixture', sample: 5000 });
  expect(whole.columns[2].groupings).toMatchObject([{ by: 'side', notable: true }]);
  expect(whole.correlations?.spearman[0][1]).toBeCloseTo(1, 4);
  expect(whole.correlations?.notes[0]).toMatch(/sample of 10,000 rows/);
});
