// Measures the alerts on real feeds, read by the real pipeline: npx tsx test/feed-rates/real.ts FOLDER [--list]
// FOLDER has a subfolder for each feed, and a truth.json with, for each: `order` (its files), `faults` (by file),
// `doubtful` (files that count neither way) and `measure` (a column in which to plant faults). No alert is accepted.
import { execFileSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { entryIdOf, HistoryChange, newHistory, type Entry } from '@csvmill/feeds';
import { destinationOf, openStorage, readDelivery } from '@csvmill/pipeline';
import { parse } from 'csv-parse/sync';
import { BIN } from '../support/command.js';
import { Rates } from './measure.js';
import { FAULTS } from './planted.js';

/** The deliveries in which faults are planted, if they are sound. */
const PLANTED_AT = [11, 20, 29];

const [root, list] = process.argv.slice(2);
const work = mkdtempSync(join(tmpdir(), 'csvmill-feed-rates-'));
const [sound, real, planted] = [new Rates(), new Rates(), new Rates()];

function analyse(folder: string) {
  try {
    execFileSync(
      process.execPath,
      [BIN, 'run', folder, '--out', `${folder}.out`, '--no-fsync', '--outputs', 'columns,arrays'],
      {
        stdio: 'ignore',
      },
    );
  } catch {
    // A file that fails is an entry without a delivery.
  }
  return (file: string) => {
    const results = destinationOf(`${folder}.out`, file);
    const path = join(results, 'profile.json');
    return existsSync(path) ? { ...JSON.parse(readFileSync(path, 'utf8')), results } : undefined;
  };
}

async function entryOf(file: string, profile): Promise<Entry> {
  const source = { file, arrivedAt: 0, sha256: profile?.source.sha256, results: '' };
  if (!profile) return { ...source, failure: 'failed' };
  const storage = await openStorage(profile.results, {});
  return { ...source, delivery: await readDelivery(profile, source, { storage, folder: '.' }) };
}

/** The alerts that each file opens, and the anomalies that it has. */
async function check(entries: Entry[]) {
  const change = new HistoryChange(
    newHistory('feed', { ignore: [], timezone: 'UTC' }, 0),
    async () => [],
  );
  change.update(entries.map((entry) => ({ file: entry.file, entries: [entry] })));
  const { events, entries: checked } = await change.finish();
  return (file: string) => ({
    opened: events
      .filter(({ type, alert }) => type === 'opened' && alert.file === file)
      .map(({ alert }) => alert),
    faults: checked.get(entryIdOf({ file, arrivedAt: 0 }))?.faults ?? [],
  });
}

/** A file's rows, and the file with other rows between the lines around its table. */
function tableOf(path: string, profile) {
  const { delimiter } = profile.dialect;
  const all: string[][] = parse(readFileSync(path, 'latin1'), {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
  });
  const start = profile.dialect.skipLines + profile.dialect.headerRows;
  const quoted = (cell = '') =>
    cell.includes(delimiter) || /[\n"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return {
    rows: all.slice(start, start + profile.rows),
    withRows(rows: string[][]) {
      const lines = all
        .toSpliced(start, profile.rows, ...rows)
        .map((row) => `${row.map(quoted).join(delimiter)}\n`);
      return Buffer.from(lines.join(''), 'latin1');
    },
  };
}

/** The position of the last key column, if the keys have been the same in this delivery and the five before it. */
function steadyKeyOf(entries: Entry[], at: number): number | undefined {
  const { columns = [], detail } = entries[at].delivery ?? {};
  const sums = entries
    .slice(at - 5, at + 1)
    .map(({ delivery }) => delivery?.detail?.keys?.checksum);
  if (!detail?.keys || new Set(sums).size > 1) return undefined;
  return columns.findIndex(({ name }) => name === detail.keys?.columns.at(-1));
}

for (const [name, { order, faults, doubtful, measure }] of Object.entries<Record<string, never>>(
  JSON.parse(readFileSync(join(root, 'truth.json'), 'utf8')),
)) {
  const files: string[] = order;
  const folder = join(work, name);
  cpSync(join(root, name), folder, { recursive: true });
  const profileOf = analyse(folder);
  const entries = await Promise.all(files.map((file) => entryOf(file, profileOf(file))));
  const outcomeOf = await check(entries);
  for (const file of files.filter((one) => !doubtful.includes(one))) {
    const outcome = outcomeOf(file);
    const isWrong = file in faults ? outcome.faults.length === 0 : outcome.opened.length > 0;
    if (file in faults) real.add(name, !isWrong);
    else sound.add(name, isWrong);
    if (list && isWrong)
      console.log(
        name,
        file,
        faults[file]?.why ?? outcome.opened.map(({ message }) => message).join(' '),
      );
  }

  const trials = PLANTED_AT.filter((at) => at < files.length && !(files[at] in faults)).flatMap(
    (at) => {
      const profile = profileOf(files[at]);
      const column = profile?.columns.findIndex((one) => one.name === measure) ?? -1;
      if (column < 0) return [];
      const table = tableOf(join(folder, files[at]), profile);
      const later = entries.at(at + 3)?.delivery?.detail?.times && files[at + 3];
      const target = {
        measure: column,
        key: steadyKeyOf(entries, at),
        later: later ? tableOf(join(folder, later), profileOf(later)).rows : undefined,
      };
      return Object.entries(FAULTS).flatMap(([fault, [kind, plant]], i) => {
        const rows = plant(table.rows, target);
        if (!rows) return [];
        const copy = `${i}-${files[at]}`;
        mkdirSync(`${folder}.planted`, { recursive: true });
        writeFileSync(join(`${folder}.planted`, copy), table.withRows(rows));
        return { at, fault, kind, copy };
      });
    },
  );
  const plantedProfileOf = analyse(`${folder}.planted`);
  for (const { at, fault, kind, copy } of trials) {
    const { opened } = (
      await check([...entries.slice(0, at), await entryOf(files[at], plantedProfileOf(copy))])
    )(files[at]);
    const isFound = opened.some((alert) => alert.kind === kind);
    planted.add(fault, isFound);
    if (list && !isFound)
      console.log(name, files[at], 'MISSED', fault, opened.map(({ message }) => message).join(' '));
  }
}
rmSync(work, { recursive: true });
sound.print('Sound deliveries that open an alert');
real.print('Real faults that are marked');
planted.print('Planted faults that open an alert of their kind');
