import { join } from 'node:path';
import type { FeedDataset } from '@csvmill/feeds';
import type { Storage } from '@csvmill/pipeline';
import { folderOf, type Dataset } from './dataset.js';

/** A dataset as commands and the API show it. */
export function summaryOf(out: Storage, dataset: Dataset): Omit<FeedDataset, 'changedAt'> {
  const { name, revision, rows, mode, key, reason, warnings, deliveries } = dataset;
  const folder = out.folder
    ? join(out.folder, folderOf(name))
    : `${out.location}/${folderOf(name)}`;
  const held = deliveries.flatMap((delivery) => (delivery.held ? delivery.file : []));
  return { name, folder, rows, mode, key, reason, warnings, held, revision };
}
