// The files that come before one in its feed, by name. A file that has left the inbox counts while its results stay.
import type { Dirent } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { inNameOrder } from '@csvmill/feeds/light';
import { RESULTS_SUFFIX } from '../../store/publish/destination.js';
import { isInputFolderName, isInputName } from '../../read/formats/find-inputs.js';

interface Places {
  inbox: string;
  out: string;
  /** Whether a file belongs to the feed. */
  isOwn: (path: string) => boolean;
}

function list(folder: string): Promise<Dirent[]> {
  return readdir(folder, { withFileTypes: true }).catch(() => []);
}

/** The inputs and subfolders of one folder, each with whether it is a folder. */
async function entriesOf({ inbox, out }: Places, below: string): Promise<Map<string, boolean>> {
  const entries = new Map<string, boolean>();
  for (const root of [out, inbox]) {
    for (const entry of await list(join(root, below))) {
      const { name } = entry;
      const isResults = root === out && name.endsWith(RESULTS_SUFFIX);
      const input = isResults ? name.slice(0, -RESULTS_SUFFIX.length) : name;
      if (isResults || !entry.isDirectory()) {
        if (isInputName(input) && (isResults || root === inbox)) entries.set(input, false);
      } else if (isInputFolderName(name) && join(root, below, name) !== out)
        entries.set(name, true);
    }
  }
  return entries;
}

/** Those of the names that come before `bound`, or all without one. The nearest is first. */
export function earlierAmong(names: string[], bound?: string): string[] {
  const ordered = inNameOrder(bound ? [...new Set([...names, bound])] : names);
  return ordered.slice(0, bound ? ordered.indexOf(bound) : undefined).reverse();
}

/** Backwards from a path, given by its parts below a folder; without parts, from the folder's end. */
async function* walkBack(
  places: Places,
  below: string,
  [bound, ...rest]: string[],
): AsyncGenerator<string> {
  const pathOf = (name: string): string => (below ? `${below}/${name}` : name);
  if (rest.length > 0) yield* walkBack(places, pathOf(bound), rest);
  const areFolders = await entriesOf(places, below);
  const own = [...areFolders.keys()].filter(
    (name) => areFolders.get(name) || places.isOwn(pathOf(name)),
  );
  for (const name of earlierAmong(own, bound)) {
    if (areFolders.get(name)) yield* walkBack(places, pathOf(name), []);
    else yield pathOf(name);
  }
}

/** The nearest first, by paths relative to the inbox. Folders are listed only as they are reached. */
export function earlierFiles(places: Places, file: string): AsyncGenerator<string> {
  return walkBack(places, '', file.split('/'));
}
