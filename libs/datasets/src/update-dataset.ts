// Brings a dataset up to date with its feed's deliveries. The service and `csvmill merge` both call this.
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { datesInNames, digestOf, entryIdOf, inFeedOrder, type Arrival } from '@csvmill/feeds';
import type { Profile, Storage } from '@csvmill/pipeline';
import { copyDelivery } from './copy-delivery.js';
import { DATASET_FILE, folderOf, readDataset } from './dataset.js';
import type { Dataset, DatasetDelivery, Shape } from './dataset.js';
import { loadDuckDb } from './duckdb.js';
import { withDatasetScratch } from './local-files.js';
import { claimName } from './names.js';
import { DatasetFiles } from './parts/dataset-files.js';
import { makeParts } from './parts/make-parts.js';
import { planOf } from './plan/plan.js';
import type { Merging } from './plan/set-key.js';
import { rowWarningsOf } from './warnings.js';

export interface Incoming extends Arrival {
  /** The digest of its profile. With that of the stored delivery, it is not read again. */
  results: string;
  /** It breaks its feed's rules. */
  failed: boolean;
  /** Gives `read` a folder with its column files, and its profile if that has been read. Undefined if they are gone. */
  withResults<Result>(
    read: (folder: string, profile?: Profile) => Promise<Result>,
  ): Promise<Result | undefined>;
}

export interface DatasetUpdate {
  out: Storage;
  feed: string;
  merging: Merging;
  incoming: Incoming[];
  /** Whether a stored delivery still belongs to the feed. */
  belongs(delivery: Arrival): boolean;
  isHeld(delivery: DatasetDelivery): boolean;
  fsync: boolean;
  /** For tests, which need many parts from few rows. */
  partRows?: number;
}

/** Shapes, by their JSON, with their indexes. */
type Shapes = Map<string, number>;

function indexOf(shapes: Shapes, shape: Shape): number {
  const json = JSON.stringify(shape);
  if (!shapes.has(json)) shapes.set(json, shapes.size);
  return shapes.get(json) as number;
}

type Unplaced = Omit<DatasetDelivery, 'shape'> & { shape: Shape };

/** The stored deliveries that stay, and the incoming ones, whose copies are stored first. */
async function takeIn(
  update: DatasetUpdate,
  files: DatasetFiles,
  before?: Dataset,
): Promise<Unplaced[]> {
  const deliveries = new Map<string, Unplaced>(
    before?.deliveries
      .filter((one) => update.belongs(one))
      .map((one) => [entryIdOf(one), { ...one, shape: before.shapes[one.shape] }]),
  );
  const copies = new Set<string>();
  for (const incoming of update.incoming) {
    const { file, arrivedAt, results, failed } = incoming;
    if (deliveries.get(entryIdOf(incoming))?.results === results) continue;
    const draft = join(files.scratch, entryIdOf(incoming));
    const copied = await incoming.withResults((folder, profile) =>
      copyDelivery(folder, draft, profile),
    );
    if (!copied) continue;
    renameSync(draft, join(files.staged, 'deliveries', copied.copy));
    copies.add(`deliveries/${copied.copy}`);
    deliveries.set(entryIdOf(incoming), {
      file,
      arrivedAt,
      results,
      failed: failed || undefined,
      ...copied,
    });
  }
  await files.place([...copies]);
  return [...deliveries.values()];
}

/** Without dates in the names, a replaced version is kept: it counts again if the feed turns out to reuse its names. */
function inOrder(
  update: DatasetUpdate,
  unplaced: Unplaced[],
): Pick<Dataset, 'deliveries' | 'shapes'> {
  const shapes: Shapes = new Map();
  const areDated = datesInNames([...new Set(unplaced.map(({ file }) => file))]).size > 0;
  const deliveries = inFeedOrder(unplaced)
    .filter(({ isReplaced }) => !(isReplaced && areDated))
    .map(({ item, isReplaced }): DatasetDelivery => {
      const delivery = { ...item, shape: indexOf(shapes, item.shape), merged: undefined };
      const held = !isReplaced && update.isHeld(delivery);
      return { ...delivery, isReplaced: isReplaced || undefined, held: held || undefined };
    });
  return { deliveries, shapes: [...shapes.keys()].map((json) => JSON.parse(json) as Shape) };
}

/** A line for each column, part and delivery: readable, and a third of the size of fully indented JSON. */
function textOf(dataset: Dataset): string {
  const lines = Object.entries(dataset).map(([name, value]: [string, unknown]) => {
    const isList = Array.isArray(value) && typeof value[0] === 'object';
    const json = isList
      ? `[\n    ${value.map((item) => JSON.stringify(item)).join(',\n    ')}\n  ]`
      : JSON.stringify(value);
    return `  "${name}": ${json}`;
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}

/** Harmless to repeat. If another process changes the dataset meanwhile, this throws, and must be repeated. */
export async function updateDataset(update: DatasetUpdate): Promise<Dataset> {
  const { out, feed, merging } = update;
  await loadDuckDb();
  const name = await claimName(out, feed);
  const key = `${folderOf(name)}/${DATASET_FILE}`;
  const ifVersion = (await out.stat(key))?.version ?? null;
  const before = await readDataset(out, name);
  return withDatasetScratch(out, async (scratch) => {
    const files = new DatasetFiles(out, name, scratch, update.fsync);
    const { deliveries, shapes } = inOrder(update, await takeIn(update, files, before));
    const counted = deliveries.filter(
      ({ isReplaced, held, failed }) => !isReplaced && !held && !failed,
    );
    const plan = planOf(counted, shapes, merging);
    const parts = await makeParts(files, plan, before, update.partRows);
    const { mode, reason, columns, sortedBy, layout } = plan;
    const taken = new Error(`Another process has changed the dataset ${name} meanwhile.`);
    if (((await out.stat(key))?.version ?? null) !== ifVersion) throw taken;
    await files.placeParts(parts, before?.layout === layout ? before.parts : undefined);
    const dataset: Dataset = {
      ...{ format: 1, name, feed },
      revision: digestOf(
        columns,
        parts.map(({ from, data }) => [from, data.sha256]),
      ),
      rows: parts.reduce((sum, { rows }) => sum + rows, 0),
      ...{ mode, key: plan.key, reason },
      warnings: [...plan.warnings, ...rowWarningsOf(plan, { parts, deliveries, shapes }, merging)],
      ...{ columns, sortedBy, layout, parts, deliveries, shapes },
    };
    if (!(await out.write(key, textOf(dataset), { ifVersion }))) throw taken;
    const needed = new Set(deliveries.map(({ copy }) => copy));
    const unneeded = before?.deliveries.filter(({ copy }) => !needed.has(copy)) ?? [];
    await files.remove(unneeded.map(({ copy }) => `deliveries/${copy}`));
    return dataset;
  });
}
