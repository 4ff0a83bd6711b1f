// What the API answers about datasets.
import { MERGE_MODES } from '@csvmill/settings';
import { z } from 'zod';

/** A name is part of a path, so it has nothing but what `claimName` gives it. */
export const DATASET_NAME = /^[\p{L}\p{M}\d_]{1,63}$/u;

const time = z.number().describe('Unix milliseconds');

const summary = z.object({
  name: z.string().describe('in SQL, and in /api/datasets'),
  revision: z.string().describe('changes whenever the rows or the columns do'),
  rows: z.int(),
  mode: z.enum(MERGE_MODES),
  key: z.array(z.string()),
  reason: z.string().describe('why it has this mode and key'),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
});

export const feedDatasetSchema = summary.extend({
  folder: z.string().describe('an absolute path, or an s3:// URL'),
  changedAt: time,
  held: z.array(z.string()).describe("the files that `hold` keeps out, in the feed's order"),
  reportedAt: time.optional().describe('when its report was made'),
});

export const datasetSchema = summary.extend({
  feed: z.string(),
  columns: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      unit: z.string().nullable(),
      formerNames: z.array(z.string()),
    }),
  ),
  report: z.string().nullable().describe('URL of the report; null until there is one'),
  profile: z.string().nullable().describe('URL of profile.json'),
});
export type DatasetView = z.output<typeof datasetSchema>;
