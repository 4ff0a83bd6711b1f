// The added, removed and changed rows of two tables.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { Drift, RowChanges } from '@csvmill/pipeline';
import type { FileSettings } from '@csvmill/settings';
import { checkPlaces } from './check-places.js';
import { chooseKey, isUnique, tryKey, type MatchingKey } from './choose-key.js';
import type { KeptPair } from './kept-rows.js';
import { describePairs, pairRows } from './match-rows.js';
import { countsOf } from './queries.js';
import { createViews, sharedColumns, type SharedColumn } from './shared-columns.js';

export type RowSettings = Pick<FileSettings, 'key' | 'driftIgnore' | 'redact'>;
export type RowOutcome =
  { rowsNotCompared: string } | ({ rows: RowChanges } & Pick<Drift, 'changes' | 'notes'>);

const NO_KEY =
  'No columns were found that tell the rows of both deliveries apart. Name them with --key.';

const isCalled = ({ old, now }: SharedColumn, name: string): boolean =>
  [old.name, old.shownName, now.name, now.shownName].includes(name);

/** The key, or else a sentence that says why there is none. */
async function keyOf(
  database: DuckDBConnection,
  kept: KeptPair,
  shared: SharedColumn[],
  given?: string[],
): Promise<MatchingKey | string> {
  const usable = shared.filter(({ obstacle }) => !obstacle);
  const columns = new Set<SharedColumn>();
  for (const name of given ?? []) {
    const column = shared.find((each) => isCalled(each, name));
    if (!column) return `The key names "${name}", which is not a column of both deliveries.`;
    if (column.obstacle) return `The key names "${name}", of which ${column.obstacle}.`;
    columns.add(column);
  }
  if (usable.length === 0) return NO_KEY;
  await createViews(database, kept, usable);
  if (given) return tryKey(database, [...columns]);
  return (await chooseKey(database, kept, usable)) ?? NO_KEY;
}

/** The columns outside the key that date a delivery: the axis, if the two have no time in common. */
async function datesOf(
  database: DuckDBConnection,
  kept: KeptPair,
  values: SharedColumn[],
): Promise<SharedColumn[]> {
  const isDate = (column: SharedColumn, side: keyof KeptPair): boolean =>
    kept[side].key.isDated && kept[side].key.axis.includes(column[side].name);
  const dates = values.filter((column) => isDate(column, 'old') || isDate(column, 'now'));
  if (dates.length === 0) return [];
  const fields = dates.map(({ field }) => field).join();
  const [common] = await countsOf(
    database,
    `select count(*) from (select ${fields} from old intersect select ${fields} from new)`,
  );
  return common === 0 ? dates : [];
}

/** Values may well move along an axis or to other row numbers. Only a name can get the wrong ones. */
function namesThings({ columns, isRowNumber }: MatchingKey, { now }: KeptPair): boolean {
  const { axis, identifier } = now.key;
  const isName = ({ now: { name } }: SharedColumn): boolean =>
    name === identifier || !axis.includes(name);
  return !isRowNumber && columns.some(isName);
}

function withoutCells(rows: RowChanges): RowChanges {
  const { added, removed, changed } = rows.examples;
  const examples = {
    added: added.map(({ line }) => ({ line })),
    removed: removed.map(({ line }) => ({ line })),
    changed: changed.map(({ column, oldLine, newLine }) => ({ column, oldLine, newLine })),
  };
  return { ...rows, examples };
}

export async function compareRows(
  database: DuckDBConnection,
  kept: KeptPair,
  { key: given, driftIgnore, redact }: RowSettings,
): Promise<RowOutcome> {
  const shared = sharedColumns(kept);
  const key = await keyOf(database, kept, shared, given);
  if (typeof key === 'string') return { rowsNotCompared: key };
  const values = shared.filter((column) => !key.columns.includes(column));
  const dates = await datesOf(
    database,
    kept,
    values.filter(({ obstacle }) => !obstacle),
  );
  const reasonOf = (column: SharedColumn): string | undefined => {
    if (driftIgnore.some((name) => isCalled(column, name))) return 'as set';
    return dates.includes(column) ? 'the deliveries are of different times' : column.obstacle;
  };
  const compared = values.filter((column) => !reasonOf(column));
  const notCompared = values.flatMap((column) => {
    const reason = reasonOf(column);
    return reason ? [{ column: column.name, reason }] : [];
  });
  await pairRows(database, key, compared);
  const rows = await describePairs(database, key, compared, notCompared);
  // Rows that share a key may be paired with the wrong ones, which would look misplaced.
  const found =
    isUnique(key, kept) && namesThings(key, kept)
      ? await checkPlaces(database, compared, rows)
      : { changes: [], notes: [] };
  return { rows: redact ? withoutCells(rows) : rows, ...found };
}
