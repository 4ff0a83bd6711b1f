// Checks and learns the columns of a delivery: their shapes, missing shares and values.
import {
  changeOfShape,
  columnFault,
  formerColumns,
  hasValues,
  shapeFault,
} from './column-changes.js';
import type { ColumnShape, ShapeChange } from './column-changes.js';
import type { Delivery, DeliveryColumn } from './delivery.js';
import type { Fault } from './fault.js';
import type { Bands } from './feed.js';
import type { Place } from './figures/calendar.js';
import { withAccepted, withValue, type Figure } from './figures/figure.js';
import { angleOf, missingBandOf, missingFault } from './figures/missing.js';
import { inOtherUnit, valueBandsOf, valuesFaults, withValues } from './figures/values.js';
import type { UsualValues, ValuesFault } from './figures/values.js';
import { normalLimit } from './quantiles.js';

/** The chance of a false alert that all figures of all columns share. */
const FALSE_ALERT_CHANCE = 0.001;
/** Further columns keep no level for each hour or weekday, which would multiply the size of a wide feed's baseline. */
const MAX_COLUMNS_BY_HOUR = 100;
/** So many deliveries in a row change the feed's mind about what a column is. */
const MAX_VOTES = 5;

export interface UsualColumn extends ColumnShape {
  /** The column is a measure while this is above 0. One delivery in which it looks otherwise does not change that. */
  votes: number;
  /** Of the last delivery. */
  median?: number;
  missing?: Figure;
  values: UsualValues;
}

/** What is known of one column of a delivery. */
export interface ColumnCheck {
  column: DeliveryColumn;
  place: Place;
  /** Undefined if the column is new. */
  usual?: UsualColumn;
  change?: ShapeChange;
  bands: Bands['columns'][number];
  ofShape?: Fault;
  /** Of its missing share and its values. */
  ofCells: ValuesFault[];
}

export interface ColumnChecks {
  checks: ColumnCheck[];
  /** `at` is the usual position. */
  lost: { usual: UsualColumn; at: number; fault: Fault }[];
}

export function checkColumns(
  usualColumns: UsualColumn[],
  { columns, rows, redacted }: Delivery,
  finePlace: Place,
  ignore: Set<string>,
): ColumnChecks {
  const former = formerColumns(usualColumns, columns);
  const figures = columns.length + 2 * usualColumns.filter(({ votes }) => votes > 0).length;
  const z = normalLimit(FALSE_ALERT_CHANCE / Math.max(1, figures));
  const coarsePlace = { ...finePlace, groups: finePlace.groups.slice(0, 1) };

  const checks = columns.map((column, index): ColumnCheck => {
    const place = index < MAX_COLUMNS_BY_HOUR ? finePlace : coarsePlace;
    const usual = former[index];
    const change = usual && changeOfShape(usual, column, rows);
    const check = { column, place, usual, change, bands: {}, ofCells: [] };
    if (usualColumns.length === 0 || ignore.has(column.name)) return check;
    const ofShape = shapeFault(usual, column, change);
    if (!usual || rows === 0 || change === 'type') return { ...check, ofShape };
    const stats = usual.votes > 0 ? column.stats : undefined;
    const bands = {
      missingShare: missingBandOf(usual.missing, column.missingShare, rows, place, z),
      ...(stats && !change && valueBandsOf(usual.values, stats, place, z)),
    };
    const ofCells = [
      missingFault(column, bands.missingShare) ?? [],
      stats ? valuesFaults(column.name, usual.values, stats, bands, redacted) : [],
    ].flat();
    return { ...check, bands, ofShape, ofCells };
  });
  const lost = usualColumns.flatMap((usual, at) =>
    columns.length === 0 || former.includes(usual) || ignore.has(usual.name)
      ? []
      : { usual, at, fault: columnFault(usual.name, 'is lost') },
  );
  return { checks, lost };
}

/** One value throughout says nothing. Whole numbers that all lie beyond the last delivery's median are a counter. */
function voteOf({ isMeasure, type, stats }: DeliveryColumn, lastMedian = Infinity): number {
  if (!stats || stats.min === stats.max) return Number(isMeasure);
  return isMeasure && !(type === 'integer' && stats.min > lastMedian) ? 1 : -1;
}

/** Learns from the column. Whatever is unusual about it becomes normal at once. */
export function learntColumn(
  { column, place, usual, change, ofCells }: ColumnCheck,
  rows: number,
): UsualColumn {
  const { name, type, unit, stats } = column;
  const known: UsualColumn =
    usual && change !== 'type'
      ? { ...usual, name }
      : { name, type: null, unit, votes: 0, values: {} };
  if (rows === 0) return known;
  const votes = Math.max(
    -MAX_VOTES,
    Math.min(MAX_VOTES, known.votes + voteOf(column, known.median)),
  );
  const learnMissing = ofCells.some(({ kind }) => kind === 'missing') ? withAccepted : withValue;
  let { values } = known;
  if (votes > 0 && stats && Number.isFinite(stats.mean + (stats.sd ?? 0))) {
    if (change === 'unit') values = inOtherUnit(values, stats);
    values = withValues(
      values,
      stats,
      place,
      ofCells.some(({ kind }) => kind === 'values'),
    );
  }
  return {
    ...known,
    ...(hasValues(column, rows) && { type, unit }),
    votes,
    median: stats?.median,
    missing: learnMissing(known.missing, angleOf(column.missingShare), place),
    values,
  };
}
