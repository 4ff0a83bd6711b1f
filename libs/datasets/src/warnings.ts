// What a reader of a dataset should know about its rows.
import { counted } from '@csvmill/pipeline';
import type { Dataset } from './dataset.js';
import { quoted } from './plan/choose-key.js';
import type { Plan } from './plan/plan.js';
import type { Merging } from './plan/set-key.js';

/** With one column beside the key, every revision changes a whole row. That is doubtful only for this share of the rows. */
const MAX_SHARE_OF_SINGLE_REVISIONS = 0.25;
/** Enough to see what is meant. */
const MAX_NAMED = 5;

type Facts = Plan & Pick<Dataset, 'parts' | 'deliveries' | 'shapes'> & { isKeySet: boolean };

const sum = (numbers: (number | undefined)[]): number =>
  numbers.reduce<number>((total, number = 0) => total + number, 0);

/** By its code, each gives its message if it applies. */
const WARNINGS: Record<string, (facts: Facts) => string | undefined> = {
  'key-not-unique'({ parts, key }) {
    const all = parts.flatMap(({ conflicts }) => conflicts ?? []);
    if (all.length === 0) return undefined;
    return `The key is not unique: ${counted(sum(all.map(({ rows }) => rows)), 'row')} share their ${quoted(key)} with another, such as line ${all[0].line} of ${all[0].file}. All are kept. If a further column tells them apart, add it to the setting "key".`;
  },
  'row-twice'({ readings, key }) {
    const all = readings.map(({ delivery }) => delivery).filter(({ repeatedRows }) => repeatedRows);
    if (all.length === 0 || key.length === 0) return undefined;
    return `Files such as ${all[0].file} have the very same row more than once (${counted(sum(all.map(({ repeatedRows }) => repeatedRows)), 'row')} in all). It counts once, unless its key has other rows too. To keep all, set "merge" to append.`;
  },
  'unlike-rows'({ parts, key, valueCount, isKeySet }) {
    const [unlike, rows] = [
      sum(parts.map(({ unlikeRows }) => unlikeRows)),
      sum(parts.map((part) => part.rows)),
    ];
    const allowed = valueCount - key.length > 1 ? 0 : MAX_SHARE_OF_SINGLE_REVISIONS * rows;
    if (isKeySet || unlike <= allowed) return undefined;
    return `A later row has replaced one that had nothing in common with it but ${quoted(key)}, in ${counted(unlike, 'case')}. The earlier values are in the revisions. If such rows are different records, set "merge" to append. If they are corrections, confirm that by setting "key".`;
  },
  'column-dropped'({ readings, columns, parts }) {
    const last = readings.at(-1);
    const overlaps =
      sum(readings.map(({ delivery }) => delivery.rows)) > sum(parts.map(({ rows }) => rows));
    if (!last?.lacks.length || !overlaps) return undefined;
    return `${last.delivery.file} lacks ${quoted(last.lacks.slice(0, MAX_NAMED).map((at) => columns[at].name))}. Rows that it has replaced are null there, and their earlier values are in the revisions.`;
  },
  'different-tables'({ readings, shapes }) {
    const tables = [
      ...new Set(readings.flatMap(({ delivery }) => shapes[delivery.shape].table ?? [])),
    ];
    if (tables.length < 2) return undefined;
    return `The files have several tables, and their main one is not always the same: ${quoted(tables.slice(0, MAX_NAMED))}. Name the right one in the setting "table".`;
  },
  'reading-warnings'({ readings }) {
    const examples = new Map(
      readings.flatMap(
        ({ delivery }) => delivery.warnings?.map((code) => [code, delivery.file] as const) ?? [],
      ),
    );
    if (examples.size === 0) return undefined;
    return `Reading the files gave warnings, which their own reports explain: ${[...examples].map(([code, file]) => `${code} in ${file}`).join(', ')}. Rows that were rejected or skipped are left out, and invalid cells are null.`;
  },
  'failed-deliveries'({ deliveries }) {
    const all = deliveries.filter(({ failed, isReplaced }) => failed && !isReplaced);
    if (all.length === 0) return undefined;
    return `Files that break the feed's rules are left out: ${counted(all.length, 'file')}, such as ${all[0].file}. Have them sent again.`;
  },
};

export function rowWarningsOf(
  plan: Plan,
  stored: Pick<Dataset, 'parts' | 'deliveries' | 'shapes'>,
  { key, merge }: Merging,
): Dataset['warnings'] {
  const facts = { ...plan, ...stored, isKeySet: (key ?? merge) !== undefined };
  return Object.entries(WARNINGS).flatMap(([code, messageOf]) => {
    const message = messageOf(facts);
    return message === undefined ? [] : { code, message };
  });
}
