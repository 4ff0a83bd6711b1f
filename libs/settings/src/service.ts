import { z } from 'zod';

/** Where the service finds its files and its Redis. */
export const serviceSettings = {
  inbox: z.string().default('inbox').describe('folder to watch'),
  out: z.string().optional().describe('folder for results'),
  redis: z.string().optional().describe('Redis URL'),
  prefix: z.string().default('csvmill').describe('prefix of all Redis keys'),
};
