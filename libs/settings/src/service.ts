import { z } from 'zod';

/** Where the service finds its files and its Redis. */
export const serviceSettings = {
  inbox: z.string().default('inbox').describe('folder to watch, or s3://bucket/prefix'),
  out: z.string().optional().describe('folder for results, or s3://bucket/prefix'),
  s3Endpoint: z
    .url({ protocol: /^https?$/ })
    .optional()
    .describe('address of an S3 store other than AWS'),
  redis: z.string().optional().describe('Redis URL'),
  prefix: z.string().default('csvmill').describe('prefix of all Redis keys'),
};
