import { createWriteStream, existsSync, realpathSync, renameSync } from 'node:fs';
import { basename, join, relative } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { type ThreadPool, csvRecord, InputError, oneLine, openTable } from '@csvmill/pipeline';
import { MAIN_FOLDER, makeScratch, removeScratch, type FoundTable } from '@csvmill/pipeline';
import {
  isBucketUrl,
  settingsFor,
  UsageError,
  type FileSettings,
  type Settings,
} from '@csvmill/settings';
import { passedOverLines, placeOf } from '../terminal/tables-text.js';
import { forEachInput } from './each-input.js';
import {
  checkDistinctDestinations,
  listInputs,
  workloadOf,
  type InputFile,
} from './list-inputs.js';

/** `read` prints the warnings about the table's text, and not those about its values. */
const ABOUT_THE_TEXT = /^(rows-|footer-|total-|encoding-|mixed-|ambiguous-(header|delimiter))/;

const TEXT_NAME = /\.(csv|tsv|tab|txt|dat|psv)(\.gz)?$/i;

function* csvOf(path: string, found: FoundTable): Generator<string, void> {
  for (const { code, message } of found.table.warnings) {
    if (!ABOUT_THE_TEXT.test(code)) continue;
    console.error(oneLine(`${placeOf(path, found.table)}: warning ${code}: ${message}`));
  }
  if (found.header) yield csvRecord(found.header);
  for (const { rows } of found.blocks()) yield rows.map((row) => csvRecord(row)).join('');
}

/** Where a table goes, given where its file would. A sheet is not written under a workbook's name. */
function targetOf(file: string, { table: { table, tables } }: FoundTable): string {
  const folder = tables?.find(({ name }) => name === table)?.folder;
  if (folder === undefined) return file;
  if (folder !== MAIN_FOLDER) return join(`${file}.tables`, `${basename(folder)}.csv`);
  return TEXT_NAME.test(file) ? file : `${file}.csv`;
}

/** Without a `target`, prints the main table and names the others. */
async function readFile(
  { path, localPath }: { path: string; localPath: string },
  settings: FileSettings,
  threads: ThreadPool,
  target?: (table?: FoundTable) => string,
): Promise<void> {
  const found = await openTable(localPath, settings, threads).catch((error: unknown) => {
    if (!(error instanceof InputError && error.code === 'empty-file')) throw error;
  });
  if (!found) return target && writeWhole(target(), (stream) => pipeline([], stream));
  try {
    for (const line of passedOverLines(found.table))
      console.error(`${oneLine(path)}: ${line.trim()}`);
    if (target) {
      for (const table of [found, ...found.otherTables])
        await writeWhole(target(table), (stream) => pipeline(csvOf(path, table), stream));
      return;
    }
    for (const { table } of found.otherTables)
      console.error(oneLine(`${placeOf(path, table)}: not printed; use --table or --out`));
    for (const piece of csvOf(path, found))
      await new Promise((written) => process.stdout.write(piece, written));
  } finally {
    found.close();
  }
}

/** Writes to a temporary name and renames, so that a file that fails leaves nothing behind. */
async function writeWhole(path: string, write: (stream: Writable) => Promise<void>): Promise<void> {
  const scratch = makeScratch(path);
  const draft = join(scratch, 'draft');
  const stream = createWriteStream(draft);
  try {
    await write(stream);
    renameSync(draft, path);
  } finally {
    if (!stream.closed) await new Promise<void>((closed) => stream.once('close', closed));
    removeScratch(scratch);
  }
}

function checkDestinations(inputs: InputFile[], out: string): void {
  checkDistinctDestinations(inputs, ({ name }) => join(out, name));
  const sources = new Set(
    inputs.filter(({ path }) => existsSync(path)).map(({ path }) => realpathSync(path)),
  );
  const lost = inputs
    .map(({ name }) => join(out, name))
    .find((path) => existsSync(path) && sources.has(realpathSync(path)));
  if (lost)
    throw new UsageError(
      `${lost} is an input, and would be overwritten. Choose another --out folder.`,
    );
}

export async function readFiles(
  paths: string[],
  settings: Settings,
  out: string | undefined,
): Promise<void> {
  if (isBucketUrl(out)) throw new UsageError('"csvmill read" writes to a folder, not to a bucket.');
  const inputs = await listInputs(paths, { ...settings, out });
  if (out !== undefined) checkDestinations(inputs, out);
  // Without sizes, threads start only if a file turns out to need them.
  await forEachInput(
    inputs,
    workloadOf(settings, []),
    async ({ path, localPath, name }, threads) => {
      const target =
        (folder: string) =>
        (table?: FoundTable): string => {
          const own = join(folder, name);
          const file = table ? targetOf(own, table) : own;
          if (file === own) return file;
          checkDestinations([...inputs, { path, name: relative(folder, file), bytes: 0 }], folder);
          return file;
        };
      await readFile(
        { path, localPath },
        settingsFor(settings, name),
        threads,
        out === undefined ? undefined : target(out),
      );
    },
  );
}
