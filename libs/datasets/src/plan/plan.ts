// All that decides what a dataset's rows look like. It depends on which deliveries there are, and on nothing else.
import { datesInNames, digestOf } from '@csvmill/feeds';
import type { TableKey } from '@csvmill/pipeline';
import { copiedName } from '../dataset.js';
import type { Dataset, DatasetColumn, DatasetDelivery, DatasetType, Shape } from '../dataset.js';
import { chooseKey, NAMES_A_RECORD, upsert, type Choice } from './choose-key.js';
import { findSwappedDates } from './date-order.js';
import { withSettings, type Merging } from './set-key.js';
import { explainsClashes, findSources, repeatsRows, type DatedDelivery } from './course.js';
import { joinColumns, type JoinedColumn } from './join-columns.js';
import { sqlValueOf } from './values.js';

const DAY_MILLISECONDS = 86_400_000;

/** How the rows of one delivery are read. */
export interface Reading {
  delivery: DatasetDelivery;
  /** Its place in the feed's order. */
  rank: number;
  /** In SQL over its copy, the value of each of the dataset's columns that come from the files. */
  values: string;
  /** The indexes of those that it does not have. */
  lacks: number[];
  date?: number;
  source?: string;
  /** Changes with anything that shapes its rows. */
  mark: string;
}

export interface Plan
  extends Choice, Pick<Dataset, 'columns' | 'sortedBy' | 'layout' | 'warnings'> {
  /** Of the column `sortedBy`. */
  sortType: DatasetType;
  /** How many of the columns come from the files. They stand first. */
  valueCount: number;
  /** Rows that are equal in these columns are versions of one row. Empty if none are. */
  identity: string[];
  readings: Reading[];
}

function keysOf(
  deliveries: DatasetDelivery[],
  shapes: Shape[],
  columns: JoinedColumn[],
): TableKey[] {
  const byShape = new Map<number, TableKey>();
  for (const shape of new Set(deliveries.map((delivery) => delivery.shape))) {
    const nameOf = (own: string): string =>
      columns.find(({ sources }) => sources.get(shape)?.name === own)?.name ?? own;
    const { axis, labels, identifier, ...rest } = shapes[shape].key;
    const named = { axis: axis.map(nameOf), labels: labels.map(nameOf) };
    byShape.set(shape, { ...rest, ...named, identifier: identifier && nameOf(identifier) });
  }
  return deliveries.flatMap(({ shape }) => byShape.get(shape) ?? []);
}

/** Adds to the key a column that tells the rows of different deliveries apart, though none within a delivery. */
function withConstants(
  found: Choice,
  deliveries: DatedDelivery[],
  columns: JoinedColumn[],
): Choice {
  const constant = columns.find(
    ({ name, type, sources }) =>
      found.mode === 'upsert' &&
      !(type === 'datetime' && NAMES_A_RECORD.test(found.key[0])) &&
      !found.key.includes(name) &&
      explainsClashes(
        deliveries,
        ({ shape, constants }) => constants?.[sources.get(shape)?.index ?? -1],
      ),
  );
  if (!constant) return found;
  // With a time first, a delivery touches only the last part.
  return upsert(
    constant.type === 'datetime' ? [constant.name, ...found.key] : [...found.key, constant.name],
  );
}

/** A delivery that states no date has that of its arrival: to the moment if its name is reused, else the day. */
function datesOf(deliveries: DatedDelivery[]): {
  dates: number[];
  areDistinct: boolean;
  isReused: boolean;
} {
  const isReused = new Set(deliveries.map(({ file }) => file)).size < deliveries.length;
  const stated = deliveries.map(({ namedAt, startsAt }) => namedAt ?? startsAt);
  const dates = deliveries.map(
    ({ arrivedAt }, at) => stated[at] ?? arrivedAt - (isReused ? 0 : arrivedAt % DAY_MILLISECONDS),
  );
  return { dates, areDistinct: !stated.includes(undefined), isReused };
}

const ownColumn = (name: string, type: DatasetType): DatasetColumn => ({
  name,
  type,
  unit: null,
  formerNames: [],
});

