// The questions that are asked of records: what an outcome depends on, which categories are related,
// which records lead, and which values are far out or stand for none.
// Of any other table, only a `target` is explained.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { FarValues } from '../../core/profile/records.js';
import { rowBuffer } from '../../store/row-buffers.js';
import { readValues } from '../../store/stored-columns.js';
import type { TableContext, TableAdditions } from '../context/context.js';
import { isCoordinateName } from '../structure/column-names.js';
import { associationsOf } from './associations.js';
import { chooseOutcome, targetIgnored } from './choose-outcome.js';
import { isMeasure, RecordSample } from './factors.js';
import { farValuesOf } from './far-values.js';
import { holdsRecords } from './holds-records.js';
import { outcomeOf } from './outcome.js';
import { rankingsOf } from './rankings.js';
import { nameColumnOf, namesAt } from './record-names.js';
import { suspectZerosOf } from './suspect-zeros.js';

/** Each column costs a pass over its file, so a long table gets fewer: about a second's worth of cells. */
const COLUMNS = { least: 20, most: 200 };
const MAX_CELLS = 100_000_000;
/** Bounds the size of the profile. */
const MAX_FAR_VALUES = 20;

function valuesOf({ workspace, profile }: TableContext, column: ColumnProfile): Float64Array {
  return readValues(workspace.folder, column, rowBuffer(0, profile.rows));
}

function farValuesIn(
  table: TableContext,
  measures: ColumnProfile[],
  withoutZeros: Set<string>,
): FarValues[] {
  const found = measures
    .filter(({ name }) => !isCoordinateName(name))
    .flatMap((column) =>
      (['high', 'low'] as const).flatMap(
        (side) =>
          farValuesOf(column, side, () => valuesOf(table, column), withoutZeros.has(column.name)) ??
          [],
      ),
    )
    .sort((a, b) => b.ratio - a.ratio)
    .slice(0, MAX_FAR_VALUES);
  const column = found.length > 0 ? nameColumnOf(table.profile) : undefined;
  const rows = found.map(({ row }) => row);
  const names = column && namesAt(table.workspace.folder, column, rows);
  return found.map(({ row, ...far }) => ({
    ...far,
    line: table.lineOf(row),
    record: names?.get(row),
  }));
}

export function analyzeRecords(table: TableContext): TableAdditions {
  const { workspace, profile } = table;
  const { target } = workspace.settings;
  const isRecords = holdsRecords(profile);
  const affordable = Math.floor(MAX_CELLS / profile.rows);
  const maxColumns = Math.max(COLUMNS.least, Math.min(COLUMNS.most, affordable));
  const measures = isRecords ? profile.columns.filter(isMeasure).slice(0, maxColumns) : [];
  const suspectZeros = measures.flatMap(
    (column) => suspectZerosOf(column, () => valuesOf(table, column)) ?? [],
  );
  const withoutZeros = new Set(suspectZeros.map(({ column }) => column));

  const { column, warnings } = chooseOutcome(profile, target);
  // The outcome keeps its zeros, so that its groups agree with the mean in its statistics.
  const inputsWithoutZeros = new Set([...withoutZeros].filter((name) => name !== column?.name));
  const sample = new RecordSample(workspace.folder, profile, inputsWithoutZeros);
  const found = column && outcomeOf(profile, column, sample, maxColumns);
  if (column && !found)
    warnings.push(
      targetIgnored(
        `the texts of "${column.name}" are too long for classes. Name a number or a category`,
      ),
    );
  const outcome = found ? { ...found, guessed: !target } : undefined;
  if (!isRecords) return { outcome, warnings };

  const explained = outcome ? [outcome.column, ...outcome.alike] : [];
  const others = profile.columns.filter(({ name }) => !explained.includes(name));
  return {
    outcome,
    associations: associationsOf(others, sample),
    farValues: farValuesIn(table, measures, withoutZeros),
    suspectZeros,
    rankings: rankingsOf(table, measures, outcome?.column),
    warnings,
  };
}
