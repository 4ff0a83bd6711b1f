// The settings `key` and `merge` override what was found. One that cannot be followed warns.
import type { FeedOptions } from '@csvmill/feeds';
import type { Dataset, DatasetColumn } from '../dataset.js';
import { quoted, type Choice } from './choose-key.js';

export type Merging = NonNullable<FeedOptions['merging']>;

export function withSettings(
  found: Choice,
  { key: asked, merge }: Merging,
  columns: DatasetColumn[],
  warnings: Dataset['warnings'],
): Choice {
  const nameOf = (name: string): string | undefined =>
    name === '_file' || name === '_date'
      ? name
      : (
          columns.find((column) => column.name === name) ??
          columns.find(({ formerNames }) => formerNames.includes(name)) ??
          columns.find((column) => column.name.toLowerCase() === name.toLowerCase())
        )?.name;
  const unknown = asked?.filter((name) => !nameOf(name)) ?? [];
  if (unknown.length > 0 && columns.length > 0) {
    const message = `The setting "key" is not used, as no delivery has ${quoted(unknown)}. Correct its spelling.`;
    warnings.push({ code: 'unknown-key', message });
  }
  const given = unknown.length === 0 ? asked?.flatMap((name) => nameOf(name) ?? []) : undefined;
  const key = [...new Set(given ?? found.key)].filter((name) => name !== '_date');
  if (!given && !merge) return found;
  const isSnapshot =
    found.mode === 'snapshot' &&
    !columns.some(({ name, type }) => type === 'datetime' && key.includes(name));
  const mode = merge ?? (isSnapshot || given?.includes('_date') ? 'snapshot' : 'upsert');
  if (mode === 'upsert' && key.length === 0) {
    const message =
      'The mode upsert needs a key, and none was found, so all rows are kept. Name one in the setting "key".';
    warnings.push({ code: 'no-key', message });
    return found;
  }
  const settings = [given && 'key', merge && 'merge'].filter((name) => name !== undefined);
  return { mode, key, reason: `As set by ${quoted(settings)}.` };
}
