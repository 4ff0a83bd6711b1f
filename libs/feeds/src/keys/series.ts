// Checks the series of all columns of a delivery, and fits their faults in with those of the whole.
import type { ColumnCheck } from '../columns.js';
import type { Delivery, DeliveryColumn } from '../delivery.js';
import type { Fault } from '../fault.js';
import { normalLimit } from '../quantiles.js';
import { checkColumnSeries, newColumnSeries, type UsualColumnSeries } from './column-series.js';
import { readingOf, type Reading, type StoredPasts } from './series-past.js';

/** The chance of a false alert that all series of all columns share, were they normal. */
const FALSE_ALERT_CHANCE = 0.001;
/** For one column. Each further one is another try, and distances have tails that fall about as their cube. */
const MARGIN = 3;

export type UsualSeries = UsualColumnSeries[];

interface SeriesOptions {
  checks: ColumnCheck[];
  /** The faults of the rows and of whole columns. */
  ofWhole: Fault[];
  isMisdated: boolean;
  isOpen: (fault: Fault) => boolean;
}

export interface SeriesCheck {
  faults: Fault[];
  /** A fault in a column's values now names the series that causes it. */
  ofWhole: Fault[];
  learnt?: UsualSeries;
}

/** A table without keys is one series. */
function readingsOf(
  { columns, detail, redacted }: Delivery,
  column: DeliveryColumn,
  pasts: StoredPasts,
): Reading[] {
  const at = columns.indexOf(column);
  if (!detail?.keys) {
    if (!column.stats || redacted) return [];
    const { count, mean, sd, min, max } = column.stats;
    const line = detail?.columns[at]?.lowest;
    return [
      readingOf([0, null, line ? String(line) : null], [count, mean, sd ?? 0, min, max], pasts),
    ];
  }
  const measure = detail.keys.measures.indexOf(at);
  return detail.keys.series.flatMap((series) => {
    const values = series[3]?.[measure] ?? null;
    return values === null ? [] : readingOf(series, values, pasts);
  });
}

export function checkSeries(
  before: UsualSeries | undefined,
  delivery: Delivery,
  { checks, ofWhole, isMisdated, isOpen }: SeriesOptions,
): SeriesCheck {
  const { detail, redacted = false } = delivery;
  const ofRows = ofWhole.find(({ kind }) => kind === 'rows');
  // Rows of other hours or days are not expected to follow the last ones.
  if (!detail || delivery.rows === 0 || isMisdated || (ofRows && isOpen(ofRows))) {
    return { faults: [], ofWhole, learnt: before };
  }
  const byName = new Map(before?.map((usual) => [usual.name, usual]));
  const isWatched = ({ column, usual }: ColumnCheck): boolean =>
    column.isMeasure || (usual?.votes ?? 0) > 0;
  const columns = Math.max(
    1,
    Math.min(checks.filter(isWatched).length, detail.keys?.measures.length ?? 1),
  );
  const figures = columns * (detail.keys?.series.filter((series) => series[3]).length || 1);
  const limits = {
    z: normalLimit(FALSE_ALERT_CHANCE / figures),
    margin: MARGIN * Math.cbrt(columns),
  };

  const causes = new Map<Fault, Fault>();
  const checked = checks.flatMap((check) => {
    const { name, type } = check.column;
    const known = byName.get(name) ?? byName.get(check.usual?.name ?? name);
    const usual = (!check.change && known) || newColumnSeries(name);
    const readings = readingsOf(delivery, check.column, usual.pasts);
    const own = ofWhole.filter(
      ({ column, kind }) => column === name && (kind !== 'columns' || check.change),
    );
    const isKept = readings.length === 0 || own.some(isOpen);
    if (readings.length === 0) return known ? { findings: [], learnt: () => known } : [];

    const context = {
      column: name,
      keyColumns: detail.keys?.columns ?? [],
      isCount: type === 'integer',
      isRedacted: redacted,
      ...limits,
    };
    const { findings, learnt } = checkColumnSeries(usual, readings, context);
    const ofValues = own.find(({ kind }) => kind === 'values');
    if (ofValues && findings.length > 0) causes.set(ofValues, findings[0].fault);
    const isJudged = own.length === 0 && !ofRows && isWatched(check) && !detail.onlyTeaches;
    const shown = isJudged ? findings : [];
    const open = shown.filter(({ fault }) => isOpen(fault));
    return {
      findings: shown,
      learnt: () => (isKept ? (known ?? usual) : learnt(open, ofValues !== undefined)),
    };
  });

  // Rows that have slipped spoil every column, also those in which it does not show as such.
  const findings = checked.flatMap((one) => one.findings);
  const shifted = findings.filter(({ type }) => type === 'shifted').map(({ fault }) => fault);
  return {
    faults: shifted.length > 0 ? shifted : findings.map(({ fault }) => fault),
    ofWhole: ofWhole.map((fault) => {
      const cause = causes.get(fault);
      return cause ? { ...fault, description: cause.description, where: cause.where } : fault;
    }),
    learnt: shifted.some(isOpen) ? before : checked.map((one) => one.learnt()),
  };
}