/** `merged` are the deliveries whose rows count, in the feed's order. */
export function planOf(merged: DatasetDelivery[], shapes: Shape[], merging: Merging): Plan {
  const warnings: Dataset['warnings'] = [];
  const withRows = merged.filter(({ rows }) => rows > 0);
  const namedAt = datesInNames([...new Set(withRows.map(({ file }) => file))]);
  const deliveries = withRows.map((one) => ({ ...one, namedAt: namedAt.get(one.file) }));
  const joined = joinColumns(
    withRows.length > 0 ? withRows : merged,
    shapes,
    merging.keepApart,
    warnings,
  );
  const found = chooseKey(deliveries, keysOf(deliveries, shapes, joined));
  const choice = withSettings(withConstants(found, deliveries, joined), merging, joined, warnings);
  const { mode } = choice;
  const key = mode === 'append' ? [] : choice.key;

  const { dates, areDistinct, isReused } = datesOf(deliveries);
  // Appended rows whose files all have one name are told apart by nothing else.
  const hasDate = mode === 'snapshot' || (mode === 'append' && isReused);
  const isByFile = mode === 'snapshot' && !areDistinct;
  const sourceOf =
    key.length > 0 && !merging.key && !isByFile ? findSources(deliveries) : undefined;
  if (sourceOf) {
    const message = `Files of one period have other values for the same key, so they are taken for different sources, which "_source" tells apart. If the later file should win, set "key".`;
    warnings.push({ code: 'several-sources', message });
  }
  if (mode === 'append' && !merging.merge && repeatsRows(deliveries)) {
    const message =
      'Deliveries repeat rows of the one before, and without a key these are kept each time. If some columns tell the rows apart, name them in the setting "key".';
    warnings.push({ code: 'repeated-rows', message });
  }
  const areDays = dates.every((date) => date % DAY_MILLISECONDS === 0);
  const columns = [
    ...joined.map(({ name, type, unit, formerNames }) => ({ name, type, unit, formerNames })),
    ...(hasDate ? [ownColumn('_date', areDays ? 'date' : 'datetime')] : []),
    ...(sourceOf ? [ownColumn('_source', 'text')] : []),
    ownColumn('_file', 'text'),
    ownColumn('_line', 'int64'),
  ];
  const identity = [
    ...new Set(
      [
        mode === 'snapshot' && key.length > 0 ? ['_date', ...(isByFile ? ['_file'] : [])] : [],
        key,
        sourceOf ? '_source' : [],
      ].flat(),
    ),
  ];
  const sortedBy = hasDate ? '_date' : (key[0] ?? '_file');
  const layout = digestOf(
    columns.map(({ name, type }) => [name, type]),
    identity,
    sortedBy,
  );

  const isSwapped = findSwappedDates(deliveries, shapes, warnings);
  const byShape = new Map(
    [...new Set(withRows.map(({ shape }) => shape))].map((shape) => {
      const sources = joined
        .map((column) => column.sources.get(shape))
        .map((source) => source && { ...source, isSwapped: isSwapped(source) });
      const values = sources
        .map((source, at) => sqlValueOf(copiedName(source?.index ?? 0), source, joined[at].type))
        .join();
      const lacks = sources.flatMap((source, at) => (source ? [] : at));
      return [shape, { values, lacks, digest: digestOf(layout, values) }];
    }),
  );
  const readings = withRows.map((delivery, rank): Reading => {
    const { values = '', lacks = [], digest } = byShape.get(delivery.shape) ?? {};
    const date = hasDate ? dates[rank] : undefined;
    const source = sourceOf?.(deliveries[rank]);
    const mark = digestOf(digest, delivery.copy, delivery.file, date, source);
    return { delivery, rank, values, lacks, date, source, mark };
  });
  return {
    ...choice,
    key,
    warnings,
    columns,
    sortedBy,
    sortType: columns.find(({ name }) => name === sortedBy)?.type ?? 'text',
    layout,
    valueCount: joined.length,
    identity,
    readings,
  };
}
