// What a reader of a dataset should know about its rows.
import { counted } from '@csvmill/pipeline';
import type { Dataset } from './dataset.js';
import { quoted } from './plan/choose-key.js';

export function rowWarningsOf({
  parts,
  deliveries,
  key,
}: Pick<Dataset, 'parts' | 'deliveries' | 'key'>): Dataset['warnings'] {
  const warnings: Dataset['warnings'] = [];
  const conflicts = parts.flatMap((part) => part.conflicts ?? []);
  if (conflicts.length > 0) {
    const [{ file, line }] = conflicts;
    const rows = counted(
      conflicts.reduce((sum, one) => sum + one.rows, 0),
      'row',
    );
    const message = `The key is not unique: ${rows} share their ${quoted(key)} with another, such as line ${line} of ${file}. All are kept. If a further column tells them apart, add it to the setting "key".`;
    warnings.push({ code: 'key-not-unique', message });
  }
  const repeating = deliveries.filter(({ merged, repeatedRows }) => merged && repeatedRows);
  if (repeating.length > 0 && key.length > 0) {
    const rows = counted(
      repeating.reduce((sum, { repeatedRows = 0 }) => sum + repeatedRows, 0),
      'row',
    );
    const message = `Deliveries such as ${repeating[0].file} have the very same row more than once (${rows} in all). It counts once, unless its key has other rows too. To keep all, set "merge" to append.`;
    warnings.push({ code: 'row-twice', message });
  }
  const damaged = deliveries.filter(({ merged, issues }) => merged && issues);
  if (damaged.length > 0) {
    const message = `Rejected rows are left out and invalid cells are null. There are some in ${counted(damaged.length, 'file')}, such as ${damaged[damaged.length - 1].file}, whose issues.csv lists them.`;
    warnings.push({ code: 'unread-values', message });
  }
  const failed = deliveries.filter((delivery) => delivery.failed && !delivery.isReplaced);
  if (failed.length > 0) {
    const message = `Files that break the feed's rules are left out: ${counted(failed.length, 'file')}, such as ${failed[0].file}. Have them sent again.`;
    warnings.push({ code: 'failed-deliveries', message });
  }
  return warnings;
}
