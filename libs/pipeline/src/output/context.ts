// The means of reading and writing that an output is given.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Table } from '../core/profile/table.js';
import { readColumn } from '../store/stored-columns.js';
import type { Workspace } from '../store/workspace.js';
import type { OutputContext, ProfileContext } from './output.js';

/** The folders that lead to a file, the outermost first. */
function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}

export function contextOf<Known extends Table>(
  workspace: Workspace,
  profile: Known,
): OutputContext<Known> {
  const known = new Set<string>();
  const isMissing = (name: string): boolean =>
    !known.has(name) && !existsSync(join(workspace.folder, name));
  return {
    profile,
    settings: workspace.settings,
    workspace,
    writeFile(path, content) {
      const folders = foldersOf(path);
      const missing = folders.filter(isMissing);
      // If the results folder itself is gone, the run is over, and the write below must fail.
      if (missing.length > 0 && existsSync(workspace.folder)) workspace.makeFolders(missing);
      workspace.writeResult(path, content);
      for (const name of folders) known.add(name);
    },
  };
}

export function columnReader(folder: string, { columns }: Table): ProfileContext['column'] {
  return (name) => {
    const column = columns.find((each) => each.name === name);
    if (!column) throw new Error(`The table has no column "${name}".`);
    return readColumn(folder, column);
  };
}
