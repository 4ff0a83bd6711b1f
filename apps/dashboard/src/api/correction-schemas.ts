// What the routes for corrections answer. The page takes its types from here.
import { correctionSchema } from '@csvmill/corrections';
import { previewSchema } from '@csvmill/pipeline/preview';
import { z } from 'zod';

export const correctionsSchema = z.object({
  corrections: z.array(correctionSchema).describe('the latest first, undone ones included'),
  unreadable: z.array(z.string()).describe('stored entries that are not applied'),
  feed: z.string().nullable().describe('the feed of the file that was asked for'),
});
export type CorrectionsView = z.output<typeof correctionsSchema>;

export const changeSchema = z.object({
  version: z.int().describe('of the correction'),
  queued: z.int().describe('files that are analysed again'),
});
export type Change = z.output<typeof changeSchema>;

export const previewViewSchema = previewSchema.extend({
  missingMarkers: z.array(z.string()).nullable().describe('null for the usual ones'),
});
export type PreviewView = z.output<typeof previewViewSchema>;
export type TableView = NonNullable<PreviewView['table']>;
