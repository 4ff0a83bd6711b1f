// Builds the profile of the combined table from the profiles of its files.
import { createHash } from 'node:crypto';
import { groupedBy } from '../../core/lists/grouped-by.js';
import type { Disagreement, DisagreementKind, Overlap } from '../../core/profile/combined.js';
import { isPlottable } from '../../core/profile/table.js';
import type { Notation, Table, TableColumn, Tally, Warning } from '../../core/profile/table.js';
import { columnNames, fileNames } from '../../read/plan/column-names.js';
import { sumBy } from '../../stats/arrays/reductions.js';
import { ARRAYS_FOLDER, layoutOf } from '../../store/layout.js';
import { fileList, type Member } from './member.js';
import type { MergedColumn } from './merge-columns.js';
import { overlapWarning } from './overlap.js';

const SOURCE_COLUMN = 'source_file';
/** These change no value, so they raise no warning. */
const HARMLESS: DisagreementKind[] = ['dialect', 'order'];

type ColumnWithoutPaths = Omit<TableColumn, 'file' | 'fileName' | 'array'>;

/** Adds up the tallies of one key. The line stays that of the first example, in its own file. */
function addUp<Item extends Tally>(tallies: Item[], keyOf: (item: Item) => unknown): Item[] {
  return groupedBy(tallies, keyOf).map((same) => ({
    ...same[0],
    count: sumBy(same, ({ count }) => count),
  }));
}

function mergeNotations(notations: Notation[], everyMarker: string[]): Notation {
  const [first] = notations;
  const union = (pick: (notation: Notation) => string[] | undefined): string[] | undefined =>
    pick(first) && [...new Set(notations.flatMap((notation) => pick(notation) ?? []))];
  const formats = addUp(
    notations.flatMap(({ dateFormats = [] }) => dateFormats),
    ({ format }) => format,
  );
  return {
    ...first,
    grouping: notations.find(({ decimal, grouping }) => grouping && decimal === first.decimal)
      ?.grouping,
    decorated: first.decimal && notations.some(({ decorated }) => decorated),
    dateFormats: first.dateFormats && formats.sort((a, b) => b.count - a.count),
    ...(notations.some(({ beyondStrptime }) => beyondStrptime) && { beyondStrptime: true }),
    trueValues: union(({ trueValues }) => trueValues),
    falseValues: union(({ falseValues }) => falseValues),
    missingMarkers: [...new Set(everyMarker)],
  };
}

function mergeCensored(columns: TableColumn[]): Pick<TableColumn, 'censored' | 'censoredAs'> {
  const censoredAs = columns.find(({ censored }) => censored)?.censoredAs;
  const count = (side: 'below' | 'above'): number =>
    sumBy(columns, ({ censored }) => censored?.[side] ?? 0);
  return censoredAs
    ? { censored: { below: count('below'), above: count('above') }, censoredAs }
    : {};
}

function describeColumn(
  { name, type, unit, found, pieces }: MergedColumn,
  rows: number,
): ColumnWithoutPaths {
  const all = found.map(({ column }) => column);
  const filled = [...pieces.values()];
  const columns = filled.map(({ column }) => column);
  const cellTypes = all.flatMap((column) =>
    Object.entries(column.cellTypes).map(([kind, tally]) => ({ kind, ...tally })),
  );
  return {
    name,
    type,
    unit,
    count: sumBy(columns, ({ count }) => count),
    missing: rows - sumBy(filled, ({ member, column }) => member.table.rows - column.missing),
    invalid: sumBy(columns, ({ invalid }) => invalid),
    ...mergeCensored(columns),
    cellTypes: Object.fromEntries(
      addUp(cellTypes, ({ kind }) => kind).map(({ kind, ...tally }) => [kind, tally]),
    ),
    notation: mergeNotations(
      (columns.length > 0 ? columns : all).map(({ notation }) => notation),
      all.flatMap(({ notation }) => notation.missingMarkers),
    ),
  };
}

function sourceColumn(name: string, rows: number): ColumnWithoutPaths {
  const notation = { missingMarkers: [''] };
  return {
    name,
    type: 'text',
    unit: null,
    count: rows,
    missing: 0,
    invalid: 0,
    cellTypes: {},
    notation,
  };
}

