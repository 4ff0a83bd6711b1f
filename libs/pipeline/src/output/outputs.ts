// The table of outputs, and the calls by which the stages run the chosen ones. See output.ts.
import type { FileSettings, Settings } from '@csvmill/settings';
import { UsageError } from '@csvmill/settings/light';
import type { ColumnProfile, Profile } from '../core/profile/profile.js';
import type { Table } from '../core/profile/table.js';
import type { Workspace } from '../store/workspace.js';
import { arraysOutput } from './arrays/arrays-output.js';
import { cleanedOutput } from './cleaned/cleaned-output.js';
import { columnsOutput } from './columns/columns-output.js';
import { columnReader, contextOf } from './context.js';
import { matlabOutput } from './matlab/matlab-output.js';
import type { Output } from './output.js';
import type { RowBatch } from '../store/row-batches.js';
import { parquetOutput } from './parquet/parquet-output.js';
import { reportOutput } from './report/report-output.js';
import { textsOutput } from './texts/texts-output.js';

/** By the name that `--outputs` takes. */
const OUTPUTS: Record<string, Output> = {
  report: reportOutput,
  cleaned: cleanedOutput,
  columns: columnsOutput,
  arrays: arraysOutput,
  texts: textsOutput,
  matlab: matlabOutput,
  parquet: parquetOutput,
};

const NAMES = Object.keys(OUTPUTS);
/** The table work that writes issues.csv and the source lines. */
export const ISSUES_WORK = 'issues';

type Choice = Pick<FileSettings, 'outputs'>;

/** The outputs that the settings ask for and those that they need, in the table's order. */
function chosenOutputs({ outputs }: Choice): string[] {
  if (!outputs) return NAMES.filter((name) => !OUTPUTS[name].offByDefault);
  const unknown = outputs.find((name) => name !== 'all' && !NAMES.includes(name));
  if (unknown !== undefined) {
    const known = `${NAMES.join(', ')} or all`;
    throw new UsageError(`--outputs: there is no output "${unknown}". Choose from ${known}.`);
  }
  const chosen = new Set(outputs.includes('all') ? NAMES : outputs);
  for (const name of chosen) OUTPUTS[name].needs?.forEach((needed) => chosen.add(needed));
  return NAMES.filter((name) => chosen.has(name));
}

/** Throws a usage error if the settings, or those of a file pattern, name an unknown output. */
export function checkOutputs(settings: Pick<Settings, 'outputs' | 'files'>): void {
  for (const choice of [settings, ...settings.files]) chosenOutputs(choice);
}

/** The default outputs that the settings leave out. */
export function omittedOutputs(settings: Choice): Output[] {
  const chosen = chosenOutputs(settings);
  return chosenOutputs({}).flatMap((name) => (chosen.includes(name) ? [] : OUTPUTS[name]));
}

/** The outputs of a stage that write from the whole table. Each gets a task of its own in a large table. */
export function tableOutputsOf(stage: string): string[] {
  if (stage !== 'split') return [];
  return [...NAMES.filter((name) => 'writeRows' in OUTPUTS[name]), ISSUES_WORK];
}

/** Calls `writeRows` of those chosen outputs that are among `names`. */
export function writeRowOutputs(
  workspace: Workspace,
  table: Table,
  names: string[],
  batches: () => Iterable<RowBatch>,
): void {
  for (const name of chosenOutputs(workspace.settings)) {
    if (names.includes(name)) OUTPUTS[name].writeRows?.(batches(), contextOf(workspace, table));
  }
}

/** Gives a function that calls `writeColumn` of the chosen outputs, with the models just found for a column. */
export function columnWriter(
  workspace: Workspace,
  profile: Profile,
): (index: number, models: Partial<ColumnProfile>) => void {
  const context = contextOf(workspace, profile);
  const chosen = chosenOutputs(workspace.settings);
  return (index, models) => {
    const column = { ...profile.columns[index], ...models };
    for (const name of chosen) OUTPUTS[name].writeColumn?.(column, context);
  };
}

/** Calls `write` of the chosen outputs. */
export async function writeProfileOutputs(
  workspace: Workspace,
  profile: Profile,
  unredacted: Profile,
): Promise<void> {
  const { folder, settings } = workspace;
  const chosen = chosenOutputs(settings);
  const column = columnReader(folder, profile);
  const context = { ...contextOf(workspace, profile), column, unredacted, folder, chosen };
  for (const name of chosen) await OUTPUTS[name].write?.(context);
}
