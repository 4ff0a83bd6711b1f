// Describes the table for the profile, once its plan is confirmed.
import type { FileSettings } from '@csvmill/settings';
import { summarise, type ValueSummary } from '../convert/conversion-result.js';
import type { Plan } from '../plan/plan.js';
import {
  isPlottable,
  type MetadataEntry,
  type Table,
  type TableColumn,
} from '../../core/profile/table.js';
import { forcedType, namesOf } from '../plan/bound-rules.js';
import { ARRAYS_FOLDER, layoutOf } from '../../store/layout.js';
import { amend, amendmentOf, needsAmending, type Amendment } from './amendments.js';
import { zoneOfTable } from './choose-zone.js';
import { fileNames } from '../plan/column-names.js';
import { notationOf } from './notation.js';
import type { Confirmation } from './check-plan.js';
import type { Survey } from './survey.js';
import { columnDecisions, columnWarnings, tableWarnings } from './table-warnings.js';

/** Where a column of the table comes from, and what is still to be done to it. */
export interface ColumnOrigin {
  /** Its index among the input's columns. */
  column: number;
  summary: ValueSummary | null;
  amendment?: Amendment;
  hasFormulas?: boolean;
}

export interface TableDescription {
  table: Table;
  origins: ColumnOrigin[];
  /** For each part, the number of its first line. */
  firstLines: number[];
}

/** The input's columns, except those with neither name nor values. */
function keptColumns({ head, rules }: Plan, { columns }: Survey): number[] {
  const all = columns.map((_, column) => column);
  const kept = all.filter((column) => {
    const { cells, blanks } = columns[column].typeCounts.counts;
    const isDeclared = (rules?.columns[column].field ?? -1) >= 0;
    return head.names[column]?.trim() !== '' || blanks < cells || isDeclared;
  });
  return kept.length > 0 ? kept : all;
}

function originOf(
  column: number,
  plan: Plan,
  survey: Survey,
  settings: FileSettings,
  valuesOf: (column: number) => Float64Array,
): ColumnOrigin {
  const conversion = plan.conversions[column];
  const { result } = survey.columns[column];
  if (!needsAmending(conversion, result, settings)) {
    return {
      column,
      summary: result.summary,
      hasFormulas: result.formulas > 0,
    };
  }
  const values = valuesOf(column);
  const amendment = amendmentOf(values, result, survey.firstRows, settings);
  amend(values, amendment);
  return { column, summary: summarise(values), amendment };
}

function metadataOf({ head, foot }: Plan, { lines }: Survey): MetadataEntry[] {
  const end = head.dataLine + lines;
  const below = (foot.metadata ?? []).map((entry) => ({ ...entry, line: end + entry.line }));
  return [...(head.metadata ?? []), ...below];
}

/** `valuesOf` gives a whole column, and is asked only for one that needs amending. */
export function describeTable(
  plan: Plan,
  { survey, choices }: Confirmation,
  settings: FileSettings,
  valuesOf: (column: number) => Float64Array,
): TableDescription {
  const names = namesOf(plan);
  const origins = keptColumns(plan, survey).map((column) =>
    originOf(column, plan, survey, settings, valuesOf),
  );
  const safeNames = fileNames(origins.map(({ column }) => names[column]));
  const layout = layoutOf(plan);
  const warnings = tableWarnings(plan, survey, names, settings);
  const indexes = { plottable: 0, nonplottable: 0 };

  const columns = origins.map((origin, at): TableColumn => {
    const name = names[origin.column];
    const { typeCounts, result } = survey.columns[origin.column];
    const { missing, invalid } = result;
    const { below, above } = result.censored;
    const forced =
      forcedType(name, plan.rules?.columns[origin.column], settings) ??
      plan.rendering?.columns?.at(origin.column)?.type;
    const { kind } = plan.conversions[origin.column];
    const isWhole = result.fractional === 0 && Number.isInteger(origin.amendment?.fill ?? 0);
    const type = kind === 'number' && isWhole && forced !== 'number' ? 'integer' : kind;
    const group = isPlottable({ type }) ? 'plottable' : 'nonplottable';
    const index = indexes[group]++;
    const column: TableColumn = {
      name,
      type,
      unit: choices[origin.column].unit ?? null,
      file: `${layout[group]}/${layout[group].slice(0, -1)}_${index}-${safeNames[at]}.txt`,
      fileName: safeNames[at],
      array: group === 'plottable' ? `${ARRAYS_FOLDER}/${index}.npy` : null,
      count: origin.summary?.count ?? survey.rows - missing - invalid,
      missing,
      invalid,
      ...(below + above > 0 && { censored: { below, above }, censoredAs: settings.censored }),
      cellTypes: Object.fromEntries(typeCounts.cellTypes.toSorted()),
      notation: notationOf(typeCounts, plan.conversions[origin.column], result.sentinels),
    };
    warnings.push(...columnWarnings(column, choices[origin.column], result.formulas, settings));
    return column;
  });

  const { dialect, head, source } = plan;
  const skippedRecords = head.skipped.length + survey.skipped;
  const metadata = metadataOf(plan, survey);
  const table: Table = {
    format: 1,
    source,
    dialect: {
      ...dialect,
      timezone: zoneOfTable(plan, settings),
      decisions: [...dialect.decisions, ...columnDecisions(choices, names)],
    },
    records: survey.rows + survey.rejected + skippedRecords + dialect.headerRows,
    rows: survey.rows,
    repairedRows: survey.repaired,
    rejectedRows: survey.rejected,
    skippedRecords,
    fieldsPerRecord: survey.fieldsPerRecord,
    warnings,
    ...(metadata.length > 0 && { metadata }),
    columns,
  };
  return { table, origins, firstLines: survey.firstLines };
}
