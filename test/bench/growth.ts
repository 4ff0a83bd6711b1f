// What ten times as much costs: rows, columns, series, files in the inbox and deliveries in a feed.
import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readDeliveries, readFeeds } from '@csvmill/feed-store';
import { newHistory } from '@csvmill/feeds';
import { readBacklog } from '@csvmill/queue';
import { FeedChange } from '../../libs/feed-store/src/change-feed.js';
import { until } from '../support/service.js';
import { secondsFor, withService } from './service.js';
import { buoyTable, buoyText, longFormTable, SMALL_ROWS, wideTable } from './tables.js';
import { run, timedWithMemory, type Measure, type Scale } from './timing.js';

/** Ten, and a little for sorting and for the noise of one run. */
const MAX_RATIO = 12;
const MAX_MEGABYTES = 1000;
const INBOX_FILES = 5000;
const DELIVERIES = 1000;
const TIMED_DELIVERIES = 200;
const HOUR = 3_600_000;

interface Cost {
  seconds: number;
  megabytes: number;
}

function growth(name: string, small: Cost, large: Cost): Measure {
  const times = large.seconds / small.seconds;
  const costText = ({ seconds, megabytes }: Cost) =>
    `${seconds.toFixed(1)} s, ${Math.round(megabytes)} MB`;
  return {
    name: `ten times the ${name}`,
    value: `${times.toFixed(1)} (${costText(large)} against ${costText(small)})`,
    target: `at most ${MAX_RATIO}, and 1,000 MB`,
    met: times <= MAX_RATIO && large.megabytes <= MAX_MEGABYTES,
  };
}

function ofTables(name: string, tableOf: (size: number) => string, size: number): Measure[] {
  const [small, large] = [size, 10 * size].map((each) => timedWithMemory(run(tableOf(each))));
  return [growth(name, small, large)];
}

/** From the first file dropped until the watcher has queued the last, and its peak memory. */
function queueing(count: number): Promise<Cost> {
  return withService(async (service) => {
    const [watcher] = service.roles;
    await watcher.logged('watching');
    const [start, text] = [performance.now(), buoyText(SMALL_ROWS, 1)];
    for (let at = 0; at < count; at++) service.drop(`small-${at}.csv`, text);
    while ((await readBacklog(service.client)).counts.queued < count) await sleep(200);
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${watcher.pid}/status`, 'utf8'));
    return { seconds: (performance.now() - start) / 1000, megabytes: Number(peak?.[1]) / 977 };
  });
}

/** Adds one real delivery to a feed again and again, an hour apart, as the worker would. */
function deliveries(): Promise<Measure[]> {
  return withService(async (service) => {
    const keyspace = service.client;
    const worker = service.work();
    await secondsFor(service, 'buoy', 5, (file, at) => service.drop(file, buoyText(25, at + 1)));
    const { name } = await until(async () => (await readFeeds(keyspace))[0]);
    const sample = await until(async () => (await readDeliveries(keyspace, name, { limit: 1 }))[0]);
    await worker.stop();

    const first = Date.now() - 11 * DELIVERIES * HOUR;
    const history = newHistory('hourly', { ignore: [], timezone: 'UTC' }, first);
    await new FeedChange({ keyspace }, history).commit();
    const times: number[] = [];
    for (let at = 0; at < 10 * DELIVERIES; at++) {
      const start = performance.now();
      const arrival = { file: `${at}.csv`, arrivedAt: first + at * HOUR };
      const delivery = { ...sample, ...arrival, sha256: String(at), span: null };
      const change = await FeedChange.open({ keyspace }, 'hourly');
      change?.update([{ file: arrival.file, entries: [{ ...arrival, delivery }] }]);
      if (!(await change?.commit())) throw new Error('A delivery was not recorded.');
      times.push(performance.now() - start);
    }
    const [few, many] = [DELIVERIES, 10 * DELIVERIES].map(
      (end) => times.slice(end - TIMED_DELIVERIES, end).reduce((a, b) => a + b) / TIMED_DELIVERIES,
    );
    const value = `${many.toFixed(1)} ms against ${few.toFixed(1)} ms`;
    return [{ name: "a feed's 10,000th delivery, against its 1,000th", value }];
  });
}

export const GROWTH_MEASURES = {
  rows: ({ rows }: Scale) => ofTables('rows', buoyTable, rows),
  columns: () => ofTables('columns (2,000)', (columns) => wideTable(columns, 1000), 200),
  series: () => ofTables('series (5,000)', (series) => longFormTable(series, 500), 500),
  inbox: async () => [
    growth('files (50,000)', await queueing(INBOX_FILES), await queueing(10 * INBOX_FILES)),
  ],
  deliveries,
};
