// `inspect --deep`: the stages up to `analyze`, in a temporary folder.
import type { FileSettings } from '@csvmill/settings';
import { runSteps } from '../tasks/runner.js';
import type { ThreadPool } from '../threads/thread-pool.js';
import type { Profile } from '../../core/profile/profile.js';
import { withScratch } from '../../store/publish/scratch.js';

/** A file's profile with its statistics and its quality, but no models. No results are kept. */
export async function inspectDeeply(
  input: string,
  settings: FileSettings,
  threads: ThreadPool,
): Promise<Profile & { otherTables?: Profile[] }> {
  const [{ loadProfile }, { storedTablesOf }, { finalProfile }] = await Promise.all([
    import('../tasks/additions.js'),
    import('../tables/stored-tables.js'),
    import('../../analysis/final-profile.js'),
  ]);
  return withScratch(async (scratch) => {
    const run = { input, scratch, settings, inService: false };
    await runSteps(run, threads, { before: 'model' });
    const [main, ...otherTables] = storedTablesOf(run).map(({ workspace, listed }) =>
      listed(finalProfile(loadProfile(workspace, ['analyze']), workspace)),
    );
    return otherTables.length > 0 ? { ...main, otherTables } : main;
  });
}
