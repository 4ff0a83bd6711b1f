import { expect, it } from 'vitest';
import type { Profile } from '../../core/profile/profile.js';
import { events } from './events.js';

const [HOUR, DAY] = [3600, 86_400];
const START = Date.UTC(2014, 10, 1) / 1000;

function messagesOf(columns: object[], { step = DAY, days = 100, redacted = false } = {}) {
  const axis = { kind: 'time', columns: ['date'], start: START, end: START + days * DAY, step };
  const profile = {
    rows: 100,
    redacted,
    dialect: { timezone: 'UTC' },
    structure: { axis, series: [], seriesCount: 1 },
    columns: columns.map((more) => ({ name: 'rides', purpose: 'measure', count: 100, ...more })),
  };
  return events(profile as unknown as Profile).map(({ message }) => message);
}

function unusual(day: number, lastDay: number, more = {}) {
  const [x, endX] = [START + day * DAY, START + lastDay * DAY];
  const rows = day === lastDay ? 1 : 4;
  return { kind: 'unusual', row: 0, rows, x, endX, value: 9012, usual: 17_034, size: 3, ...more };
}

it('reports the most unusual episode, and dates the others', () => {
  const all = [
    unusual(26, 29, { size: 5, season: 'week' }),
    unusual(53, 57),
    unusual(60, 61, { size: 2 }),
    unusual(87, 87, { kind: 'spike', size: 4 }),
  ];
  expect(messagesOf([{ events: all }])).toEqual([
    'rides is unusually low from 27 to 30 November 2014: about 9000, where about 17,000 is usual for that time of the week. ' +
      'Also unusual: 27 January 2015, 24 to 28 December 2014 and 31 December 2014 to 1 January 2015.',
  ]);
});

it('gives the time of day in a table of a few days', () => {
  const all = [unusual(0.5, 0.625, { size: 5 }), unusual(1.25, 1.375)];
  expect(messagesOf([{ events: all }], { step: HOUR, days: 3 })).toEqual([
    'rides is unusually low for 4 hours, starting on 1 November 2014 at 12:00: about 9000, where about 17,000 is usual. ' +
      'Also unusual: 2 November 2014 at 06:00 to 09:00.',
  ]);
});

it('reports columns that are unusual at the same time together', () => {
  const columns = [{ events: [unusual(5, 8)] }, { name: 'fares', events: [unusual(7, 9)] }];
  expect(messagesOf(columns)).toEqual([expect.stringMatching(/ fares is unusual then too\.$/)]);
});

it('ranks the series of a long table by amount', () => {
  const series = [
    { key: ['village'], events: [unusual(3, 3, { value: 90, usual: 1, size: 40 })] },
    { key: ['city'], events: [unusual(9, 9)] },
  ];
  expect(messagesOf([{ series }])[0]).toMatch(/^rides of city .* 4 November 2014 \(village\)\.$/);
});

it('reports dropouts', () => {
  const dropout = unusual(1, 90, { kind: 'dropout', value: 0, usual: 2.5, size: undefined });
  expect(messagesOf([{ name: 'snow', unit: 'm', events: [dropout] }])).toEqual([
    'snow drops from about 2.5 m to 0 in 4 rows, first on 2 November 2014. These zeros may stand for missing values.',
  ]);
});

it('quotes no date or value of a redacted profile', () => {
  const all = [unusual(5, 8), unusual(1, 90, { kind: 'dropout', size: undefined })];
  expect(messagesOf([{ events: all }], { redacted: true })).toEqual([
    'rides has 1 unusual episode.',
    'rides has 4 values in dropouts.',
  ]);
});
