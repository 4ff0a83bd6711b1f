// The checks by key, from real files through the pipeline. A delivery is analysed once, and serves many feeds.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { entryIdOf, HistoryChange, newHistory, type Entry } from '@csvmill/feeds';
import { destinationOf, openStorage, readDelivery, readProfile } from '@csvmill/pipeline';
import { afterAll, describe, expect, it } from 'vitest';
import { csvmill } from '../support/command.js';

const root = mkdtempSync(join(tmpdir(), 'csvmill-by-key-'));
afterAll(() => rmSync(root, { recursive: true }));
let runs = 0;

/** Between -1 and 1, the same for the same numbers. */
const noise = (a: number, b: number) => Math.sin(1e4 * Math.sin(12.9 * a + 78.2 * b));
const range = (length: number) => Array.from({ length }, (_, at) => at);
const csvOf = (header: string, rows: unknown[][]) => `${[header, ...rows].join('\n')}\n`;

async function analysed(texts: string[], { flags = [], key = undefined } = {}) {
  const folder = join(root, String(runs++));
  mkdirSync(folder);
  texts.forEach((text, at) => writeFileSync(join(folder, `${at}.csv`), text));
  const out = `${folder}.out`;
  await csvmill([
    'run',
    folder,
    '--out',
    out,
    '--no-fsync',
    '--outputs',
    'columns,arrays',
    ...flags,
  ]);
  const storage = await openStorage(out, {});
  const read = (at: number) => {
    const profile = readProfile(destinationOf(out, `${at}.csv`));
    const source = { file: '', arrivedAt: 0, results: '', sha256: profile.source.sha256 };
    return readDelivery(profile, source, { storage, folder: `${at}.csv.results`, key });
  };
  return Promise.all(range(texts.length).map(read));
}

/** `accepted` is the position of a delivery. */
async function check(deliveries, accepted?: number) {
  const entries: Entry[] = deliveries.map((delivery, at) => {
    const file = `in/part-${at}.csv`;
    return { file, arrivedAt: at, delivery: { ...delivery, file } };
  });
  const history = newHistory('feed', { ignore: [], timezone: 'UTC' }, 0);
  const change = new HistoryChange(history, async () => []);
  change.restore(entries);
  if (accepted !== undefined) {
    const entryIds = [entryIdOf(entries[accepted])];
    change.decide({ id: '', action: 'accept', entryIds, faults: [], by: 'me', at: 0 });
  }
  change.decide({ id: 'none', action: 'acknowledge', entryIds: [], faults: [], by: 'me', at: 0 });
  const checked = [...(await change.finish()).entries.values()];
  const unusual = checked.flatMap(({ verdict }, at) =>
    verdict.anomalies.flatMap(({ accepted, kind, message }) =>
      accepted ? [] : `${at} ${kind}: ${message}`,
    ),
  );
  return {
    unusual,
    notes: checked.map(({ verdict }) => verdict.note),
    stored: JSON.stringify([history, checked]),
  };
}

describe('a long table', () => {
  const LEVELS = { hall: 21, cellar: 9, kiln: 900, stack: 300 };
  const day = (at: number, change = (row) => row) =>
    csvOf(
      'time,sensor,value',
      range(24).flatMap((hour) =>
        Object.entries(LEVELS).map(([sensor, level], index) => {
          const time = new Date(Date.UTC(2025, 2, 3 + at, hour)).toISOString();
          const value = level * (1 + 0.05 * noise(24 * at + hour, index));
          return change([time, sensor, +value.toFixed(2)]);
        }),
      ),
    );
  const ofHall = (name: string, change: (value: number) => number) => (row) =>
    row[1] === 'hall' ? [row[0], name, change(row[2])] : row;
  const inFahrenheit = ofHall('hall', (value) => +(1.8 * value + 32).toFixed(2));
  const sound = range(10).map((at) => day(at));

  it('finds one small series that changes its unit, sticks or is respelt, and learns what is accepted', async () => {
    const all = await analysed([
      ...sound,
      ...[day(10, inFahrenheit), day(11, inFahrenheit)],
      day(
        10,
        ofHall('hall', () => 21),
      ),
      ...[10, 11].map((at) =>
        day(
          at,
          ofHall('Hall', (value) => value),
        ),
      ),
      day(11),
    ]);
    const after = (...picks: number[]) => [...all.slice(0, 10), ...picks.map((at) => all[at])];

    const { unusual, notes } = await check(after(10, 11));
    expect(unusual).toEqual(
      [10, 11].map((at) =>
        expect.stringMatching(`^${at} values: The column "value" of "hall" has a mean of (69|70)`),
      ),
    );
    expect(notes[10]).toMatch(
      /^We received the file part-10.csv.*See lines 2, 6, 10, 14 and 20 more\./s,
    );
    expect((await check(after(10, 11), 10)).unusual).toEqual([]);
    expect((await check(after(12, 15))).unusual).toEqual([
      '10 values: The column "value" of "hall" has the value 21 in every row, where it usually varies.',
    ]);
    expect((await check(after(13, 15))).unusual).toEqual([
      '10 keys: "hall" of "sensor" is now written "Hall".',
    ]);
    expect((await check(after(13, 14))).unusual).toHaveLength(2);
    expect((await check(after(13, 14), 10)).unusual).toEqual([]);

    // What an earlier release stored, or analysed, raises nothing new.
    const old = after(10, 14).map((one) => ({
      ...one,
      detail: { ...one.detail, onlyTeaches: true },
    }));
    expect((await check(old)).unusual).toEqual([]);
    expect((await check(old.map((one) => ({ ...one, detail: undefined })))).unusual).toEqual([]);
  });

  it('stores and quotes no key under redact', async () => {
    const texts = [
      ...sound,
      day(10, inFahrenheit),
      day(
        11,
        ofHall('attic', (value) => value),
      ),
    ];
    const { unusual, stored } = await check(await analysed(texts, { flags: ['--redact'] }));
    expect(unusual).toEqual([
      '10 values: The column "value" of one series has a higher mean than usual.',
      '11 keys: A value of "sensor" is new. A value of "sensor" is missing, though it usually comes.',
    ]);
    expect(stored).not.toMatch(/hall|cellar|kiln|attic|2025-03/);
  });

  it('makes do with the profile if the results have no cells', async () => {
    const all = await analysed([...sound, day(10, inFahrenheit)], {
      flags: ['--outputs', 'report'],
    });
    expect((await check(all)).unusual).toEqual([expect.stringMatching('^10 values: .* of "hall"')]);
  });
});

