// A delivery is sketched from its results folder, or from the file itself.
import { rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { readColumns, type StoredTable } from '../tables/read-columns.js';
import type { Run } from '../tasks/task.js';
import { InputError } from '../../core/errors.js';
import type { StepRunner } from '../tasks/runner.js';
import type { Table } from '../../core/profile/table.js';
import { MAIN_FOLDER, type ListedTable } from '../../core/profile/tables.js';
import { hasWorkingFiles } from '../../output/working-files.js';
import { PROFILE_FILE } from '../../store/layout.js';
import { readProfile } from '../../store/stored-table.js';
import type { Sketch } from '../../analysis/drift/sketch/sketch.js';
import { sketchShown } from '../../analysis/drift/sketch/sketch-table.js';

/** A folder is seldom replaced twice during reads; the limit only prevents an endless loop. */
const ATTEMPTS = 3;
/** Faults of the machine, which say nothing about the folder. */
const TRANSIENT_ERRORS = ['EIO', 'EMFILE', 'ENFILE', 'ENOMEM', 'ESTALE'];

function unusable(cause: string): InputError {
  const remedy = 'Name a file, or a .results folder as csvmill wrote it; run makes a new one.';
  return new InputError('unusable-results', cause, remedy);
}

function versionOf(folder: string): string {
  try {
    const { ino, mtimeNs, size } = statSync(join(folder, PROFILE_FILE), { bigint: true });
    return [ino, mtimeNs, size].join();
  } catch {
    return '';
  }
}

/** Reads from a results folder that may be replaced meanwhile, and starts again if it was. */
export function fromResults<Result>(folder: string, read: (table: Table) => Result): Result {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    const version = versionOf(folder);
    if (version === '') throw unusable(`The folder has no ${PROFILE_FILE}.`);
    try {
      const table = readProfile(folder);
      if (table.format !== 1) throw new Error('they are of another format');
      const result = read(table);
      if (versionOf(folder) === version) return result;
    } catch (error) {
      const { code = '', message } = error as NodeJS.ErrnoException;
      if (TRANSIENT_ERRORS.includes(code)) throw error;
      // The parser's message quotes the profile, and so perhaps a cell.
      const cause = error instanceof SyntaxError ? 'a JSON file is damaged' : message;
      if (versionOf(folder) === version) throw unusable(`The results cannot be read: ${cause}.`);
    }
  }
  throw unusable('The results were replaced each time they were read.');
}

/** Called with each table and its sketch while the column files are there, to keep more of it. */
export type OnSketch = (sketch: Sketch, stored: StoredTable) => void;

function sketchStored(stored: StoredTable, redact: boolean, onSketch?: OnSketch): Sketch {
  const sketch = sketchShown(stored.folder, stored.table, redact);
  onSketch?.(sketch, stored);
  return sketch;
}

export function sketchResults(folder: string, redact = false, onSketch?: OnSketch): Sketch {
  const sketch = fromResults(
    folder,
    (table) => hasWorkingFiles(table) && sketchStored({ folder, table }, redact, onSketch),
  );
  if (sketch) return sketch;
  const cause = 'The results were written without the column files or arrays that are compared.';
  const remedy = 'Name the file itself, or run it again with columns and arrays in --outputs.';
  throw new InputError('unusable-results', cause, remedy);
}

export interface TableSketch extends Pick<ListedTable, 'name' | 'folder'> {
  sketch: Sketch;
}

/** Each table of a file, the main one first. The scratch folder is made and removed again. */
export async function sketchFile(
  reading: Omit<Run, 'inService'>,
  runner: StepRunner,
  onSketch?: OnSketch,
): Promise<TableSketch[]> {
  try {
    const tables = await readColumns(reading, runner, onSketch ? 'model' : 'analyze');
    return tables.map(({ folder, table }) => ({
      name: table.table ?? '',
      folder: table.tables?.find(({ name }) => name === table.table)?.folder ?? MAIN_FOLDER,
      sketch: sketchStored({ folder, table }, reading.settings.redact, onSketch),
    }));
  } finally {
    rmSync(reading.scratch, { recursive: true, force: true });
  }
}
