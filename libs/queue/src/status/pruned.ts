// A file whose results were pruned keeps its state. Its record only stops pointing to them.
import type { Keyspace } from '../script.js';
import { readStatus } from './queries.js';
import { transition } from './transition.js';

interface Manifests {
  lastManifestOf(file: string): Promise<{ pruned?: { at: number } } | undefined>;
}

/** Input: the time of pruning, and the record's `since` as it was read. Output: 0 if that has changed. */
const mark = transition<{ prunedAt: number; since: number }, 0 | 1>(`
if tonumber(get('since') or '') ~= args.since then return 0 end
unset('results')
set('prunedAt', args.prunedAt)
return 1
`);

/** Says whether a file's results are pruned, and has its record say so too. */
export async function recordIfPruned(
  keyspace: Keyspace,
  out: Manifests,
  file: string,
): Promise<boolean> {
  for (;;) {
    // Read first: a run that publishes after the manifest was read changes `since` or overwrites the mark.
    const status = await readStatus(keyspace, file);
    const prunedAt = (await out.lastManifestOf(file))?.pruned?.at;
    if (prunedAt === undefined) return false;
    if (!status || status.prunedAt === prunedAt) return true;
    if (await mark(keyspace, { file, prunedAt, since: status.since })) return true;
  }
}