describe('a snapshot', () => {
  const stock = (day: number, length = 30) =>
    range(length).map((at) => [
      `A-${100 + at}`,
      Math.round(3000 + 2500 * noise(at, 0) + 9 * noise(at, day + 1)),
    ]);
  const fileOf = (rows: unknown[][]) => csvOf('article,on hand', rows);

  it('finds values against the wrong keys, and is not misled by them afterwards', async () => {
    const slipped = stock(9).map(([name], at, rows) => [
      name,
      rows[at < 20 ? at : 20 + ((at + 1) % 10)][1],
    ]);
    const texts = [...range(9).map((day) => stock(day)), slipped, stock(10)].map(fileOf);
    const { unusual, notes } = await check(await analysed(texts));
    expect(unusual).toEqual([expect.stringMatching('^9 values: .* against the wrong "article"')]);
    expect(notes[9]).toMatch(/See lines 22 to/);
  });

  it('notices one lost key among 100,000, and keeps a bounded sample', async () => {
    const rows = stock(0, 100_000);
    const [whole, short] = await analysed([rows, rows.toSpliced(77_777, 1)].map(fileOf));
    const days = [...range(6).map(() => whole), short].map((one, at) => ({
      ...one,
      sha256: String(at),
    }));
    const { unusual } = await check(days);
    expect(unusual).toEqual([
      expect.stringMatching('^6 keys: The delivery has 99,999 different values'),
    ]);
    expect(JSON.stringify(whole).length).toBeLessThan(20_000);
  });

  it('says nothing of keys that are new each time or turn over', async () => {
    const all = await analysed(
      [30, 2].flatMap((step) =>
        range(10).map((day) => fileOf(stock(day, 400).slice(step * day, step * day + 30))),
      ),
    );
    expect((await check(all.slice(0, 10))).unusual).toEqual([]);
    expect((await check(all.slice(10))).unusual).toEqual([]);
  });

  it('takes the key that is set', async () => {
    const text = csvOf(
      'day,shelf,article,count',
      stock(0).map((row, at) => ['2025-03-03', `S${at % 3}`, ...row]),
    );
    const [{ detail }] = await analysed([text], { key: ['day', 'shelf', 'article'] });
    expect(detail.keys).toMatchObject({ columns: ['shelf', 'article'], count: 30 });
  });

  it('finds a running total that falls, once', async () => {
    const readings = (day: number) =>
      range(12).map((at) => [
        `M-${100 + at}`,
        (
          1000 * (at + 5) +
          10 * day +
          3 * noise(at, day) -
          (at === 4 && day >= 9 ? 200 : 0)
        ).toFixed(1),
      ]);
    const all = await analysed(range(12).map((day) => csvOf('meter,reading', readings(day))));
    const { unusual, notes } = await check(all);
    expect(unusual).toEqual([
      expect.stringMatching('^9 values: The column "reading" of "M-104" falls from'),
    ]);
    expect(notes[9]).toMatch('See line 6.');
  });
});

it("gives the lines of missing cells, of extreme values and of the header in a file's note", async () => {
  const rows = (day: number) =>
    range(40).map((at) => [(5 + noise(day, at)).toFixed(2), (9 + noise(at, day)).toFixed(2)]);
  const bad = rows(8).map(([a, b], at) => [
    at >= 10 && at < 25 ? 'NA' : a,
    at === 30 ? 99 : +b + 50,
    1,
  ]);
  const all = await analysed([
    ...range(8).map((day) => csvOf('a,b', rows(day))),
    csvOf('# sent by hand\na,b,c', bad),
  ]);
  const note = (await check(all)).notes[8];
  expect(note).toMatch('- The column "c" is new. See the header, line 2.');
  expect(note).toMatch(/"a" is missing .* See lines 13 to 27\./);
  expect(note).toMatch(/"b" has a mean .* line 33 for the highest value\./);
});
