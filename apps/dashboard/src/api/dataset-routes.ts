// Datasets are read from the results alone. No route takes SQL.
import { DATASET_FILE, folderOf, readDataset } from '@csvmill/datasets';
import { PROFILE_FILE, REPORT_FILE } from '@csvmill/pipeline';
import { z } from 'zod';
import { DATASET_NAME, datasetSchema } from '../dataset-schemas.js';
import { Downloader, MEDIA_TYPES, unknownDataset, type Download } from '../datasets/downloader.js';
import { resultUrlOf } from '../files/results.js';
import type { DashboardOptions } from '../options.js';
import { route, type Route } from './route.js';

const oneDataset = z.object({
  name: z.string().regex(DATASET_NAME).describe('`dataset.name` of its feed'),
});

export function datasetRoutes({ storage: { out }, settings }: DashboardOptions): Route[] {
  const downloader = new Downloader(out, settings.formulaGuard);
  const has = async (name: string, file: string): Promise<boolean> =>
    (await out.stat(`${folderOf(name)}/${file}`)) !== undefined;
  const urlOf = async (name: string, file: string): Promise<string | null> =>
    (await has(name, file)) ? resultUrlOf(folderOf(name), file) : null;

  return [
    route({
      method: 'GET',
      path: '/api/datasets/:name',
      summary: 'One dataset, with its columns',
      access: 'read-results',
      params: oneDataset,
      worksWithoutRedis: true,
      answer: datasetSchema,
      async handle({ params: { name } }) {
        const [dataset, report, profile] = await Promise.all([
          readDataset(out, name),
          urlOf(name, REPORT_FILE),
          urlOf(name, PROFILE_FILE),
        ]);
        return { ...(dataset ?? unknownDataset()), report, profile };
      },
    }),
    route({
      method: 'GET',
      path: '/api/datasets/:name/:file',
      summary: "A dataset's current rows, or the values that later deliveries changed, as one file",
      access: 'read-results',
      params: oneDataset.extend({
        file: z.enum(['data.csv', 'data.parquet', 'revisions.csv', 'revisions.parquet']),
      }),
      worksWithoutRedis: true,
      givesBytes: Object.values(MEDIA_TYPES),
      answer: z.void(),
      async handle({ params: { name, file }, reply }) {
        if (!(await has(name, DATASET_FILE))) unknownDataset();
        const [kind, format] = file.split('.') as [Download['kind'], Download['format']];
        await downloader.send({ name, kind, format }, reply);
      },
    }),
  ];
}
