// Rows were dropped from among the data.
import { counted } from '../../core/text/numbers.js';
import { sumBy } from '../../stats/arrays/reductions.js';
import type { Doubt, Reading } from './reading.js';

/** A few damaged rows are the file's fault, and have a warning of their own. More point to the reading. */
const MIN_REJECTED_SHARE = 0.005;
const MIN_REJECTED = 3;

export function rejectedRows({ table: { rows, rejectedRows } }: Reading): Doubt | undefined {
  if (rejectedRows < Math.max(MIN_REJECTED, MIN_REJECTED_SHARE * (rows + rejectedRows)))
    return undefined;
  return {
    sign: `Of ${counted(rows + rejectedRows, 'row')}, ${counted(rejectedRows, 'row')} did not fit the columns`,
    remedy:
      'The table may be laid out otherwise than it was read: check --delimiter, --quote and --skip-lines.',
  };
}

export function skippedRows({ plan, parts }: Reading): Doubt | undefined {
  const skipped = sumBy(parts, ({ skippedLikeRows }) => skippedLikeRows?.count ?? 0);
  const part = parts.findIndex(({ skippedLikeRows }) => skippedLikeRows?.count);
  if (skipped === 0) return undefined;
  const before = parts.slice(0, part).reduce((sum, { lines }) => sum + lines, plan.head.dataLine);
  return {
    sign: `${counted(skipped, 'line')} among the rows, from line ${before + (parts[part].skippedLikeRows?.line ?? 0)} on, ${skipped === 1 ? 'was' : 'were'} skipped as a comment or a note, but ${skipped === 1 ? 'holds' : 'hold'} as many numbers as a row`,
    remedy: 'See issues.csv. To take every line as a row, use --strict.',
  };
}
