// Which columns tell the rows of one stored table apart.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { AxisPart } from '../../core/profile/structure.js';
import { readTable, type StoredValue } from '../../store/stored-table.js';

/** Bounds the search in a wide table, whose labels come first. */
const MAX_CANDIDATES = 30;
/** Beside the axis. More columns than this tell any rows apart, by chance. */
const MAX_LABELS = 4;
/** Fewer repeats are a slip, such as the hour that comes twice in a day of hourly rows (4%). No label is sought for them. */
const MAX_SLIP_SHARE = 0.05;
/** With more repeats than this, the columns are no key. */
export const MAX_REPEATED_SHARE = 0.1;
/** Fewer rows are too few for an axis to be found. */
const MIN_ROWS_OF_AXIS = 10;
export const WITHIN_A_DAY: AxisPart[] = ['clock', 'hour', 'minute', 'second'];

export interface TableKey {
  /** The columns that place a row in time, or on an axis of numbers. */
  axis: string[];
  /** The columns that tell the rows at one place apart, such as a sensor's name. */
  labels: string[];
  /** Whether the axis and the labels together tell nearly all rows apart. */
  isUnique: boolean;
  /** Whether the table says of which day its rows are. */
  isDated: boolean;
  /** A column that names each record by itself. Absent if the rows are readings at a steady step. */
  identifier?: string;
}

/** For each row, a number that it shares with the rows of its group that have its value. */
function splitGroups(groups: number[], values: StoredValue[]): { groups: number[]; count: number } {
  const numbers = new Map<string, number>();
  const split = groups.map((group, row) => {
    const name = `${group} ${values[row]}`;
    if (!numbers.has(name)) numbers.set(name, numbers.size);
    return numbers.get(name) as number;
  });
  return { groups: split, count: numbers.size };
}

function axisOf({ structure, columns }: Profile): Pick<TableKey, 'axis' | 'isDated'> {
  const { kind = 'row', across, parts = [], columns: axis = [] } = structure?.axis ?? {};
  if (across) return { axis: [], isDated: kind === 'time' };
  const isDay = parts.some((part) => !WITHIN_A_DAY.includes(part));
  if (kind === 'time' && isDay) return { axis, isDated: true };
  const date = columns.find(
    ({ type, purpose, missing }) => type === 'datetime' && purpose === 'constant' && missing === 0,
  );
  return { axis: date ? [date.name, ...axis] : axis, isDated: date !== undefined };
}

function mayLabel({ type, purpose }: ColumnProfile): boolean {
  if (purpose === 'constant' || purpose === 'measure') return false;
  return type === 'text' || type === 'integer' || purpose === 'category';
}

/** Such as a rank: it says where a row stands in this file, and so names nothing in the next. */
function numbersRows({ name, stats }: ColumnProfile, rows: number): boolean {
  const countsUp = stats && stats.min <= 1 && stats.max - stats.min + 1 === rows;
  return Boolean(countsUp) && /^(rank|pos|position|place|index|row|line|#|column_1)$/i.test(name);
}

const timeOf = ({ columns }: Profile): ColumnProfile | undefined =>
  columns.find(({ type, missing }) => type === 'datetime' && missing === 0);

export const candidatesOf = ({ columns, rows }: Profile): ColumnProfile[] =>
  columns
    .filter((column) => mayLabel(column) && !numbersRows(column, rows))
    .slice(0, MAX_CANDIDATES);

/** Those whose values `findKeyAmong` needs. */
export function columnsForKey(profile: Profile): ColumnProfile[] {
  const names = [...axisOf(profile).axis, ...(profile.structure?.series ?? [])];
  const others = [timeOf(profile), ...candidatesOf(profile)];
  return profile.columns.filter((column) => names.includes(column.name) || others.includes(column));
}

/** Judged from the table's first batch of rows, and from the structure that was found in all of them. */
export function findKey(folder: string, profile: Profile): TableKey {
  const columns = columnsForKey(profile);
  if (columns.length === 0 || profile.rows === 0) return findKeyAmong(profile, []);
  const [{ values }] = readTable(folder, { ...profile, columns }).batches();
  return findKeyAmong(profile, values);
}

/** `values` has the first rows of each of `columnsForKey`. */
export function findKeyAmong(profile: Profile, values: StoredValue[][]): TableKey {
  const { structure } = profile;
  let { axis, isDated } = axisOf(profile);
  const labels = [...(structure?.series ?? [])];
  if (values.length === 0) return { axis, labels, isDated, isUnique: false };
  const [time, candidates, wanted] = [
    timeOf(profile),
    candidatesOf(profile),
    columnsForKey(profile),
  ];
  const rows = values[0].length;
  const valuesOf = (name: string): StoredValue[] =>
    values[wanted.findIndex((column) => column.name === name)];
  const groupsBy = (names: string[]): ReturnType<typeof splitGroups> =>
    names.reduce(({ groups }, name) => splitGroups(groups, valuesOf(name)), {
      groups: new Array<number>(rows).fill(0),
      count: 1,
    });
  const isUniqueBy = (count: number): boolean => rows - count <= MAX_REPEATED_SHARE * rows;

  const identifier = candidates.find(
    ({ name, purpose }) => purpose === 'identifier' && isUniqueBy(groupsBy([name]).count),
  )?.name;
  // A few rows, or the rows of two or three days, show no axis though they are dated.
  if (axis.length === 0 && time && !identifier) {
    const isCoarse = groupsBy([time.name]).count <= rows / 2;
    if (isCoarse || rows < MIN_ROWS_OF_AXIS) [axis, isDated] = [[time.name], true];
  }
  let found = groupsBy([...axis, ...labels]);
  const isSteady = structure?.axis.kind === 'time' && structure.axis.step !== null;
  const areReadings = isSteady && isUniqueBy(found.count) && !structure.isUnordered;
  while (rows - found.count > MAX_SLIP_SHARE * rows && labels.length < MAX_LABELS) {
    const [best] = candidates
      .map(({ name }) => ({ name, ...splitGroups(found.groups, valuesOf(name)) }))
      .sort((a, b) => b.count - a.count);
    if (!best || best.count === found.count) break;
    labels.push(best.name);
    found = best;
  }
  const isUnique = axis.length + labels.length > 0 && isUniqueBy(found.count);
  return { axis, labels, isUnique, isDated, identifier: areReadings ? undefined : identifier };
}
