// How the stages are cut into tasks. A small table takes one task a stage.
import type { FileSettings } from '@csvmill/settings';
import { analyzersOf } from '../../analysis/analyzers.js';
import { tableOutputsOf } from '../../output/outputs.js';
import type { Table, TableColumn } from '../../core/profile/table.js';
import type { Plan } from '../../read/plan/plan.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import type { Stage, Task } from './task.js';

/** More groups would use more cores, but each is a job with its own overhead. */
const MAX_GROUPS = 16;
/** A column's fixed costs (its files, its fits) weigh as much as this many bytes of input. */
const COLUMN_WEIGHT = 40_000;
/** A cell weighs as much as the bytes of its value as a double. */
const CELL_WEIGHT = 8;

/** One task for each part of the file. */
export function cleanStep({ starts }: Plan, round: number): Task[] {
  return starts.map((_, part) => ({ stage: 'clean', id: `clean-${round}-${part}`, round, part }));
}

export function groupCount(table: Table, settings: FileSettings): number {
  const weight = table.columns.length * (COLUMN_WEIGHT + table.rows * CELL_WEIGHT);
  const wanted = Math.ceil(weight / settings.partBytes);
  return Math.max(1, Math.min(wanted, table.columns.length, MAX_GROUPS));
}

/** Roughly what `analyze` may cost: texts are scanned, and decimals may all differ, which slows sorting. */
function analysisCost({ type }: TableColumn): number {
  return type === 'text' ? 3 : type === 'number' ? 2 : 1;
}

/**
 * The tasks of one stage: its table work, then its column groups. What takes longest comes first,
 * so that no core waits long for the last task.
 */
export function stepOf(stage: Stage, table: Table, settings: FileSettings): Task[] {
  if (stage === 'report') return [{ stage, id: stage }];
  const analyzers = analyzersOf(stage, 'table')
    .filter(({ sharesTaskOf }) => !sharesTaskOf)
    .map(({ name }) => name);
  const tableWork = [...analyzers, ...tableOutputsOf(stage)];
  const groups = groupCount(table, settings);
  const edge = (group: number): number => Math.round((group * table.columns.length) / groups);
  if (groups === 1) return [{ stage, id: stage, columns: [0, edge(1)], tableWork }];
  const ofColumns = Array.from({ length: groups }, (_, group): Task => ({
    stage,
    id: `${stage}-${group}`,
    columns: [edge(group), edge(group + 1)],
  }));
  const costOf = (task: Task): number =>
    sumOf(columnsOf(task).map((index) => analysisCost(table.columns[index])));
  if (stage === 'analyze') ofColumns.sort((a, b) => costOf(b) - costOf(a));
  return [
    ...tableWork.map((work): Task => ({ stage, id: `${stage}-${work}`, tableWork: [work] })),
    ...ofColumns,
  ];
}

/** The indexes of the columns that fall to a task. */
export function columnsOf({ columns: [from, to] = [0, 0] }: Task): number[] {
  return Array.from({ length: to - from }, (_, i) => from + i);
}
