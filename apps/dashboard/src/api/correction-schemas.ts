// What the routes for corrections answer. The page takes its types from here.
import { correctionSchema } from '@csvmill/corrections';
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

const tableSchema = z.object({
  name: z.string().nullable().describe('of a sheet, a member or a block'),
  dialect: z.object({
    delimiter: z.string().nullable(),
    aligned: z.boolean(),
    skipLines: z.int(),
    headerRows: z.int(),
    timezone: z.string(),
    decisions: z.array(z.object({ setting: z.string(), value: z.string(), reason: z.string() })),
  }),
  axis: z.array(z.string()),
  columnCount: z.int(),
  columns: z.array(
    z.object({
      name: z.string(),
      type: z.string(),
      unit: z.string().nullable(),
      purpose: z.string().optional(),
      invalid: z.int(),
    }),
  ),
  rows: z.array(z.object({ line: z.int(), cells: z.array(z.string()) })),
  warnings: z.array(z.object({ code: z.string(), message: z.string() })),
});
export type TableView = z.output<typeof tableSchema>;

export const previewSchema = z.object({
  isPartial: z.boolean().describe('only the head of the file was read'),
  isRedacted: z.boolean().describe('lines and rows are left out'),
  lines: z.array(z.string()),
  table: tableSchema.nullable(),
  problem: z.object({ code: z.string(), message: z.string(), remedy: z.string() }).nullable(),
  missingMarkers: z.array(z.string()).nullable().describe('null for the usual ones'),
});
export type PreviewView = z.output<typeof previewSchema>;
