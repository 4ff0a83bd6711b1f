import fc from 'fast-check';
import { expect, it } from 'vitest';
import { HistoryChange, newHistory } from '../index.js';
import { inFeedOrder } from './feed-order.js';

const DAY = 86_400_000;
const filesOf = (versions) =>
  inFeedOrder(versions).flatMap(({ item, isReplaced }) => (isReplaced ? [] : item.file));

it.each([
  [['day-9.csv', 'day-10.csv', 'day-10_2.csv', 'day-100.csv']],
  [['30.12.2024.csv', '2.1.2025.csv', '01.02.2025.csv']],
  [['12-30-2024.csv', '01-02-2025.csv', '01-03-2025.csv']],
  [['cm30DEC2024.csv', 'cm02JAN2025.csv', 'cm01FEB2025.csv']],
  [['log301224.csv', 'log311224.csv', 'log010125.csv']],
  [['sales Nov 2024.csv', 'sales December 2024.csv', 'sales Jan 2025.csv']],
  [['p2_20250301_0600.csv', 'p1_20250301_1800.csv', 'p1_20250302_0600.csv']],
  [['log 2025-03-01 11-00 AM.csv', 'log 2025-03-01 01-00 PM.csv']],
  [['2024/12/31/a.csv', '2025/1/9/a.csv', '2025/1/10/a.csv']],
  [['order_000099.csv', 'order_000100.csv', 'order_100101.csv']],
])('orders %j by their names', (files) => {
  expect(filesOf(files.map((file, at) => ({ file, arrivedAt: Date.now() - at, rows: 1 })))).toEqual(
    files,
  );
});

it('goes by the time axis where names say nothing, and else by arrival', () => {
  const files = ['f3a9.csv', '0c1d.csv', 'b7e2.csv'];
  expect(
    filesOf(files.map((file, at) => ({ file, arrivedAt: -at, rows: 1, startsAt: at }))),
  ).toEqual(files);
  expect(filesOf(files.map((file, at) => ({ file, arrivedAt: at, rows: 1 })))).toEqual(files);
});

it('counts each version of names that are used again and again', () => {
  const arriving = (...files: string[]) =>
    filesOf(files.map((file, arrivedAt) => ({ file, arrivedAt, rows: 1 })));
  expect(arriving('now.csv', 'now.csv')).toHaveLength(2);
  expect(arriving('l1', 'l2', 'l1', 'l2', 'l1', 'l2')).toHaveLength(6);
  expect(arriving('l1', 'l2', 'l1', 'l1', 'l1')).toEqual(['l1', 'l2']);
});

/** A file a day. The second number is the day that its rows are about. */
const daily = (...files: [string, number?][]) =>
  filesOf(
    files.map(([file, day], at) => ({
      file,
      arrivedAt: Date.UTC(2025, 0, 9 + at),
      rows: 1,
      ...(day && { startsAt: Date.UTC(2025, 0, day), endsAt: Date.UTC(2025, 0, day, 23) }),
    })),
  );

it('lets no stray name stay the last, or hide behind the last', () => {
  const files = ['2025-01-08', '2052-01-09', '2025-01-10', '2025-01-11'];
  expect(daily(...files.map((file) => [file]))).toEqual(files);
  expect(daily(['f3a9'], ['0c1d'], ['f3a9'])).toEqual(['f3a9', '0c1d']);
  expect(daily(['now'], ['now'], ['now'], ['stray'])).toHaveLength(4);
});

it('follows the time axis when numbers start again, but not for one wrong file', () => {
  expect(daily(['w51', 1], ['w52', 2], ['w01', 3], ['w02', 4])).toEqual([
    'w51',
    'w52',
    'w01',
    'w02',
  ]);
  expect(daily(['d1', 1], ['d2', 2], ['d1', 3])).toEqual(['d1', 'd2', 'd1']);
  expect(daily(['d1', 2], ['d2', 3], ['d3', 1], ['d4', 5])).toEqual(['d1', 'd2', 'd3', 'd4']);
  // The second file first had the rows of the day before.
  expect(daily(['d1', 1], ['d2', 1], ['d2', 2])).toEqual(['d1', 'd2']);
});

function feedOf(options = {}) {
  const history = newHistory('feed', { ignore: [], timezone: 'UTC', ...options }, 0);
  const stored = new Map();
  return async (day: number, arrivedAt: number, rows = 100) => {
    const arrival = { file: `day-${day}.csv`, arrivedAt };
    const delivery = { ...arrival, sha256: `${day} ${rows}`, rows, span: null, columns: [] };
    const change = new HistoryChange(history, async (ids) => ids.map((id) => stored.get(id)));
    change.update([{ file: arrival.file, entries: [{ ...arrival, delivery }] }]);
    const changed = await change.finish();
    for (const [id, entry] of changed.entries) stored.set(id, entry);
    return changed;
  };
}

it('finds the same alerts in whatever order the files arrive', async () => {
  const days = Array.from({ length: 12 }, (_, day) => day);
  const property = fc.asyncProperty(fc.shuffledSubarray(days, { minLength: 12 }), async (order) => {
    const deliver = feedOf();
    let feed;
    for (const [at, day] of order.entries())
      ({ feed } = await deliver(day, at, day % 4 === 3 && day > 5 ? 30 : 100));
    expect(feed.recent.flatMap(({ file, isUnusual }) => (isUnusual ? file : []))).toEqual([
      'day-7.csv',
      'day-11.csv',
    ]);
    expect(feed.alerts).toMatchObject([{ kind: 'rows', file: 'day-11.csv' }]);
  });
  await fc.assert(property, { seed: 22, numRuns: 30 });
});

it('stays late when an old file is sent again', async () => {
  const deliver = feedOf({ expectEverySeconds: 86_400 });
  for (const day of [1, 2, 3]) await deliver(day, Date.now() - (10 - day) * DAY);
  expect(await deliver(2, Date.now(), 99)).toMatchObject({ feed: { state: 'late' }, events: [] });
  expect(await deliver(4, Date.now())).toMatchObject({ feed: { state: 'ok' } });
});
