import { expect, it } from 'vitest';
import type { Profile } from '../../core/profile/profile.js';
import { findingsOf } from './findings.js';

const DAY = 86_400;
const START = Date.UTC(2024, 0, 1) / 1000;

function measure(name: string, more = {}) {
  const counts = { count: 100, missing: 0, invalid: 0 };
  return { name, type: 'number', unit: '°C', purpose: 'measure', ...counts, ...more };
}

function found(columns: object[], more = {}) {
  const axis = { kind: 'time', columns: ['date'], start: START, end: START + 99 * DAY, step: DAY };
  const structure = { axis, series: [], gaps: [], gapCount: 0, seriesCount: 1 };
  const table = { rows: 100, rejectedRows: 0, warnings: [], dialect: { timezone: 'UTC' } };
  return findingsOf({ ...table, structure, columns, ...more } as unknown as Profile);
}

const rising = (p = 1e-6) => ({ trend: { slope: 0.1 / DAY, p, r2: 0.8 } });
const step = { row: 60, x: START + 60 * DAY, kind: 'level', before: 10, after: 17.5, size: 8 };

it('reports columns with the same trend together, with a unit', () => {
  expect(found([measure('inside', rising()), measure('outside', rising())])).toEqual([
    {
      kind: 'trend',
      column: 'inside',
      message: 'inside rises over time, by about 0.1 °C a day. So does outside, at its own rate.',
    },
  ]);
});

it('reports a step, and not the trend that it explains', () => {
  expect(found([measure('inside', { ...rising(), changes: [step] })])).toMatchObject([
    { message: 'inside steps up on 1 March 2024, from about 10 °C to 17.5 °C.' },
  ]);
});

it('describes a movement that fails the test without calling it a trend', () => {
  const turns = [
    { x: START, y: 3 },
    { x: START + 99 * DAY, y: 12 },
  ];
  const wandering = measure('price', {
    ...rising(0.2),
    course: { window: 0, turns, extremes: turns, explained: 1 },
  });
  expect(found([wandering]).map(({ kind }) => kind)).toEqual(['movement']);
});

it('says nothing of years and running totals that rise', () => {
  expect(found([measure('Year', rising()), measure('cumulative rain', rising())])).toEqual([]);
});

it('sums up the series of a long table', () => {
  const series = ['a', 'b', 'c'].map((key, at) => ({ key: [key], ...rising(at ? 1e-6 : 0.5) }));
  expect(found([measure('heat', { series })])[0].message).toBe(
    'heat rises over time in 2 of 3 series. The steeper rise is that of b, about 0.1 °C a day.',
  );
});

it.each([
  ['a strong pair that passes the test', 0.9, 0.8, 0.01, 1],
  ['a pair that fails it', 0.9, 0.8, 0.06, 0],
  ['a weak pair', 0.2, 0.2, 1e-9, 0],
  ['a column and its conversion', 1, 1, 1e-9, 0],
])('counts the correlations of %s', (_, pearson, r, p, count) => {
  const matrix = (value: number) => [0, 1].map((i) => [0, 1].map((j) => (i === j ? null : value)));
  const tests = { r: matrix(r), p: matrix(p) };
  const correlations = { columns: ['a', 'b'], pearson: matrix(pearson), tests };
  expect(found([measure('a'), measure('b')], { correlations })).toHaveLength(count);
});

it('puts lost rows first', () => {
  const kinds = found([measure('a', rising())], { rejectedRows: 2 }).map(({ kind }) => kind);
  expect(kinds).toEqual(['quality', 'trend']);
});

it('quotes no date or value of a redacted profile', () => {
  const events = [{ kind: 'spike', row: 3, rows: 1, x: START, endX: START, value: 987 }];
  const findings = found([measure('a', { changes: [step], events })], { redacted: true });
  expect(findings.map(({ message }) => message).sort()).toEqual([
    'a has 1 lasting change.',
    'a has 1 value in spikes.',
  ]);
});

it('reports a step that is undone as one stretch', () => {
  const back = { ...step, row: 66, x: START + 66 * DAY, before: 17.5, after: 10.2, size: 9 };
  expect(found([measure('inside', { changes: [step, back] })])[0].message).toBe(
    'inside is higher for 6 days, starting on 1 March 2024: about 17.5 °C instead of 10 °C.',
  );
});

it('does not call a column that is read less often incomplete', () => {
  const forecast = { period: null, step: { of: 'seconds', size: 2 * DAY } };
  expect(found([measure('depth', { count: 50, missing: 50, forecast })])).toMatchObject([
    { message: 'depth has one value every 2 days, and is blank in the rows between.' },
  ]);
});

it('reports a stuck stretch once, and the step beside it', () => {
  const [x, endX] = [START + 10 * DAY, START + 30 * DAY];
  const events = [{ kind: 'stuck', row: 10, rows: 21, x, endX, value: 10 }];
  const calm = { row: 10, x, kind: 'spread', before: 1, after: 0.001, size: 999 };
  const findings = found([measure('inside', { changes: [calm, step], events })]);
  expect(findings.filter(({ kind }) => kind === 'change')).toMatchObject([
    { message: 'inside steps up on 1 March 2024, from about 10 °C to 17.5 °C.' },
  ]);
});
