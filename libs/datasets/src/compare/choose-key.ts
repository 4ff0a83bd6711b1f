// By which columns the rows of two deliveries are matched. Each delivery suggests some keys, and
// the one that matches the most rows is taken.
import type { DuckDBConnection } from '@duckdb/node-api';
import { MAX_REPEATED_SHARE } from '@csvmill/pipeline';
import type { KeptPair, KeptRows } from './kept-rows.js';
import { countsOf, sameKey } from './queries.js';
import type { SharedColumn } from './shared-columns.js';

/** Each is tried with a join, and a table's own identifier is seldom further right. */
const MAX_IDENTIFIERS = 3;
/** Fewer rows may match by chance, as the postcodes of orders do, and so say nothing for a key. */
const MIN_MATCHED_SHARE = 0.5;

export interface MatchingKey {
  columns: SharedColumn[];
  /** How many keys both deliveries have. */
  matches: number;
  repeated: { old: number; new: number };
  /** The key only counts the rows, so that an inserted row moves all after it to other keys. */
  isRowNumber?: boolean;
}

export async function tryKey(
  database: DuckDBConnection,
  columns: SharedColumn[],
): Promise<MatchingKey> {
  const key = columns.map(({ field }) => field).join();
  const [matches, old, now] = await countsOf(
    database,
    `select count(*) filter (olds > 0 and news > 0), sum(greatest(olds - 1, 0)), sum(greatest(news - 1, 0))
     from (select sum(1 - side) as olds, sum(side) as news
           from (select ${key}, 0 as side from old union all select ${key}, 1 from new) group by ${key})`,
  );
  return { columns, matches, repeated: { old, new: now } };
}

/** The keys that a delivery suggests, by the names of their columns, the likeliest first. */
function suggestions({ key, columns }: KeptRows): string[][] {
  const { axis, labels, identifier, isDated } = key;
  const identifiers = columns.filter(({ mayIdentify }) => mayIdentify).slice(0, MAX_IDENTIFIERS);
  const isOneSeries = isDated && labels.length === 0 && !identifier;
  return [
    identifier ? [identifier] : [],
    isDated || axis.length === 0 ? [...axis, ...labels] : [],
    // The same regions on two days.
    isDated ? labels : [],
    ...(isOneSeries ? [] : identifiers.map(({ name }) => [name])),
    // Last, since the column by which a list is sorted can pass for an axis of numbers.
    [...axis, ...labels],
  ];
}

async function isRowNumber(database: DuckDBConnection, key: SharedColumn[]): Promise<boolean> {
  const [{ type, field }] = key;
  if (key.length > 1 || type !== 'int64') return false;
  const [exceptions] = await countsOf(
    database,
    `select count(*) from (select place, ${field} from old union all select place, ${field} from new)
     where ${field} is distinct from place and ${field} is distinct from place + 1`,
  );
  return exceptions === 0;
}

/** Whether most rows that `key` matches agree in the `other` columns too. */
async function agrees(
  database: DuckDBConnection,
  key: MatchingKey,
  other: MatchingKey,
): Promise<boolean> {
  const both = sameKey([...key.columns, ...other.columns]);
  const [count] = await countsOf(database, `select count(*) from old o join new n on ${both}`);
  return count > key.matches / 2;
}

export function isUnique({ repeated }: MatchingKey, { old, now }: KeptPair): boolean {
  return (
    repeated.old <= MAX_REPEATED_SHARE * old.rows && repeated.new <= MAX_REPEATED_SHARE * now.rows
  );
}

export async function chooseKey(
  database: DuckDBConnection,
  kept: KeptPair,
  shared: SharedColumn[],
): Promise<MatchingKey | undefined> {
  const suggested = (['now', 'old'] as const).flatMap((side) =>
    suggestions(kept[side]).map((names, rank) => ({ side, names, rank })),
  );
  const tried = new Set<string>();
  const keys: MatchingKey[] = [];
  for (const { side, names } of suggested.sort((a, b) => a.rank - b.rank)) {
    const columns = shared.filter((column) => names.includes(column[side].name));
    const id = columns.map(({ field }) => field).join();
    if (id === '' || columns.length < new Set(names).size || tried.has(id)) continue;
    tried.add(id);
    const key = await tryKey(database, columns);
    if (isUnique(key, kept))
      keys.push({ ...key, isRowNumber: await isRowNumber(database, columns) });
  }
  const minMatches = MIN_MATCHED_SHARE * Math.min(kept.old.rows, kept.now.rows);
  const evidence = ({ matches }: MatchingKey): number => (matches >= minMatches ? matches : 0);
  const [best] = keys.sort((a, b) => evidence(b) - evidence(a));
  // Numbers that start again in each delivery match every row, whatever it holds.
  const other = best?.isRowNumber && keys.find((key) => !key.isRowNumber);
  return other && !(await agrees(database, best, other)) ? other : best;
}
