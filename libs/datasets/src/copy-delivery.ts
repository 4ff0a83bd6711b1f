// A dataset keeps a copy of each delivery's rows. So it can be made again when a delivery is replaced, held or comes out of
// turn, even after the results are gone.
import { createHash } from 'node:crypto';
import { appendFileSync } from 'node:fs';
import { digestOf, type Arrival } from '@csvmill/feeds';
import { findKey, isNumeric, loadParquetEncoder } from '@csvmill/pipeline';
import { readProfile, readTable } from '@csvmill/pipeline';
import type { ColumnProfile, Profile, StoredValue, TableKey, ValueType } from '@csvmill/pipeline';
import { copiedName, type DatasetDelivery, type Shape, type ShapeColumn } from './dataset.js';
import { RowSampler } from './plan/row-sample.js';

/** Without a key, rows are sampled by so many columns. Enough to tell most rows apart, and quick for a wide table. */
const SAMPLED_COLUMNS = 8;
/** A level is only compared by its order of size. */
const LEVEL_DIGITS = 2;
/** Two constants have the same digest one time in 16 million. */
const CONSTANT_DIGITS = 6;
const MONTHS = 12;
/** No time zone is further from UTC. */
const MAX_ZONE_SECONDS = 14 * 3600;

export type Copied = Omit<DatasetDelivery, keyof Arrival | 'results' | 'shape'> & { shape: Shape };

/** A format with a zone or a month's name does not match, as its day and month cannot change places. */
function datesOf(
  { name, notation, stats }: ColumnProfile,
  { warnings, dialect }: Profile,
): ShapeColumn['dates'] {
  const [, first] = /^%([dm])\W?%[dm](?!.*%z)/i.exec(notation.dateFormats?.[0]?.format ?? '') ?? [];
  const isGuessed = warnings.some(
    ({ code, column }) => code === 'ambiguous-date-order' && column === name,
  );
  if (!first || !stats) return undefined;
  // 03/03/2025 raises no doubt, but shows no order either.
  const zone = dialect.timezone;
  const shifts = zone === 'UTC' ? [0] : [-MAX_ZONE_SECONDS, MAX_ZONE_SECONDS];
  const showsOrder = [stats.min, stats.max].some((time) =>
    shifts.every((shift) => new Date(1000 * (time + shift)).getUTCDate() > MONTHS),
  );
  return isGuessed || showsOrder
    ? { order: first === 'd' ? 'dmy' : 'mdy', isGuessed, zone }
    : undefined;
}

/** Such as a station's name or the time of the export. */
const isConstant = ({ purpose, type, count }: ColumnProfile): boolean =>
  purpose === 'constant' && count > 0 && (type === 'text' || type === 'datetime');

function shapeColumnOf(column: ColumnProfile, valueType: ValueType, profile: Profile): ShapeColumn {
  const { name, unit, type, count, stats, notation } = column;
  const isLong =
    type === 'integer' && Math.max(-(stats?.min ?? 0), stats?.max ?? 0) > Number.MAX_SAFE_INTEGER;
  const [yes = 'true', no = 'false'] = [notation.trueValues?.[0], notation.falseValues?.[0]];
  return {
    name,
    type: count > 0 ? valueType : null,
    unit,
    isLong: isLong || undefined,
    words: type === 'boolean' ? [yes, no] : undefined,
    dates: datesOf(column, profile),
  };
}

function levelOf(column: ColumnProfile): number {
  const level = isNumeric(column) && Math.hypot(column.stats?.mean ?? 0, column.stats?.sd ?? 0);
  return level && Number.isFinite(level) ? Number(level.toPrecision(LEVEL_DIGITS)) : 0;
}

function sampledNames({ identifier, isUnique, axis, labels }: TableKey, all: Profile): string[] {
  if (identifier !== undefined) return [identifier];
  return isUnique
    ? [...axis, ...labels]
    : all.columns.slice(0, SAMPLED_COLUMNS).map(({ name }) => name);
}

function axisEndsOf({ structure }: Profile): Pick<Copied, 'startsAt' | 'endsAt' | 'start'> {
  const { kind, across, start, end = 0 } = structure?.axis ?? {};
  if (start === undefined || kind === 'row' || across) return {};
  return kind === 'time' ? { startsAt: 1000 * start, endsAt: 1000 * end } : { start };
}

/** Writes the table of a results folder to `path`, without its empty columns. */
export async function copyDelivery(
  folder: string,
  path: string,
  profile = readProfile(folder),
): Promise<Copied> {
  const { encodeParquet } = await loadParquetEncoder();
  const table = readTable(folder, profile);
  const key = findKey(folder, profile);
  const columns = profile.columns.map((column, at) =>
    shapeColumnOf(column, table.columns[at].valueType, profile),
  );
  const sampled = sampledNames(key, profile).map((name) =>
    columns.findIndex((column) => column.name === name),
  );
  const sampler = new RowSampler();
  const constant = profile.columns.flatMap((column, at) => (isConstant(column) ? at : []));
  const constants: Record<number, string> = {};
  function* batches(): Generator<{ values: StoredValue[][] }> {
    for (const { values, sourceLines } of table.batches()) {
      // In a single row all is constant.
      const varying = values.filter((_, at) => profile.rows < 2 || !constant.includes(at));
      sampler.add(
        sampled.map((at) => values[at]),
        varying.length > 0 ? varying : values,
      );
      for (const at of constant)
        constants[at] ??= digestOf(String(values[at][0])).slice(0, CONSTANT_DIGITS);
      const lines = Array.from(sourceLines ?? [], BigInt);
      yield { values: [lines, ...values.filter((_, at) => columns[at].type)] };
    }
  }
  const schema = [
    { name: 'line', valueType: 'int64' as const },
    ...columns.flatMap(({ type }, at) => (type ? { name: copiedName(at), valueType: type } : [])),
  ];
  const hash = createHash('sha256');
  for (const bytes of encodeParquet(schema, batches())) {
    appendFileSync(path, bytes);
    hash.update(bytes);
  }
  const codes = [...new Set(profile.warnings.map(({ code }) => code))];
  return {
    rows: profile.rows,
    ...axisEndsOf(profile),
    copy: `${hash.digest('hex').slice(0, 32)}.parquet`,
    shape: { columns, key, table: profile.tables?.[1] && profile.table?.replace(/\d+/g, '') },
    levels: profile.columns.map(levelOf),
    sample: sampler.toString(),
    warnings: codes.length > 0 ? codes : undefined,
    constants: constant.length > 0 ? constants : undefined,
    repeatedRows: profile.quality?.duplicateRows?.count || undefined,
  };
}
