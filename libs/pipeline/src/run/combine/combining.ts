// Many files as one table: its profile alone, or a whole results folder.
import { rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import { mergeSummaries, statsOfSummary, summarise } from '../../read/convert/conversion-result.js';
import { runAndPublish } from '../local/run-and-publish.js';
import { stepOf } from '../tasks/steps.js';
import type { Run, RunSummary } from '../tasks/task.js';
import { InputError } from '../../core/errors.js';
import type { InspectedColumn, Inspection } from '../../core/profile/inspection.js';
import { isPlottable } from '../../core/profile/table.js';
import type { Flushing } from '../../store/publish/publish.js';
import { withScratch } from '../../store/publish/scratch.js';
import { redactProfile } from '../../analysis/redact/redact-profile.js';
import { tableOutputsOf, writeRowOutputs } from '../../output/outputs.js';
import { tableSchemaOf } from '../../output/schema/table-schema.js';
import { saveTable } from '../tasks/additions.js';
import { ARRAYS_FOLDER, layoutOf } from '../../store/layout.js';
import { readValues } from '../../store/stored-columns.js';
import { Workspace } from '../../store/workspace.js';
import { counted } from '../../core/text/numbers.js';
import { describeCombined, type Merger } from './describe-combined.js';
import { mergeColumns, type MergedColumn } from './merge-columns.js';
import { otherDisagreements } from './other-disagreements.js';
import { findOverlap } from './overlap.js';
import { readMembers, type Combining, type Members } from './read-members.js';
import { rowBatches } from '../../store/row-batches.js';
import { writeColumns } from './write-columns.js';
import { writeIssues } from './write-issues.js';

export interface CombinedAnalysis extends Combining, Flushing {
  /** Used in the results in place of a file's name. */
  name: string;
  destination: string;
  /** The settings of the analysis. Each file is read with its own settings. */
  settings: FileSettings;
}

export interface CombinedInspection extends Inspection {
  schema: ReturnType<typeof tableSchemaOf>;
}

/** If any file is to be redacted, so is the combined table, which holds that file's cells. */
function isRedacted({ sources }: Combining): boolean {
  return sources.some(({ settings }) => settings.redact);
}

async function merge(
  { members, disagreements }: Members,
  redact: boolean,
  reading: { scratch: string; threads: Combining['threads'] },
): Promise<Merger> {
  if (members.length === 0) {
    throw new InputError('empty-file', 'None of the files holds a table.', 'Name some that do.');
  }
  const merged = mergeColumns(members, redact);
  const others = otherDisagreements(members, merged.columns);
  return {
    members,
    columns: merged.columns,
    disagreements: [...merged.disagreements, ...disagreements, ...others],
    overlap: await findOverlap(members, merged.columns, reading),
  };
}

function statsOf({ pieces }: MergedColumn): InspectedColumn['stats'] {
  const summary = [...pieces.values()]
    .map(({ member, column }) => summarise(readValues(member.folder, column)))
    .reduce(mergeSummaries, null);
  return statsOfSummary(summary);
}

/** One profile of all rows of the files that can be read, by way of the temporary folder. */
export function inspectCombined(combining: Combining): Promise<CombinedInspection> {
  return withScratch(async (scratch) => {
    const redact = isRedacted(combining);
    const merger = await merge(await readMembers(combining, scratch), redact, {
      ...combining,
      scratch,
    });
    const table = describeCombined('combined', merger, false);
    const columns = table.columns.map((column, at) =>
      isPlottable(column) ? { ...column, stats: statsOf(merger.columns[at]) } : column,
    );
    const profile = redact ? redactProfile({ ...table, columns }) : { ...table, columns };
    return { ...profile, schema: tableSchemaOf(profile) };
  });
}

/** Leaves the scratch folder as reading a single file would, and goes on from there. */
async function analyseMerger(
  run: Run,
  analysis: CombinedAnalysis,
  merger: Merger,
): Promise<RunSummary> {
  const workspace = new Workspace(run);
  const table = describeCombined(analysis.name, merger, true);
  const { plottable, nonplottable, analysis: analysed } = layoutOf(table);
  workspace.makeFolders([plottable, nonplottable, analysed, ARRAYS_FOLDER]);
  writeColumns(workspace, table, merger);
  await writeIssues(workspace, merger);
  for (const { folder } of merger.members) rmSync(dirname(folder), { recursive: true });
  writeRowOutputs(workspace, table, tableOutputsOf('split'), () =>
    rowBatches(workspace.folder, table),
  );
  saveTable(workspace, table);
  const from = stepOf('analyze', table, run.settings);
  return runAndPublish(run, analysis.threads, { ...analysis, from, isLarge: true });
}

/** Builds the results aside and publishes them whole. If any file fails, there are none. */
export function analyseCombined(analysis: CombinedAnalysis): Promise<RunSummary> {
  const { name, destination, settings } = analysis;
  return withScratch(async (scratch) => {
    const members = await readMembers(analysis, scratch);
    if (members.failures > 0) {
      const cause = `Nothing was written, as ${counted(members.failures, 'file')} failed.`;
      throw new InputError('combine-incomplete', cause, 'Mend each such file, or leave it out.');
    }
    const redact = settings.redact || isRedacted(analysis);
    const run = { input: name, scratch, settings: { ...settings, redact }, inService: false };
    return analyseMerger(run, analysis, await merge(members, redact, { ...analysis, scratch }));
  }, destination);
}
