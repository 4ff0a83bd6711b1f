// What `csvmill prune` has removed and kept, as a person reads it.
import { counted, formatBytes } from '@csvmill/pipeline';
import type { KeptReason, PruneReport } from '@csvmill/worker';
import { align } from './status-text.js';

/** Of each kind, so that the totals stay on the screen. `--json` lists all. */
const MAX_LISTED = 5;

const REASONS: Record<KeptReason, string> = {
  'not-due': 'younger than keepDays',
  'no-keep-days': 'no keepDays applies',
  rerun: 'rerun within the last day; --include-reruns takes them too',
  growing: 'made while the file was growing',
  'under-way': 'changed, or being analysed',
  held: 'held back from the dataset until accepted or sent again',
  failed: "left out of the dataset, as they break the feed's rules",
  'not-in-dataset': "not in the feed's dataset yet",
  'may-become-feed': 'too few for a feed so far, whose dataset would need them',
};

function listOf(rows: string[][]): string[] {
  const more = rows.length - MAX_LISTED;
  const lines = rows.length > 0 ? align(rows.slice(0, MAX_LISTED)) : [];
  return [...lines, ...(more > 0 ? [`and ${more} more`] : [])].map((line) => `  ${line}`);
}

export function pruneText(
  report: PruneReport & { dryRun: boolean; files: number; bytes: number },
): string {
  const { removed, kept, failed, dryRun, files, bytes } = report;
  const verb = dryRun ? 'Would remove' : 'Removed';
  const lines = [
    removed.length === 0
      ? `${verb} nothing.`
      : `${verb} the results of ${counted(removed.length, 'input')}: ${formatBytes(bytes)} in ${counted(files, 'file')}.`,
    ...listOf(removed.map((one) => [one.file, formatBytes(one.bytes)])),
  ];
  for (const [reason, text] of Object.entries(REASONS)) {
    const rows = kept.filter((one) => one.reason === reason).map(({ file }) => [file]);
    if (rows.length > 0) lines.push(`Kept ${rows.length}: ${text}.`, ...listOf(rows));
  }
  if (failed.length > 0) lines.push(`Could not prune ${failed.length}:`);
  return [...lines, ...listOf(failed.map(({ file, message }) => [file, message]))].join('\n');
}