function withPaths(columns: ColumnWithoutPaths[], source: Table['source']): TableColumn[] {
  const layout = layoutOf({ source });
  const safeNames = fileNames(columns.map(({ name }) => name));
  const next = { plottable: 0, nonplottable: 0 };
  return columns.map(({ name, type, unit, ...rest }, at) => {
    const group = isPlottable({ type }) ? 'plottable' : 'nonplottable';
    const [index, folder, fileName] = [next[group]++, layout[group], safeNames[at]];
    const file = `${folder}/${folder.slice(0, -1)}_${index}-${fileName}.txt`;
    const array = group === 'plottable' ? `${ARRAYS_FOLDER}/${index}.npy` : null;
    return { name, type, unit, file, fileName, array, ...rest };
  });
}

/** For each file, the names that its columns have in the combined table. */
export function mergedNames(columns: MergedColumn[]): Map<Member, Map<string, string>> {
  const names = new Map<Member, Map<string, string>>();
  for (const { name, found } of columns) {
    for (const { member, column } of found) {
      names.set(member, (names.get(member) ?? new Map<string, string>()).set(column.name, name));
    }
  }
  return names;
}

/** The files' own warnings; one that several files raise is given once. */
function memberWarnings(members: Member[], columns: MergedColumn[]): Warning[] {
  const names = mergedNames(columns);
  const raised = members.flatMap((member) =>
    member.table.warnings.map((warning) => ({ member, warning })),
  );
  return groupedBy(raised, ({ warning }) => warning.message).map((same) => {
    const [{ member, warning }] = same;
    return {
      ...warning,
      message: `${fileList(same.map((each) => each.member.name))}: ${warning.message}`,
      column: warning.column && names.get(member)?.get(warning.column),
    };
  });
}

export interface Merger {
  members: Member[];
  columns: MergedColumn[];
  disagreements: Disagreement[];
  overlap?: Overlap;
}

/** With `withSource`, the last column names each row's file. */
export function describeCombined(name: string, merger: Merger, withSource: boolean): Table {
  const { members, columns, disagreements, overlap } = merger;
  const tables = members.map(({ table }) => table);
  const sum = (field: 'records' | 'rows' | 'repairedRows' | 'rejectedRows'): number =>
    sumBy(tables, (table) => table[field]);
  const [records, rows, rejectedRows] = [sum('records'), sum('rows'), sum('rejectedRows')];
  const files = members.map(({ name, table }) => ({
    ...table.source,
    name,
    rows: table.rows,
    dialect: table.dialect,
    rules: table.rules,
  }));
  const digests = files.map(({ sha256 }) => `${sha256}\n`).join('');
  const sha256 = createHash('sha256').update(digests).digest('hex');
  const source = { name, bytes: sumBy(files, ({ bytes }) => bytes), sha256 };
  const sourceName = columnNames([...columns.map((column) => column.name), SOURCE_COLUMN])[
    columns.length
  ];
  const described = columns.map((column) => describeColumn(column, rows));
  const warnedOf = disagreements.filter(({ kind }) => !HARMLESS.includes(kind));
  const [{ dialect }] = tables;
  return {
    format: 1,
    source,
    dialect,
    records,
    rows,
    repairedRows: sum('repairedRows'),
    rejectedRows,
    // The headers of all files but the first count as skipped.
    skippedRecords: records - rows - rejectedRows - dialect.headerRows,
    fieldsPerRecord: addUp(
      tables.flatMap((table) => table.fieldsPerRecord),
      ({ fields }) => fields,
    ),
    warnings: [
      ...(overlap ? [overlapWarning(overlap)] : []),
      ...warnedOf.map(({ message, column }) => ({ code: 'files-disagree', message, column })),
      ...memberWarnings(members, columns),
    ],
    combined: { files, sourceColumn: withSource ? sourceName : null, disagreements, overlap },
    columns: withPaths(
      withSource ? [...described, sourceColumn(sourceName, rows)] : described,
      source,
    ),
  };
}
