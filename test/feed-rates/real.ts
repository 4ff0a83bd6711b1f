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
import { deliveryOfProfile, destinationOf } from '@csvmill/pipeline';
import { parse } from 'csv-parse/sync';
import { BIN } from '../support/command.js';
import { Rates } from './measure.js';

/** The deliveries in which faults are planted, if they are sound. */
const PLANTED_AT = [11, 20, 29];

const inColumn =
  (change: (cell: string, row: number, cells: string[]) => string) =>
  (rows: string[][], at: number) =>
    rows.map((row, i) =>
      row.with(
        at,
        change(
          row[at],
          i,
          rows.map((each) => each[at]),
        ),
      ),
    );

const FAULTS: Record<string, [kind: string, plant: (rows: string[][], at: number) => string[][]]> =
  {
    '40% of the rows': ['rows', (rows) => rows.slice(0, Math.ceil(0.4 * rows.length))],
    'a third of a column missing': ['missing', inColumn((cell, row) => (row % 3 ? cell : ''))],
    'a stuck sensor': [
      'values',
      inColumn((_, __, cells) => cells.filter(Boolean)[cells.length >> 2]),
    ],
    'values times 10': [
      'values',
      inColumn((cell) =>
        cell
          .replace(
            /^(-?\d+)(?:([.,])(\d))?/,
            (_, whole, mark, next) => `${+(whole + (next ?? 0))}${mark ?? ''}`,
          )
          .replace(/[.,]$/, ''),
      ),
    ],
  };

const [root, list] = process.argv.slice(2);
const work = mkdtempSync(join(tmpdir(), 'csvmill-feed-rates-'));
const [sound, real, planted] = [new Rates(), new Rates(), new Rates()];

function analyse(folder: string) {
  try {
    execFileSync(process.execPath, [BIN, 'run', folder, '--out', `${folder}.out`, '--no-fsync'], {
      stdio: 'ignore',
    });
  } catch {
    // A file that fails is an entry without a delivery.
  }
  return (file: string) => {
    const path = join(destinationOf(`${folder}.out`, file), 'profile.json');
    return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')) : undefined;
  };
}

function entryOf(file: string, profile): Entry {
  const source = { file, arrivedAt: 0, sha256: profile?.source.sha256, results: '' };
  return profile
    ? { ...source, delivery: deliveryOfProfile(profile, source) }
    : { ...source, failure: 'failed' };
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

/** Leaves the lines around the table as they are. */
function plant(path: string, profile, column: number, change: (typeof FAULTS)[string][1]) {
  const { delimiter } = profile.dialect;
  const all: string[][] = parse(readFileSync(path, 'latin1'), {
    delimiter,
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
  });
  const start = profile.dialect.skipLines + profile.dialect.headerRows;
  const rows = all.toSpliced(
    start,
    profile.rows,
    ...change(all.slice(start, start + profile.rows), column),
  );
  const quoted = (cell = '') =>
    cell.includes(delimiter) || /[\n"]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
  return Buffer.from(rows.map((row) => `${row.map(quoted).join(delimiter)}\n`).join(''), 'latin1');
}

for (const [name, { order, faults, doubtful, measure }] of Object.entries<Record<string, never>>(
  JSON.parse(readFileSync(join(root, 'truth.json'), 'utf8')),
)) {
  const files: string[] = order;
  const folder = join(work, name);
  cpSync(join(root, name), folder, { recursive: true });
  const profileOf = analyse(folder);
  const entries = files.map((file) => entryOf(file, profileOf(file)));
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
      return Object.entries(column < 0 ? {} : FAULTS).map(([fault, [kind, change]], i) => {
        const copy = `${i}-${files[at]}`;
        mkdirSync(`${folder}.planted`, { recursive: true });
        writeFileSync(
          join(`${folder}.planted`, copy),
          plant(join(folder, files[at]), profile, column, change),
        );
        return { at, fault, kind, copy };
      });
    },
  );
  const plantedProfileOf = analyse(`${folder}.planted`);
  for (const { at, fault, kind, copy } of trials) {
    const { opened } = (
      await check([...entries.slice(0, at), entryOf(files[at], plantedProfileOf(copy))])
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
