// How long a file's results stay. This may differ by file pattern, and shapes no results.
import { z } from 'zod';

export const retentionSettings = {
  keepDays: z
    .number()
    .min(0)
    .optional()
    .describe("days after a file's delivery at which its results are removed; never by default"),
};

type Layer = { keepDays?: number };

/** The general value and those of the rules, as far as they are set. */
export function keepDaysOf(settings: Layer & { files: Layer[] }): number[] {
  return [settings, ...settings.files].flatMap(({ keepDays }) => keepDays ?? []);
}
