// The keys of a delivery, and the figures of each one's rows.
import type { DeliveryKeys, Series, SeriesValues } from '@csvmill/feeds';
import { linesText } from '@csvmill/feeds/light';
import { candidatesOf, columnsForKey, findKeyAmong } from '../../analysis/keys/find-key.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { columnsNamed } from '../../core/profile/table.js';
import { shortened } from '../../core/text/column-format.js';
import { unescapeLine } from '../../store/stored-columns.js';
import { forEachRow, type StoredCells } from './stored-cells.js';

/** These three bound the keys of an entry to 15 kB as a rule, and to about 80 kB. */
const MAX_SERIES = 300;
const MAX_FIGURES = 900;
const MAX_NAME_LENGTH = 60;
/** Enough to tell which columns repeat, and quickly searched. */
const ROWS_TO_FIND_KEY = 2000;
/** As in a redacted profile, smaller groups are only counted. */
const MIN_REDACTED_COUNT = 10;
/** No line of a column file has it. */
const SEPARATOR = '\n';

interface Figures {
  count: number;
  mean: number;
  sd: number | null;
  min: number;
  max: number;
}

interface Group {
  /** Its cells, joined. */
  key: string;
  lines: () => number[];
  figuresOf: (measure: ColumnProfile) => Figures | undefined;
}

/** FNV-1a, and MurmurHash3's last step to spread keys that differ in one digit. */
function idOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < key.length; at++) hash = Math.imul(hash ^ key.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

/** The columns that say what a row is of. Times are left out, since each delivery has new ones. */
export async function keyColumnsOf(
  profile: Profile,
  cells?: StoredCells,
  given?: string[],
): Promise<ColumnProfile[]> {
  const { columns, structure } = profile;
  const isTime = ({ name, type }: ColumnProfile): boolean =>
    type === 'datetime' || type === 'time' || Boolean(structure?.axis.columns.includes(name));
  const named = columns.filter(({ name }) =>
    given?.some((one) => one.toLowerCase() === name.toLowerCase()),
  );
  if (named.length > 0) return named.filter((column) => !isTime(column));
  if (structure?.series.length) return columnsNamed(columns, structure.series);
  if (!cells || candidatesOf(profile).length === 0) return [];
  const heads = await Promise.all(
    columnsForKey(profile).map((column) => cells.texts(column, ROWS_TO_FIND_KEY)),
  );
  if (!heads.every((texts) => texts !== undefined)) return [];
  const { labels, identifier, isUnique } = findKeyAmong(profile, heads);
  return columnsNamed(
    columns,
    isUnique && labels.length > 0 ? labels : identifier ? [identifier] : [],
  );
}

function figuresOf(values: Float64Array, rows: number[]): Figures | undefined {
  let [count, mean, squares, min, max] = [0, 0, 0, Infinity, -Infinity];
  for (const row of rows) {
    const value = values[row];
    if (!Number.isFinite(value)) continue;
    const step = value - mean;
    mean += step / ++count;
    squares += step * (value - mean);
    min = Math.min(min, value);
    max = Math.max(max, value);
  }
  return count === 0 ? undefined : { count, mean, sd: Math.sqrt(squares / (count - 1)), min, max };
}

function storedOf(figures: Figures | undefined, isRedacted = false): SeriesValues | null {
  if (!figures) return null;
  const { count, min, max } = figures;
  if (isRedacted && count < MIN_REDACTED_COUNT) return null;
  if (count === 1) return min;
  if (min === max) return isRedacted ? [count, null, 0] : [count, min, 0, min, max];
  const [mean, sd] = [+figures.mean.toPrecision(7), +(figures.sd ?? 0).toPrecision(3)];
  if (!Number.isFinite(mean + sd)) return null;
  return isRedacted ? [count, mean, sd] : [count, mean, sd, min, max];
}

/** `sample` has the groups with the lowest of `ids`. */
function keysOf(
  profile: Profile,
  columns: ColumnProfile[],
  measures: ColumnProfile[],
  ids: Uint32Array,
  sample: Group[],
): DeliveryKeys {
  const { redacted } = profile;
  const series = sample
    .map((group) => ({ ...group, id: idOf(group.key) }))
    .sort((a, b) => a.id - b.id)
    .slice(0, MAX_SERIES)
    .map(({ id, key, lines, figuresOf }, at): Series => {
      const text = key.split(SEPARATOR).map(unescapeLine).join(', ');
      const head = [
        id,
        redacted ? null : shortened(text, MAX_NAME_LENGTH),
        linesText(lines()) ?? null,
      ] as const;
      if ((at + 1) * measures.length > MAX_FIGURES) return [...head];
      return [...head, measures.map((measure) => storedOf(figuresOf(measure), redacted))];
    });
  return {
    columns: columns.map(({ name }) => shortened(name, MAX_NAME_LENGTH)),
    count: ids.length,
    checksum: ids.reduce((sum, id) => sum + id, 0),
    series,
    measures: measures.map((measure) => profile.columns.indexOf(measure)),
  };
}

export async function keysOfCells(
  profile: Profile,
  columns: ColumnProfile[],
  {
    cells,
    lines,
    numbers,
  }: { cells: StoredCells; lines?: Float64Array; numbers: Map<ColumnProfile, Float64Array> },
): Promise<DeliveryKeys | undefined> {
  const texts = await Promise.all(columns.map((column) => cells.texts(column)));
  if (!texts.every((one) => one !== undefined)) return undefined;
  const keyAt = (row: number): string =>
    texts.length === 1 ? texts[0][row] : texts.map((one) => one[row]).join(SEPARATOR);
  const rowIds = new Uint32Array(profile.rows);
  await forEachRow(profile.rows, (row) => (rowIds[row] = idOf(keyAt(row))));
  const ids = rowIds.toSorted().filter((id, at, all) => id !== all[at - 1]);
  const rowsById = new Map(
    Array.from(ids.subarray(0, MAX_SERIES), (id): [number, number[]] => [id, []]),
  );
  await forEachRow(profile.rows, (row) => rowsById.get(rowIds[row])?.push(row));
  const sample = [...rowsById.values()].map((rows): Group => ({
    key: keyAt(rows[0]),
    lines: () => (lines ? rows.map((row) => lines[row]) : []),
    figuresOf: (measure) => figuresOf(numbers.get(measure) as Float64Array, rows),
  }));
  const measures = [...numbers.keys()].filter(
    (column) => column.type !== 'datetime' && !columns.includes(column),
  );
  return keysOf(profile, columns, measures, ids, sample);
}

/** For a long table whose cells are too many or not kept, if the profile has all its series under their real names. */
export function keysOfProfile(
  profile: Profile,
  columns: ColumnProfile[],
  measures: ColumnProfile[],
): DeliveryKeys | undefined {
  const { structure, redacted } = profile;
  if (redacted || structure?.series.join() !== columns.map(({ name }) => name).join())
    return undefined;
  const keys = new Set(
    measures.flatMap(({ series = [] }) => series.map(({ key }) => key.join(SEPARATOR))),
  );
  if (keys.size === 0 || keys.size !== structure.seriesCount) return undefined;
  const groups = [...keys].map((key): Group => ({
    key,
    lines: () => [],
    figuresOf: ({ series }) => {
      const found = series?.find((one) => one.key.join(SEPARATOR) === key);
      return found?.stats && { ...found.stats, count: found.count };
    },
  }));
  return keysOf(profile, columns, measures, Uint32Array.from(keys, idOf), groups);
}
