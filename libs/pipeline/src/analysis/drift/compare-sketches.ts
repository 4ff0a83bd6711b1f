import { isDeepStrictEqual } from 'node:util';
import type { FileSettings } from '@csvmill/settings';
import { bareName, pairColumns } from '@csvmill/feeds/light';
import { picked } from '../../core/lists/picked.js';
import type { Change, Drift, Overlay } from '../../core/profile/drift.js';
import type { Both, ColumnComparison, ColumnChange } from './compare/significance.js';
import { compareColumn, type ColumnOutcome } from './compare/compare-column.js';
import { overlayOf } from './overlay.js';
import { isInTimeOrder, type ColumnSketch, type Sketch } from './sketch/sketch.js';

/**
 * The chance of any false alarm in a table, divided evenly over its tests (Bonferroni). At this
 * rate an unchanged daily feed raises about one in three years.
 */
const FAMILYWISE_ERROR_RATE = 0.001;
/** Missing cells, invalid cells and the values. */
const TESTS_PER_COLUMN = 3;
/** Unchanged columns are drawn only for context; more would lengthen the report for little. */
const MAX_STEADY_OVERLAYS = 24;

export type DriftSettings = Pick<FileSettings, 'driftSize' | 'driftIgnore'>;
type NamedOutcome = ColumnOutcome & { column: string };

function renaming([old, now]: Both<ColumnSketch>): ColumnChange[] {
  const onlyByUnit = old.unit !== now.unit && bareName(old) === bareName(now);
  if (old.name === now.name || onlyByUnit) return [];
  return [{ kind: 'renamed', message: `It was called ${old.name}.`, old: old.name, new: now.name }];
}

function overlaysOf(outcomes: NamedOutcome[], max: number): Overlay[] {
  const drawable = outcomes.filter(({ compared }) => compared);
  const moved = drawable.filter(({ findings }) => findings.length > 0);
  const steady = drawable.filter(({ findings }) => findings.length === 0);
  return [...moved, ...steady.slice(0, MAX_STEADY_OVERLAYS)]
    .slice(0, max)
    .flatMap(({ compared, findings }) => {
      const named = findings.flatMap(({ values = [] }) => values.map(({ value }) => value));
      return (compared && overlayOf(compared, named)) ?? [];
    });
}

function tableNotes(sketches: Both<Sketch>, pairs: Both<ColumnSketch>[]): string[] {
  const [old, now] = sketches;
  const places = new Map(old.columns.map((column, at) => [column, at]));
  const order = pairs.map(([before]) => places.get(before) ?? 0);
  const possible: [when: boolean, note: string][] = [
    [order.some((place, at) => place < order[at - 1]), 'The columns stand in another order.'],
    [old.rows === 0, 'The old delivery has no rows, so only the names were compared.'],
    [now.rows === 0, 'The new delivery has no rows, so only the names were compared.'],
  ];
  return possible.filter(([when]) => when).map(([, note]) => note);
}

/** What changed from one delivery to the next, with overlays of up to `maxOverlays` columns. */
export function compareSketches(
  old: Sketch,
  now: Sketch,
  { driftSize, driftIgnore }: DriftSettings,
  maxOverlays = 0,
): Drift {
  const isWatched = ({ name }: ColumnSketch): boolean => !driftIgnore.includes(name);
  const { pairs, added, removed } = pairColumns(old.columns, now.columns);
  const inTimeOrder = isInTimeOrder(old) && isInTimeOrder(now);
  const table: Omit<ColumnComparison, 'columns'> = {
    rows: [old.rows, now.rows],
    thresholds: { size: driftSize, p: FAMILYWISE_ERROR_RATE / (TESTS_PER_COLUMN * pairs.length) },
    inTimeOrder,
    sameGroups: !inTimeOrder && isDeepStrictEqual(old.groups, now.groups),
  };
  const outcomes = pairs.map((columns): NamedOutcome => {
    const column = columns[1].name;
    if (!columns.every(isWatched)) return { column, findings: [], notCompared: 'as set' };
    const outcome = compareColumn({ ...table, columns });
    return { column, ...outcome, findings: [...renaming(columns), ...outcome.findings] };
  });
  const changes: Change[] = [
    ...removed.filter(isWatched).map(({ name, type }): Change => {
      return { column: name, kind: 'removed', message: 'The column is gone.', old: type };
    }),
    ...added.filter(isWatched).map(({ name, type }): Change => {
      return { column: name, kind: 'added', message: `A new column of type ${type}.`, new: type };
    }),
    ...outcomes.flatMap(({ column, findings }) => findings.map((found) => ({ column, ...found }))),
  ];
  return {
    format: 1,
    old: picked(old, 'name', 'sha256', 'rows'),
    new: picked(now, 'name', 'sha256', 'rows'),
    drifted: [...new Set(changes.map(({ column }) => column))],
    changes,
    notCompared: outcomes.flatMap(({ column, notCompared: reason }) =>
      reason ? [{ column, reason }] : [],
    ),
    notes: [
      ...tableNotes([old, now], pairs),
      ...outcomes.flatMap(({ column, note }) => (note ? [`Column "${column}" ${note}`] : [])),
    ],
    overlays: maxOverlays > 0 ? overlaysOf(outcomes, maxOverlays) : undefined,
  };
}
