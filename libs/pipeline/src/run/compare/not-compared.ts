import type { Table, Warning } from '../../core/profile/table.js';
import { hasWorkingFiles } from '../../output/working-files.js';
import { readProfile } from '../../store/stored-table.js';
import type { BaselineCandidates } from '../tasks/baseline-candidates.js';

const NOT_COMPARED: Warning = {
  code: 'drift-not-compared',
  message:
    'This file was not compared with the delivery before it, whose results have no column files or arrays. To look for drift, add columns and arrays to --outputs.',
};

/** For a file that got no comparison: a warning, if pruning or `--outputs` of an earlier run is the reason. */
export function notComparedWarnings(
  { source }: Table,
  { results, feed, pruned }: BaselineCandidates,
): Warning[] {
  if (pruned !== undefined) {
    const message = `This file was not compared with the delivery before it, ${pruned}, whose results were pruned and whose input is gone. To look for drift, set keepDays to more than the time between deliveries.`;
    return [{ code: NOT_COMPARED.code, message }];
  }
  const lacksColumns = (folder: string): boolean => {
    try {
      const earlier = readProfile(folder);
      const isThisDelivery = folder === results && earlier.source.sha256 === source.sha256;
      return !isThisDelivery && !hasWorkingFiles(earlier);
    } catch {
      // There are no such results, or they are damaged: either way `--outputs` is not the reason.
      return false;
    }
  };
  const folders = [results, ...feed.flatMap((delivery) => delivery.results || [])];
  return folders.some(lacksColumns) ? [NOT_COMPARED] : [];
}
