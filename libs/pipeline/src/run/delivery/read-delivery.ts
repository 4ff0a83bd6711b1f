// A delivery with its keys, its times and the lines that a note may name, from its published results.
import type { ColumnLines, Delivery, DeliveryTimes, TimeOnLine } from '@csvmill/feeds';
import { linesText } from '@csvmill/feeds/light';
import { WITHIN_A_DAY } from '../../analysis/keys/find-key.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { columnsNamed, isNumeric } from '../../core/profile/table.js';
import type { Storage } from '../../store/storage/storage.js';
import { deliveryOfProfile } from './delivery-of-profile.js';
import { keyColumnsOf, keysOfCells, keysOfProfile } from './delivery-keys.js';
import { StoredCells } from './stored-cells.js';

/** These three keep a delivery to some 15 MB of reading. Of a larger table, only the profile is read. */
const MAX_ROWS = 250_000;
const MAX_CELLS = 1_000_000;
const MAX_MEASURES = 30;
/** Enough for a note to show a stretch of wrong dates. */
const OUTERMOST_TIMES = 6;

export interface DeliveryOptions {
  /** Holds the results. */
  storage: Storage;
  /** Their key in it. */
  folder: string;
  /** The setting. */
  key?: string[];
}

/** The columns of the time axis, else the first column of dates: that of a snapshot is constant, and so is no axis. */
function timesOf({ structure, columns, redacted }: Profile): DeliveryTimes | undefined {
  if (redacted) return undefined;
  const { axis } = structure ?? {};
  if (axis?.kind === 'time') {
    const isClock = axis.parts?.every((part) => WITHIN_A_DAY.includes(part));
    if (!isClock)
      return { columns: axis.across ? [] : axis.columns, start: axis.start, end: axis.end };
  }
  const { name = '', stats } = columns.find((column) => column.type === 'datetime') ?? {};
  return stats ? { columns: [name], start: stats.min, end: stats.max } : undefined;
}

/** The latest rows, or with a `sign` of -1 the earliest. */
function outermostOf(times: Float64Array, lines: Float64Array, sign: 1 | -1): TimeOnLine[] {
  const found: TimeOnLine[] = [];
  for (let at = 0; at < times.length; at++) {
    // Times mostly ascend, so the outermost come first this way.
    const row = sign > 0 ? times.length - 1 - at : at;
    if (Number.isNaN(times[row])) continue;
    if (
      found.length === OUTERMOST_TIMES &&
      sign * times[row] <= sign * found[OUTERMOST_TIMES - 1][0]
    )
      continue;
    const place = found.findIndex(([time]) => sign * times[row] > sign * time);
    found.splice(place < 0 ? found.length : place, 0, [times[row], lines[row]]);
    found.splice(OUTERMOST_TIMES);
  }
  return found;
}

function linesOfCells(values: Float64Array, lines: Float64Array): ColumnLines {
  const missing: number[] = [];
  let [lowest, highest] = [-1, -1];
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row])) missing.push(lines[row]);
    else {
      if (lowest < 0 || values[row] < values[lowest]) lowest = row;
      if (highest < 0 || values[row] > values[highest]) highest = row;
    }
  }
  return { missing: linesText(missing), lowest: lines[lowest], highest: lines[highest] };
}

/** The profile has the first empty cell and the first text, and the extremes if they are outliers. */
function linesOfProfile({ type, cellTypes, missing, invalid, stats }: ColumnProfile): ColumnLines {
  const first = [cellTypes.empty, type === 'text' ? undefined : cellTypes.text].flatMap(
    (tally) => tally?.line ?? [],
  );
  const lineOf = (value?: number): number | undefined =>
    stats?.outliers?.extreme?.find((one) => one.value === value)?.line;
  return {
    missing:
      missing + invalid > 0
        ? linesText(
            first.sort((a, b) => a - b),
            missing + invalid > first.length,
          )
        : undefined,
    lowest: lineOf(stats?.min),
    highest: lineOf(stats?.max),
  };
}

/** Measures first. A count that is still small may pass for a category or a constant. */
function measuresOf(columns: ColumnProfile[], keyColumns: ColumnProfile[]): ColumnProfile[] {
  const isMeasure = ({ purpose = 'measure' }: ColumnProfile): number =>
    Number(purpose === 'measure');
  return columns
    .filter(
      (column) => isNumeric(column) && column.purpose !== 'axis' && !keyColumns.includes(column),
    )
    .sort((a, b) => isMeasure(b) - isMeasure(a))
    .slice(0, MAX_MEASURES);
}

export async function readDelivery(
  profile: Profile,
  source: Parameters<typeof deliveryOfProfile>[1],
  { storage, folder, key }: DeliveryOptions,
): Promise<Delivery> {
  const { rows, dialect } = profile;
  const delivery = deliveryOfProfile(profile, source);
  const columns = profile.columns.slice(0, delivery.columns.length);
  const cells = rows > 0 && rows <= MAX_ROWS ? new StoredCells(storage, folder, rows) : undefined;
  const keyColumns = await keyColumnsOf(profile, cells, key);
  const measures = measuresOf(columns, keyColumns);
  const times = timesOf(profile);
  const time = columnsNamed(columns, times?.columns.length === 1 ? times.columns : []).filter(
    ({ type }) => type === 'datetime',
  );

  // Better lines for a note that is seldom needed are not worth a request to a bucket for each column.
  const isRead = cells && (keyColumns.length > 0 || !storage.isMetered);
  const wanted = isRead
    ? [...time, ...measures].slice(0, Math.max(0, MAX_CELLS / rows - keyColumns.length))
    : [];
  const [lines, ...values] = await Promise.all([
    isRead ? cells.lines() : undefined,
    ...wanted.map((column) => cells?.numbers(column)),
  ]);
  const numbers = new Map(
    wanted.flatMap((column, at) => (values[at] ? [[column, values[at]] as const] : [])),
  );
  const keys =
    keyColumns.length === 0
      ? undefined
      : ((cells && (await keysOfCells(profile, keyColumns, { cells, lines, numbers }))) ??
        keysOfProfile(profile, keyColumns, measures));
  const ofTime = numbers.get(time[0]);
  const headerLine = dialect.headerRows > 0 ? dialect.skipLines + 1 : undefined;
  const firstLine = dialect.skipLines + dialect.headerRows + 1;
  return {
    ...delivery,
    detail: {
      headerLine,
      rowLines:
        rows === 0
          ? undefined
          : lines
            ? [...new Set([lines[0], lines[rows - 1]])].join(' to ')
            : `${firstLine} onwards`,
      columns: columns.map((column) => {
        const own = numbers.get(column);
        return own && lines && isNumeric(column)
          ? linesOfCells(own, lines)
          : linesOfProfile(column);
      }),
      keys,
      times: times && {
        ...times,
        isAmbiguous:
          profile.warnings.some(
            ({ code, column = '' }) =>
              code === 'ambiguous-date-order' && times.columns.includes(column),
          ) || undefined,
        ...(ofTime &&
          lines && {
            earliest: outermostOf(ofTime, lines, -1),
            latest: outermostOf(ofTime, lines, 1),
          }),
      },
    },
  };
}
