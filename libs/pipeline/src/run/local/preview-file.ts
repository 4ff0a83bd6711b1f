// The first rows of a file as a run would read them, beside its first lines. The stages up to
// `analyze` run on a copy of the file's head, so that the time taken does not grow with the file.
import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import { finalProfile } from '../../analysis/final-profile.js';
import { InputChangedError, InputError } from '../../core/errors.js';
import type { TableColumn } from '../../core/profile/table.js';
import { formatBytes } from '../../core/text/numbers.js';
import { isoRewriter } from '../../output/cleaned/iso-times.js';
import { readRange } from '../../read/formats/file-range.js';
import { INPUT_FORMATS } from '../../read/formats/formats.js';
import { InputFile } from '../../read/formats/input-file.js';
import { prepareGrowingText, prepareText } from '../../read/formats/prepare-text.js';
import { readLineChunks, readSourceLines } from '../../store/stored-columns.js';
import { storedTablesOf } from '../tables/stored-tables.js';
import { loadProfile } from '../tasks/additions.js';
import { runSteps } from '../tasks/runner.js';
import type { Run } from '../tasks/task.js';
import { ThreadPool } from '../threads/thread-pool.js';
import { MAX_PREVIEWED_BYTES } from './preview-limit.js';
import type { Preview, PreviewedTable } from './preview-schema.js';

/** Some ten thousand rows, and more than the largest block of bzip2. */
const MAX_HEAD_BYTES = 1_000_000;
// What fits on a page.
const MAX_ROWS = 12;
const MAX_LINES = 60;
const MAX_COLUMNS = 200;
const MAX_TEXT_LENGTH = 400;

export interface PreviewRequest {
  input: string;
  /** An empty folder, which the caller removes. */
  folder: string;
  settings: FileSettings;
}

const shortened = (text: string): string =>
  text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text;

/** Gives whether the copy lacks the file's end. */
function copyHead(input: string, copy: string): boolean {
  const file = new InputFile(input);
  try {
    const head = file.head();
    const source = { name: '', head, chunks: () => [head] };
    const format = INPUT_FORMATS.find((each) => each.recognises(source));
    const isStream = format?.extensions.some((extension) => extension.startsWith('csv'));
    if (!isStream && file.size > MAX_PREVIEWED_BYTES) {
      throw new InputError(
        'too-large-to-preview',
        `A file of this format can only be read whole, and this one is larger than ${formatBytes(MAX_PREVIEWED_BYTES)}.`,
        'Save a correction without a preview, or correct the feed from a smaller delivery.',
      );
    }
    const size = isStream ? Math.min(file.size, MAX_HEAD_BYTES) : file.size;
    const chunks: Buffer[] = [];
    let copied = 0;
    for (const chunk of file.chunks()) {
      chunks.push(Buffer.from(chunk));
      if ((copied += chunk.length) >= size) break;
    }
    writeFileSync(copy, Buffer.concat(chunks).subarray(0, size));
    return size < file.size;
  } finally {
    file.close();
  }
}

async function firstLines(
  { input, settings, growing, scratch }: Run,
  table?: string | null,
): Promise<string[]> {
  const copy = `${scratch}-text`;
  const { tables } = await (growing
    ? prepareGrowingText(input, settings, copy)
    : prepareText(input, settings, { path: () => copy, always: false }));
  const { text } = tables.find(({ name }) => name === table) ?? tables[0];
  const head = readRange(text.path, 0, Math.min(text.size, MAX_HEAD_BYTES));
  const lines = new TextDecoder().decode(head).split(/\r\n|\r|\n/, MAX_LINES);
  return (lines.at(-1) === '' ? lines.slice(0, -1) : lines).map(shortened);
}

function firstCells(folder: string, column: TableColumn, settings: FileSettings): string[] {
  // One chunk holds the whole column, which is that of a file's head.
  const [whole = ''] = readLineChunks(folder, column, Infinity);
  const stored = Buffer.from(whole.toString().split('\n', MAX_ROWS).join('\n'));
  const cells = (isoRewriter(column, settings)?.(stored) ?? stored).toString().split('\n');
  return cells.map((cell) => (column.array !== null && cell === 'NaN' ? '' : shortened(cell)));
}

async function readTable(run: Run): Promise<PreviewedTable> {
  const { settings } = run;
  mkdirSync(run.scratch);
  await runSteps(run, new ThreadPool(1), { before: 'model' });
  const [{ workspace, listed }] = storedTablesOf(run);
  const profile = listed(finalProfile(loadProfile(workspace, ['analyze']), workspace));
  const columns = profile.columns.slice(0, MAX_COLUMNS);
  const readRows = (): PreviewedTable['rows'] => {
    const cells = columns.map((column) => firstCells(workspace.folder, column, settings));
    return Array.from(readSourceLines(workspace.folder).subarray(0, MAX_ROWS), (line, row) => ({
      line,
      cells: cells.map((column) => column[row]),
    }));
  };
  return {
    name: profile.table ?? null,
    dialect: profile.dialect,
    axis: profile.structure?.axis.across ? [] : (profile.structure?.axis.columns ?? []),
    columnCount: profile.columns.length,
    columns: columns.map(({ name, type, unit, purpose, invalid }) => ({
      name,
      type,
      unit,
      purpose,
      invalid,
    })),
    rows: settings.redact ? [] : readRows(),
    warnings: profile.warnings,
  };
}

function problemOf(error: unknown, isRedacted: boolean): Preview['problem'] {
  if (!(error instanceof InputError || error instanceof InputChangedError)) throw error;
  const { code, message, remedy } = error;
  // A message may quote the file.
  return isRedacted
    ? { code, message: `The file cannot be read so (${code}).`, remedy: 'Try other settings.' }
    : { code, message, remedy };
}

/** A fault of the file is part of the preview, with the lines if they can be read all the same. */
export async function previewFile({ input, folder, settings }: PreviewRequest): Promise<Preview> {
  const isRedacted = settings.redact;
  const preview: Preview = { isPartial: false, isRedacted, lines: [], table: null, problem: null };
  const attempt = async (work: () => unknown): Promise<void> => {
    try {
      await work();
    } catch (error) {
      preview.problem ??= problemOf(error, isRedacted);
    }
  };
  mkdirSync(join(folder, 'input'));
  const copy = join(folder, 'input', basename(input));
  await attempt(() => (preview.isPartial = copyHead(input, copy)));
  if (preview.problem) return preview;
  const run: Run = {
    input: copy,
    scratch: join(folder, 'run'),
    settings: { ...settings, analyzers: [], outputs: ['columns', 'arrays'], formulaGuard: false },
    inService: false,
    // A head ends anywhere, as a growing file does.
    growing: preview.isPartial,
  };
  await attempt(async () => (preview.table = await readTable(run)));
  if (!isRedacted)
    await attempt(async () => (preview.lines = await firstLines(run, preview.table?.name)));
  return preview;
}
