// The report stage of the service compares a file with the delivery before it. The sketch of that
// one goes into the new results, since it is about to be replaced and a rerun will need it again.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputChangedError, InputError } from '../input-error.js';
import { Cores } from '../local/cores.js';
import type { Drift } from '../profile/drift.js';
import type { Table } from '../profile/table.js';
import { BASELINE_FILE, cutToBytes } from '../store/layout.js';
import type { Workspace } from '../store/workspace.js';
import { compareSketches } from './compare-sketches.js';
import type { DriftSummary, Precedents, Predecessor } from './precedents.js';
import { fromResults, sketchFile, sketchResults } from './sketch/sketch-delivery.js';
import { sketchTable } from './sketch/sketch-table.js';
import type { Sketch } from './sketch/sketch.js';

const BASELINE_NOTE = 'baseline';
/** The room for names in a status record: for those of columns, and for that of the old file. */
const NAME_BYTES = { columns: 200, file: 120 };

type Baseline = Sketch & Pick<DriftSummary, 'against'>;

/** An earlier delivery that cannot be read is no fault of this one. */
async function ifReadable<Result>(
  read: () => Result | Promise<Result>,
): Promise<Result | undefined> {
  try {
    return await read();
  } catch (error) {
    if (error instanceof InputError || error instanceof InputChangedError) return undefined;
    throw error;
  }
}

async function sketchPredecessor(
  workspace: Workspace,
  { results, input, settings }: Predecessor,
): Promise<Sketch | undefined> {
  const stored = results && (await ifReadable(() => sketchResults(results)));
  if (stored || !input) return stored || undefined;
  // Files that arrive together end in any order, and none should wait for another.
  const reading = { input, scratch: workspace.draftPath(), settings };
  return ifReadable(() => sketchFile(reading, new Cores(1)));
}

function storedBaseline(folder: string): Baseline | undefined {
  const path = join(folder, BASELINE_FILE);
  const baseline = existsSync(path) && (JSON.parse(readFileSync(path, 'utf8')) as Baseline);
  return baseline && baseline.format === 1 ? baseline : undefined;
}

async function chooseBaseline(
  workspace: Workspace,
  { source }: Table,
  { results, feed }: Precedents,
): Promise<Baseline | undefined> {
  const before = await ifReadable(() =>
    fromResults(results, (table) => {
      const isSame = table.source.sha256 === source.sha256;
      return { isSame, kept: isSame ? storedBaseline(results) : undefined };
    }),
  );
  if (before?.kept) return before.kept;
  for (const predecessor of feed) {
    const sketch = await sketchPredecessor(workspace, predecessor);
    if (sketch) return { ...sketch, name: predecessor.name, against: 'feed' };
  }
  const replaced = before && !before.isSame && (await ifReadable(() => sketchResults(results)));
  return replaced ? { ...replaced, against: 'replaced' } : undefined;
}

function summaryOf({ old, drifted }: Drift, against: DriftSummary['against']): DriftSummary {
  let bytes = 0;
  return {
    against,
    old: cutToBytes(old.name, NAME_BYTES.file),
    drifted: drifted.filter(
      (name) => (bytes += Buffer.byteLength(JSON.stringify(name)) + 1) <= NAME_BYTES.columns,
    ),
    driftedCount: drifted.length,
  };
}

/** Undefined if there is no earlier delivery. Of several attempts, the first one's choice counts. */
export async function findDrift(
  workspace: Workspace,
  table: Table,
  precedents: Precedents,
): Promise<{ drift: Drift; summary: DriftSummary } | undefined> {
  if (!existsSync(workspace.scratchPath(`${BASELINE_NOTE}.json`))) {
    workspace.writeNote(
      BASELINE_NOTE,
      (await chooseBaseline(workspace, table, precedents)) ?? null,
    );
  }
  const baseline = workspace.readNote<Baseline | null>(BASELINE_NOTE);
  if (!baseline) return undefined;
  workspace.writeResult(BASELINE_FILE, `${JSON.stringify(baseline)}\n`);
  const { settings, folder } = workspace;
  const { against } = baseline;
  const now = sketchTable(folder, table);
  const drift = { ...compareSketches(baseline, now, settings, settings.reportColumns), against };
  return { drift, summary: summaryOf(drift, against) };
}
