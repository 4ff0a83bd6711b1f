import { basename } from 'node:path';
import { checkRunSettings, withThreads, loadComparing, type FileDrift } from '@csvmill/pipeline';
import { checkSettings, settingsFor, UsageError } from '@csvmill/settings';
import type { Settings, SettingsInput } from '@csvmill/settings';
import { fileDriftText } from '../terminal/drift-text.js';
import { withLocalPath } from './bucket-inputs.js';
import { reportFailure } from './failure.js';
import { sizeOf } from './list-inputs.js';

export interface CompareFlags {
  json?: boolean;
  failOnDrift?: boolean;
}

type Paths = [old: string, now: string];

/** `onRead` is called with each path before it is read. */
async function compare(
  paths: Paths,
  settings: Settings,
  onRead?: (path: string) => void,
): Promise<FileDrift> {
  await checkRunSettings(settings);
  const { compareSketches, compareTables, sketchPath } = await loadComparing();
  const { withRowComparison } = await import('@csvmill/datasets');
  const own = paths.map((path) => settingsFor(settings, basename(path, '.results')));
  // The examples of rows quote both deliveries.
  const ofRows = { ...own[1], redact: own.some(({ redact }) => redact) };
  return withRowComparison(ofRows, async ({ keepRows, addRowChanges }) => {
    const workload = { jobs: settings.jobs, sizes: paths.map(sizeOf) };
    const [old, now] = await withThreads(workload, async (threads) => {
      const sketches = [];
      for (const [at, path] of paths.entries()) {
        onRead?.(path);
        sketches.push(
          await withLocalPath(path, settings, (localPath) =>
            sketchPath(localPath, own[at], threads, keepRows),
          ),
        );
      }
      return sketches;
    });
    return compareTables(old, now, (before, after) =>
      addRowChanges(compareSketches(before, after, own[1]), before, after),
    );
  });
}

/** What changed between two files or results folders. Throws an `InputError` for a bad one. */
export async function compareFiles(
  old: string,
  now: string,
  options: SettingsInput = {},
): Promise<FileDrift> {
  return compare([old, now], checkSettings(options));
}

export async function printComparison(
  paths: Paths,
  settings: Settings,
  { json, failOnDrift }: CompareFlags,
): Promise<void> {
  let reading = paths[0];
  try {
    const drift = await compare(paths, settings, (path) => (reading = path));
    console.log(json ? JSON.stringify(drift, null, 2) : fileDriftText(paths, drift));
    const hasDrift = [drift, ...(drift.otherTables ?? [])].some(
      ({ drifted }) => drifted.length > 0,
    );
    if (failOnDrift && (hasDrift || drift.unmatchedTables)) process.exitCode = 1;
  } catch (error) {
    if (error instanceof UsageError) throw error;
    reportFailure(reading, error);
  }
}
