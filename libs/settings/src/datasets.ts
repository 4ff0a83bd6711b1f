// What becomes of a feed's deliveries. These settings may differ by file pattern, and shape no file's results.
import { z } from 'zod';

export const MERGE_MODES = ['upsert', 'snapshot', 'append'] as const;
export type MergeMode = (typeof MERGE_MODES)[number];

export const mergingSettings = {
  key: z
    .array(z.string().min(1))
    .min(1)
    .optional()
    .describe("columns that tell a dataset's rows apart; found by default"),
  merge: z.enum(MERGE_MODES).optional().describe('how deliveries are merged; found by default'),
  keepApart: z
    .array(z.string())
    .default([])
    .describe('columns that are never joined with one of another name'),
  hold: z.boolean().default(false).describe('keep a delivery with an alert out of the dataset'),
};

export const datasetSettings = {
  dataset: z
    .boolean()
    .optional()
    .describe("merge a feed's deliveries into one table; on by default, but off with redact"),
  ...mergingSettings,
};

/** A dataset holds cell values, so a feed whose results are redacted must ask for one. */
export function wantsDataset({ dataset, redact }: { dataset?: boolean; redact: boolean }): boolean {
  return dataset ?? !redact;
}
