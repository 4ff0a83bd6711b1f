// For `merge`: loads the dataset into PostgreSQL, once.
import type { Storage } from '@csvmill/pipeline';

/** Both are absent without the setting `database`. */
export interface Loading {
  /** The table that now equals the dataset, with its schema, and how many rows had to be copied for that. */
  database?: { table: string; copiedRows: number };
  /** Why it could not be loaded. The dataset is complete all the same, and the next `merge` loads it. */
  databaseProblem?: string;
}

export async function loadMerged(
  url: string | undefined,
  out: Storage,
  name: string,
): Promise<Loading> {
  if (!url) return {};
  const { loadDataset } = await import('@csvmill/database');
  try {
    const load = await loadDataset({ url }, out, name);
    return { database: load && { table: load.table, copiedRows: load.copiedRows } };
  } catch (error) {
    return { databaseProblem: (error as Error).message };
  }
}
