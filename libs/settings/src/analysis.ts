import { z } from 'zod';
import { analyzerModules } from './analyzer-modules.js';

/** What is computed from the columns once they are read. */
export const analysisSettings = {
  axis: z
    .array(z.string())
    .optional()
    .describe('the column or columns that the rows follow, or row for the order of the file'),
  series: z
    .array(z.string())
    .optional()
    .describe('the columns that tell the series of a long table apart, or none'),
  purpose: z
    .record(z.string(), z.enum(['axis', 'measure', 'category', 'identifier', 'text', 'constant']))
    .optional()
    .describe(
      'what a column is for, as NAME=KIND: axis, measure, category, identifier, text or constant',
    ),
  horizon: z.int().positive().optional().describe('steps to forecast'),
  groupBy: z.array(z.string()).optional().describe('category columns to group the numeric ones by'),
  target: z
    .string()
    .optional()
    .describe(
      'the column to explain by the others, or none (default: an evident outcome of records)',
    ),
  together: z
    .array(z.string())
    .refine((names) => [2, 3].includes(names.length) && new Set(names).size === names.length, {
      error: 'expected the names of two or three different columns',
    })
    .optional()
    .describe('two or three columns whose combinations of values to count'),
  maxCorrelated: z.int().min(0).default(100).describe('numeric columns to correlate, at most'),
  maxModelled: z
    .int()
    .min(0)
    .default(100)
    .describe('numeric columns that get every model; later ones get those that findings rest on'),
  window: z
    .union([z.int().transform(String), z.string()])
    .refine((text) => /^(\d+|\d+(\.\d+)?[smhdw])$/.test(text) && parseFloat(text) > 0, {
      error: 'expected a number of rows, or a time such as 90s, 15m, 6h, 7d or 2w',
    })
    .optional()
    .describe('window of the moving mean and median: rows, or a time such as 6h'),
  analyzers: analyzerModules
    .default([])
    .describe('your own analyzers: paths of JavaScript modules'),
  analyzerSeconds: z
    .number()
    .positive()
    .max(86_400)
    .default(60)
    .describe('time after which one of your analyzers is stopped'),
};
