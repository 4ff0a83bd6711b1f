// A dataset as it stood at one moment, for a reader. Parts are replaced one by one, so each is compared with dataset.json.
import { mkdtemp } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { inParallel, type Storage } from '@csvmill/pipeline';
import { folderOf, readDataset, type Dataset, type Part } from './dataset.js';
import { fetchExactly } from './local-files.js';

/** Longer than another worker takes to finish the change of one that died. */
const MAX_WAIT_MILLISECONDS = 45_000;
/** About as long as replacing a few parts takes. */
const RETRY_MILLISECONDS = 100;

export interface Snapshot {
  dataset: Dataset;
  /** The paths on this host of the wanted files, by the names of their parts, in order of position. */
  data: Map<string, string>;
  revisions: Map<string, string>;
}

/** Which files of a dataset the reader needs. */
export type Wanted = (kind: 'data' | 'revisions', part: Part, dataset: Dataset) => boolean;

/** Its files lie in `scratch`, from `withDatasetScratch`. Undefined if there is no such dataset. */
export async function takeSnapshot(
  out: Storage,
  name: string,
  scratch: string,
  isWanted: Wanted = (kind) => kind === 'data',
): Promise<Snapshot | undefined> {
  const deadline = Date.now() + MAX_WAIT_MILLISECONDS;
  /** By digest. A second try fetches only what has changed. */
  const fetched = new Map<string, string>();
  do {
    const dataset = await readDataset(out, name);
    if (!dataset) return undefined;
    const folder = await mkdtemp(join(scratch, 'snapshot-'));
    const files = (['data', 'revisions'] as const).flatMap((kind) =>
      dataset.parts.flatMap((part) =>
        part[kind] && isWanted(kind, part, dataset) ? { kind, part, file: part[kind] } : [],
      ),
    );
    await inParallel(files, async ({ kind, part, file }) => {
      if (fetched.has(file.sha256)) return;
      const [key, path] = [`${folderOf(name)}/${kind}/${part.name}`, join(folder, kind, part.name)];
      if (await fetchExactly(out, key, file, path)) fetched.set(file.sha256, path);
    });
    if (files.every(({ file }) => fetched.has(file.sha256))) {
      const snapshot: Snapshot = { dataset, data: new Map(), revisions: new Map() };
      for (const { kind, part, file } of files) {
        snapshot[kind].set(part.name, fetched.get(file.sha256) as string);
      }
      return snapshot;
    }
    await sleep(RETRY_MILLISECONDS);
  } while (Date.now() < deadline);
  throw new Error(
    `A change to the dataset ${name} was not finished. Start a worker, or run csvmill merge again.`,
  );
}
