import { webhookUrl } from '@csvmill/destinations';
import { z } from 'zod';

export const PERMISSIONS = [
  'read-status',
  'read-results',
  'read-metrics',
  'read-jobs',
  'upload',
  'rerun',
  'correct-reading',
  'manage-queues',
  'manage-schedules',
  'manage-feeds',
] as const;
export type Permission = (typeof PERMISSIONS)[number];

export const DEFAULT_PORT = 4180;

// No message here may quote a token.
const token = z.string().regex(/^[\w-]+:[!-~]{16,}$/, {
  error: 'expected ROLE:SECRET, with a secret of 16 or more ASCII characters and no spaces',
});
const permissions = z.preprocess(
  (value: string | Permission[]) => (typeof value === 'string' ? value.split('+') : value),
  z.array(z.enum(PERMISSIONS)),
);

/** Where the dashboard listens, and who may do what. */
export const dashboardSettings = {
  host: z.string().min(1).default('127.0.0.1').describe('address to listen on'),
  port: z.int().min(0).max(65_535).optional().describe(`port; ${DEFAULT_PORT} by default`),
  tokens: z.array(token).default([]).describe('access tokens, each as ROLE:SECRET'),
  roles: z
    .record(z.string(), permissions)
    .default({})
    .describe('roles beside viewer and operator, as NAME=PERMISSION+PERMISSION'),
  allowedHosts: z
    .array(z.string())
    .default([])
    .describe('further host names under which the dashboard is reached'),
  maxUploadBytes: z
    .int()
    .min(1)
    .default(2 ** 31)
    .describe('refuse a larger upload'),
};

export const webhookSettings = {
  webhook: webhookUrl.optional().describe('URL that is told of each file that ends done or failed'),
  webhookSecret: z.string().min(1).optional().describe('key that signs the webhook calls'),
};
