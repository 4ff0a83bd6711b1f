// What it costs to add a day to a dataset of a month and to one of ten years. `dataset` has a row a minute and a file a day.
// `dataset-large` has a hundred times `--rows`. Each merge is a process of its own, as in the service.
import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  analyseFile,
  destinationOf,
  openResults,
  profileSha256Of,
  withThreads,
} from '@csvmill/pipeline';
import { checkSettings } from '@csvmill/settings';
import { HOME } from './tables.js';
import { median, ratio, type Measure, type Scale } from './timing.js';

const DAY = 86_400_000;
const TEN_YEARS = 3650;
/** The large past comes in files of so many days, which are analysed faster than single ones. */
const DAYS_A_FILE = 30;
const MAX_MEGABYTES = 1000;

/** Each file repeats the last hour of the one before. */
function textOf(firstDay: number, days: number, rowsADay: number) {
  const lines = ['time,flow (l/s),pressure (bar),valve'];
  for (
    let at = Math.round(rowsADay * (firstDay - 1 / 24));
    at < rowsADay * (firstDay + days);
    at++
  ) {
    const time = new Date(Date.UTC(2010, 0, 1) + Math.round((at * DAY) / rowsADay)).toISOString();
    lines.push(
      `${time},${500 + ((at * 7919) % 1009) / 10},${4 + ((at * 104_729) % 997) / 1000},${at % 7 ? 'open' : 'shut'}`,
    );
  }
  return `${lines.join('\n')}\n`;
}

/** A feed whose results and manifests are as a worker leaves them. */
async function feedIn(folder: string, rowsADay: number) {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  const settings = checkSettings({
    inbox: folder,
    out: join(folder, 'out'),
    outputs: ['columns', 'arrays'],
  });
  const out = await openResults(settings.out, {});
  let day = 0;

  async function deliver(days: number) {
    const file = `pump-${new Date(Date.UTC(2010, 0, 1 + day)).toISOString().slice(0, 10)}.csv`;
    const [input, destination] = [join(folder, file), destinationOf(settings.out, file)];
    writeFileSync(input, textOf(day, days, rowsADay));
    await withThreads({ jobs: 1, sizes: [] }, (threads) =>
      analyseFile({ input, destination, settings, threads, fsync: false }),
    );
    rmSync(input);
    const outcome = { results: `${file}.results`, sha256: '', arrivedAt: Date.now() };
    const manifest = {
      format: 1,
      file,
      identity: '0.0.0.0',
      bytes: 0,
      endedAt: 0,
      profileSha256: profileSha256Of(destination),
      outcome,
    } as const;
    await out.replaceManifest(manifest, { scratch: folder, fsync: false });
    day += days;
    return file;
  }

  async function merge(files: string[], key?: string[]) {
    const start = performance.now();
    const child = fork(resolve('dist/dataset-process.js'), { execArgv: [] });
    const merging = { hold: false, keepApart: [], key };
    const input = {
      feed: 'pump-*-*-*.csv',
      merging,
      files,
      checked: [],
      held: [],
    };
    child.send({ settings, name: 'merge', input });
    const [{ output, error }] = await once(child, 'message');
    const seconds = (performance.now() - start) / 1000;
    const peak = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'));
    child.kill('SIGKILL');
    if (error) throw new Error(error.message);
    for (const file of files) rmSync(destinationOf(settings.out, file), { recursive: true });
    return { seconds, megabytes: Number(peak?.[1]) / 977, rows: output.summary.rows as number };
  }
  return { deliver, merge };
}

async function costsAfter(days: number, rowsADay: number, daysAFile: number, repeats: number) {
  const folder = join(HOME, 'dataset');
  const feed = await feedIn(folder, rowsADay);
  const past = [];
  for (let left = days; left > 0; left -= daysAFile)
    past.push(await feed.deliver(Math.min(left, daysAFile)));
  const whole = await feed.merge(past);
  const added = [];
  for (let at = 0; at < repeats; at++) added.push(await feed.merge([await feed.deliver(1)]));
  rmSync(folder, { recursive: true });
  const megabytes = Math.max(...added.map((one) => one.megabytes));
  return { whole, day: { seconds: median(added.map((one) => one.seconds)), megabytes } };
}

async function dayAtBothSizes(
  rowsADay: number,
  daysAFile: number,
  repeats: number,
): Promise<Measure[]> {
  const month = await costsAfter(30, rowsADay, daysAFile, repeats);
  const { whole, day } = await costsAfter(TEN_YEARS, rowsADay, daysAFile, repeats);
  const size = `${(whole.rows / 1e6).toFixed(1)} million rows in ${Math.ceil(TEN_YEARS / daysAFile)} files`;
  return [
    ratio(
      `adding a day to ten years (${size}), against a month`,
      [day.seconds, month.day.seconds],
      2,
    ),
    {
      name: 'merging those ten years at once, and the memory of adding the day',
      value: `${whole.seconds.toFixed(0)} s, ${Math.round(whole.megabytes)} MB; ${Math.round(day.megabytes)} MB`,
      target: 'at most 1,000 MB',
      met: Math.max(whole.megabytes, day.megabytes) <= MAX_MEGABYTES,
    },
  ];
}

export const DATASET_MEASURES = {
  dataset: ({ repeats }: Scale) => dayAtBothSizes(1440, 1, 2 * repeats + 1),
  'dataset-large': ({ rows, repeats }: Scale) =>
    dayAtBothSizes(Math.ceil((100 * rows) / TEN_YEARS), DAYS_A_FILE, 2 * repeats + 1),
};
