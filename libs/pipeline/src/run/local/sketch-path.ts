import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import type { ThreadPool } from '../threads/thread-pool.js';
import { withScratch } from '../../store/publish/scratch.js';
import { sketchFile, sketchResults } from '../compare/sketch-delivery.js';
import type { OnSketch, TableSketch } from '../compare/sketch-delivery.js';
import { MAIN_FOLDER } from '../../core/profile/tables.js';
import { tablesInResults } from '../tables/earlier-tables.js';
import { unknownTable } from '../tables/list-tables.js';
import { isFolder } from '../../store/is-folder.js';

function sketchFolder(
  path: string,
  { table, redact }: FileSettings,
  onSketch?: OnSketch,
): TableSketch[] {
  const all = tablesInResults(path);
  if (!all)
    return [{ name: '', folder: MAIN_FOLDER, sketch: sketchResults(path, redact, onSketch) }];
  const wanted = all
    .map((each, at) => ({ ...each, shown: redact ? `table ${at + 1}` : each.name }))
    .filter(({ name, shown }) => table === undefined || name === table || shown === table)
    .sort((a, b) => Number(b.folder === MAIN_FOLDER) - Number(a.folder === MAIN_FOLDER));
  if (table !== undefined && wanted.length === 0) {
    throw unknownTable(
      table,
      all.map(({ name }, at) => (redact ? `table ${at + 1}` : name)),
    );
  }
  return wanted.map(({ shown, folder }) => ({
    name: shown,
    folder: table === undefined ? folder : MAIN_FOLDER,
    sketch: sketchResults(join(path, folder), redact, onSketch),
  }));
}

/** The tables of a results folder or of a file, the main one first. */
export async function sketchPath(
  path: string,
  settings: FileSettings,
  threads: ThreadPool,
  onSketch?: OnSketch,
): Promise<TableSketch[]> {
  if (isFolder(path)) return sketchFolder(path, settings, onSketch);
  return withScratch((folder) =>
    sketchFile({ input: path, scratch: join(folder, 'columns'), settings }, threads, onSketch),
  );
}
