// What the API answers with. Each answer is passed through its schema, the OpenAPI document is made
// from the same schemas, and the page takes its types from here. Times are Unix milliseconds.
import { STATES } from '@csvmill/queue';
import { PERMISSIONS } from '@csvmill/settings';
import { z } from 'zod';

export type { ScheduleView } from '@csvmill/queue';

const time = z.number().describe('Unix milliseconds');
export const stateSchema = z.enum(STATES);

export const problemSchema = z.object({
  error: z.object({ code: z.string(), message: z.string() }),
});
export type Problem = z.output<typeof problemSchema>;

export const sessionSchema = z.object({
  role: z.string().nullable().describe('null unless signed in'),
  permissions: z.array(z.enum(PERMISSIONS)).readonly(),
  needsToken: z.boolean(),
  maxUploadBytes: z.int(),
});
export type Session = z.output<typeof sessionSchema>;

const member = z.object({ host: z.string(), pid: z.int(), startedAt: time });

export const overviewSchema = z.object({
  now: time,
  inbox: z.string(),
  redisRefusal: z.string().nullable().describe('why Redis refuses writes, and the remedy'),
  paused: z.boolean(),
  files: z.record(stateSchema, z.int()),
  oldestWaitingSeconds: z.number().describe('age of the oldest queued file; 0 if there is none'),
  stages: z.array(
    z.object({
      stage: z.string(),
      waiting: z.int(),
      running: z.int(),
      failed: z.int(),
      workers: z.int(),
    }),
  ),
  watchers: z.array(member),
  workers: z.array(member.extend({ stages: z.array(z.string()), concurrency: z.int() })),
  throughput: z
    .array(z.object({ at: time, done: z.int(), failed: z.int(), rows: z.int(), bytes: z.int() }))
    .describe('each minute of the last hour'),
});
export type Overview = z.output<typeof overviewSchema>;

const warning = z.object({ code: z.string(), message: z.string(), column: z.string().optional() });

export const fileSchema = z.object({
  file: z.string().describe('path in the inbox'),
  state: stateSchema,
  growing: z.literal(true).optional().describe('still being written; the results cover its start'),
  stage: z.string().nullable(),
  progress: z.number().describe('from 0 to 1'),
  bytes: z.int(),
  sha256: z.string().nullable(),
  results: z.string().nullable().describe('the results folder, relative to --out'),
  report: z.string().nullable().describe('URL of the report'),
  outdated: z
    .enum(['reading', 'version', 'analysis', 'report'])
    .nullable()
    .describe('what has changed'),
  error: z
    .object({ code: z.string(), message: z.string(), remedy: z.string(), line: z.int().optional() })
    .nullable(),
  summary: z
    .object({
      rows: z.int(),
      columns: z.int(),
      repairedRows: z.int(),
      rejectedRows: z.int(),
      warnings: z.array(warning).describe('the first few'),
      warningCount: z.int(),
      drift: z
        .object({
          against: z.enum(['replaced', 'feed']),
          old: z.string().describe('the name of the earlier delivery'),
          drifted: z.array(z.string()).describe('the first few columns'),
          driftedCount: z.int(),
        })
        .optional(),
    })
    .nullable(),
  feed: z.string().optional().describe('the name of its feed; only from /api/file'),
  since: time,
  queuedAt: time.nullable(),
  startedAt: time.nullable(),
  endedAt: time.nullable(),
  stageMilliseconds: z.record(z.string(), z.number()),
  earlierRuns: z.array(
    z.object({
      state: z.enum(['done', 'failed']),
      startedAt: time.optional(),
      endedAt: time,
      sha256: z.string().optional(),
      code: z.string().optional(),
    }),
  ),
});
export type FileView = z.output<typeof fileSchema>;

export const filePageSchema = z.object({ total: z.int(), files: z.array(fileSchema) });
export type FilePage = z.output<typeof filePageSchema>;

export const downloadsSchema = z.object({
  total: z.int(),
  files: z.array(z.object({ path: z.string(), bytes: z.int(), url: z.string() })),
  tables: z
    .array(
      z.object({
        name: z.string(),
        folder: z.string(),
        rows: z.int(),
        columns: z.int(),
        report: z.string().nullable(),
      }),
    )
    .optional()
    .describe('of a workbook, an archive or a text with several tables'),
});
export type Downloads = z.output<typeof downloadsSchema>;
