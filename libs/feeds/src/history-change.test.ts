import { expect, it } from 'vitest';
import { HistoryChange, newHistory } from './index.js';

const DAY = 86_400_000;
const START = Date.UTC(2020, 0, 1);

/** Ten sound daily deliveries of one column. */
async function soundFeed(options = { expectEverySeconds: 1e9 }) {
  const history = newHistory('feed', { ignore: [], timezone: 'UTC', ...options }, 0);
  const stored = new Map();
  let arrivedAt = START;
  async function change(alter: (change: HistoryChange) => void) {
    const made = new HistoryChange(history, async (ids) => ids.map((id) => stored.get(id)));
    alter(made);
    const { entries, feed, events } = await made.finish();
    for (const [id, entry] of entries) stored.set(id, entry);
    return { ...feed, events: events.map(({ type, alert }) => `${type} ${alert.kind}`) };
  }
  function deliver(day: number, { rows = 100, mean = 50, sd = 5, ...more } = {}) {
    const stats = { count: rows, mean, sd, min: mean - 2 * sd, median: mean, max: mean + 2 * sd };
    const column = {
      name: 'a',
      type: 'number',
      unit: 'K',
      isMeasure: true,
      missingShare: 0,
      stats,
      ...more,
    };
    const arrival = {
      file: new Date(START + day * DAY).toISOString().slice(0, 10),
      arrivedAt: (arrivedAt += DAY),
    };
    const delivery = { ...arrival, sha256: `${arrivedAt}`, rows, span: null, columns: [column] };
    return change((made) => made.update([{ ...arrival, entries: [{ ...arrival, delivery }] }]));
  }
  function decide(action: string, index = 0) {
    const { id, entryIds, faults } = history.state.alerts[index];
    return change((made) =>
      made.decide({ id, action, entryIds: entryIds.slice(-1), faults, by: 'me', at: 1 }),
    );
  }
  for (let day = 1; day <= 10; day++) await deliver(day);
  return { deliver, decide };
}

it.each([
  [{ missingShare: 0.25 }, { sd: 0 }],
  [{ missingShare: 0.25 }, { mean: 5000 }],
  [{ unit: 'mK' }, { sd: 0 }],
  [{ unit: 'mK' }, { missingShare: 0.9 }],
  [{ mean: 80 }, { sd: 50 }],
])('shows behind an acknowledged %j that the column also has %j', async (first, second) => {
  const { deliver, decide } = await soundFeed();
  await deliver(11, first);
  expect(await decide('acknowledge')).toMatchObject({ state: 'ok' });
  expect(await deliver(12, { ...first, ...second })).toMatchObject({ state: 'alert' });
});

it('keeps an alert and its acknowledgement through an empty file and a mended one', async () => {
  const { deliver, decide } = await soundFeed();
  await deliver(11, { missingShare: 0.5 });
  await decide('acknowledge');
  expect((await deliver(12, { rows: 0 })).events).toEqual(['opened rows']);
  await deliver(13, { missingShare: 0.5 });
  expect(await deliver(11)).toMatchObject({
    state: 'ok',
    alerts: [{ kind: 'missing' }],
    events: [],
  });
});

it("accepts a short file with the values that its hours explain, but not another file's", async () => {
  const [own, other] = [await soundFeed(), await soundFeed()];
  await own.deliver(11, { rows: 40, mean: 42 });
  expect((await own.decide('accept')).alerts).toEqual([]);
  await other.deliver(11, { mean: 42 });
  await other.deliver(12, { rows: 40, mean: 42 });
  expect((await other.decide('accept', 1)).alerts).toMatchObject([{ kind: 'values' }]);
});

it('keeps an acceptance of a file that was sent again, after the file has left the history', async () => {
  const { deliver, decide } = await soundFeed();
  await deliver(11, { name: 'b' });
  await decide('accept');
  for (let day = 11; day <= 415; day++) await deliver(day, { name: 'b' });
  expect((await deliver(414, { name: 'b' })).alerts).toEqual([]);
});

it('stays late when an earlier day is filled in', async () => {
  const { deliver } = await soundFeed({ expectEverySeconds: 86_400 });
  expect(await deliver(0)).toMatchObject({ state: 'late', events: [] });
});
