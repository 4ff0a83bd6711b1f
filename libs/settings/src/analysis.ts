import { z } from 'zod';

/** What is computed from the columns once they are read. */
export const analysisSettings = {
  groupBy: z.array(z.string()).optional().describe('category columns to group the numeric ones by'),
};
