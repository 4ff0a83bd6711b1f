// A table is compared with its counterpart in an earlier delivery, wherever that one's results lie.
import { join } from 'node:path';
import { counterpartOf, MAIN_FOLDER, type ListedTable } from '../../core/profile/tables.js';
import { PROFILE_FILE } from '../../store/layout.js';
import { readProfile } from '../../store/stored-table.js';
import type { BaselineCandidates } from '../tasks/baseline-candidates.js';

/** The tables in a results folder. Undefined if it holds one without a name, or is one table's own. */
export function tablesInResults(results: string): ListedTable[] | undefined {
  try {
    const { table, tables } = readProfile(results);
    const isTop = tables?.some(({ name, folder }) => name === table && folder === MAIN_FOLDER);
    return isTop ? tables : undefined;
  } catch {
    // Whoever reads the results next says what is wrong with them.
    return undefined;
  }
}

/** Without a counterpart, a path at which there are no results. */
function folderOf(table: ListedTable, results: string): string {
  const tables = tablesInResults(results);
  if (!tables) return join(results, table.folder);
  const found = counterpartOf(table, tables);
  return found ? join(results, found.folder) : join(results, PROFILE_FILE, table.folder);
}

export function candidatesFor(
  table: ListedTable,
  { results, feed, pruned }: BaselineCandidates,
): BaselineCandidates {
  return {
    pruned,
    results: folderOf(table, results),
    feed: feed.map((delivery) => ({
      ...delivery,
      results: delivery.results && folderOf(table, delivery.results),
      table,
    })),
  };
}
