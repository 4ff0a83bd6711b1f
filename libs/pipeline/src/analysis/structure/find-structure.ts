// What a table is about: its axis, its series and its gaps, as guessed or as the settings say.
import type { Axis, Structure } from '../../core/profile/structure.js';
import type { Table, TableColumn, Warning } from '../../core/profile/table.js';
import { formatCount } from '../../core/text/numbers.js';
import { readSourceLinesAt } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';
import { budgetOf } from '../budget/budget.js';
import { findAcross } from './across.js';
import { axisCandidates, chosenCandidate } from './axis-candidates.js';
import { chooseAxis, type Given, type Layout } from './choose-axis.js';
import { clocksOf } from './clocks.js';
import { describeTable } from './describe.js';
import { isSequence } from './is-sequence.js';
import { readKeys } from './levels.js';
import { gapsOf } from './spacing.js';

/** Bounds the size of the profile. */
const MAX_GAPS = 100;
/** Keeps a note to one line. */
const MAX_LINES_NAMED = 5;

function ignored(flag: string, cause: string): Warning {
  return { code: 'structure-ignored', message: `${flag} is ignored: ${cause}.` };
}

/** Undefined leaves the choice to csvmill; no columns means that there are to be none. */
function namedColumns(
  table: Table,
  flag: string,
  names: string[] | undefined,
  warnings: Warning[],
): TableColumn[] | undefined {
  if (!names) return undefined;
  const columns: TableColumn[] = [];
  for (const name of new Set(names)) {
    const column = table.columns.find((column) => column.name === name);
    if (column) columns.push(column);
    else if (!['', 'none', 'row'].includes(name)) {
      warnings.push(ignored(flag, `there is no column "${name}". Give a name that inspect shows`));
      return undefined;
    }
  }
  return columns;
}

function givenKeys(folder: string, rows: number, columns?: TableColumn[]): Given['keys'] {
  if (!columns) return undefined;
  const levels = readKeys(folder, columns, rows);
  return levels ? { columns, levels } : null;
}

function findLayout(
  workspace: Workspace,
  table: Table,
  keys: Given['keys'],
  warnings: Warning[],
): Layout | undefined {
  const { settings } = workspace;
  const purposes = new Map(Object.entries(settings.purpose ?? {}));
  for (const name of purposes.keys()) namedColumns(table, '--purpose', [name], warnings);
  const marked = table.columns.filter(({ name }) => purposes.get(name) === 'axis');
  const chosen =
    namedColumns(table, '--axis', settings.axis, warnings) ?? (marked.length ? marked : undefined);
  if (chosen?.length === 0) return undefined;
  const free = table.columns.filter(({ name }) => purposes.get(name) !== 'measure');
  if (chosen) {
    const candidate = chosenCandidate(workspace, chosen);
    const layout =
      candidate && chooseAxis(workspace, table, [candidate], { isAxisChosen: true, keys, free });
    if (layout) return layout;
    const cause =
      'its columns make no time or number. Name one such column, or the parts of a time';
    warnings.push(ignored('--axis', cause));
  }
  const open = free.filter(
    (column) => !purposes.has(column.name) && !keys?.columns.includes(column),
  );
  return chooseAxis(workspace, table, axisCandidates(workspace, open), {
    isAxisChosen: false,
    keys,
    free,
  });
}

function axisOf({ candidate, moves, spacing }: Layout, table: Table): Axis {
  const indexOf = (column: TableColumn): number => table.columns.indexOf(column);
  const columns = candidate.columns.toSorted((a, b) => indexOf(a.column) - indexOf(b.column));
  return {
    kind: candidate.kind,
    columns: columns.map(({ column }) => column.name),
    parts: columns.map(({ part }) => part),
    start: moves.start,
    end: moves.end,
    step: spacing.step,
  };
}

export function rowAxis(rows: number): Axis {
  return { kind: 'row', columns: [], parts: [], start: Math.min(1, rows), end: rows, step: 1 };
}

function noteOnStrayTimes(folder: string, rows: number[] = []): string | false {
  if (rows.length === 0) return false;
  const lines = readSourceLinesAt(folder, rows.slice(0, MAX_LINES_NAMED)).join(', ');
  const where = `${rows.length > 1 ? 'lines' : 'line'} ${lines}${rows.length > MAX_LINES_NAMED ? ' and others' : ''}`;
  return `A time far from those of all other rows is taken for a typing error, and has no place on the axis: ${where}.`;
}

function notesOn(
  { folder, settings }: Workspace,
  table: Table,
  seriesCount: number,
  layout?: Layout,
): string[] {
  const limit = budgetOf(table, settings).series;
  const unplaced = layout ? table.rows - layout.moves.all - layout.moves.series : 0;
  return [
    seriesCount > limit &&
      `Only the ${limit} longest of the ${formatCount(seriesCount)} series are modelled.`,
    noteOnStrayTimes(folder, layout?.strayRows),
    unplaced > 0 &&
      `Rows without a place on the axis are left out of the models of sequence: ${formatCount(unplaced)}.`,
  ].filter((note) => note !== false);
}

export function findStructure(
  workspace: Workspace,
  table: Table,
): { structure: Structure; warnings: Warning[] } {
  const { folder, settings } = workspace;
  const warnings: Warning[] = [];
  const across = !settings.axis && !settings.series && findAcross(folder, table);
  if (across)
    return { structure: { description: describeTable(across, table, 'UTC'), ...across }, warnings };
  const named = namedColumns(table, '--series', settings.series, warnings);
  const given = givenKeys(folder, table.rows, named);
  const layout = findLayout(workspace, table, given, warnings);
  const keys = given ?? layout?.keys;
  const series = named ?? table.columns.filter((column) => keys?.columns.includes(column));
  const axis = layout ? axisOf(layout, table) : rowAxis(table.rows);
  const { gaps = [], sampling } = layout
    ? gapsOf(layout.positions, layout.order, axis, layout.spacing)
    : {};
  const isUnordered =
    !layout && !keys && !settings.axis?.includes('row') && !isSequence(folder, table);
  const others = table.columns.filter(
    (column) =>
      !axis.columns.includes(column.name) &&
      !series.includes(column) &&
      !Object.hasOwn(settings.purpose ?? {}, column.name),
  );
  const clocks = isUnordered ? [] : clocksOf(folder, table, others);
  const seriesCount = layout?.order.series.length ?? keys?.levels.keys.length ?? 1;
  const inOrderOfSeries = (key: string[]): string[] =>
    series.map((column) => key[keys?.columns.indexOf(column) ?? 0]);
  const found = {
    axis,
    series: series.map(({ name }) => name),
    seriesCount,
    isUnordered,
    gaps: gaps
      .slice(0, MAX_GAPS)
      .map((gap) => ({ ...gap, key: gap.key && inOrderOfSeries(gap.key) })),
    gapCount: gaps.length,
    sampling,
    clocks: clocks.length > 0 ? clocks : undefined,
    notes: notesOn(workspace, table, seriesCount, layout),
  };
  const description = describeTable(found, table, table.dialect.timezone);
  return { structure: { description, ...found }, warnings };
}
