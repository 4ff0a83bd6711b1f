// A bucket sends no events, and an object appears whole, so there is nothing to wait for. A scan
// compares the listing with Redis. An unchanged object costs no request of its own, and none is read.
import { isInputKey, isSameVersion, objectIdentityOf } from '@csvmill/pipeline';
import type { KeySearch, Storage } from '@csvmill/pipeline';
import { enqueueFile, messageOf, noticeFile, readIdentities, readStatus } from '@csvmill/queue';
import { removeFile, restoreFile, type Outcome } from '@csvmill/queue';
import type { Results } from './rebuild.js';

/** Objects checked at once: their requests overlap, within the 50 connections of the AWS SDK. */
const BATCH = 32;

export interface BucketInbox extends Results {
  inbox: Storage;
  search: KeySearch;
  stopped: AbortSignal;
}

/** Asks for the object as it is now: a listing may be older than what another watcher has queued. */
async function check(bucket: BucketInbox, file: string, isKnown: boolean): Promise<void> {
  const { client, inbox, out, log } = bucket;
  const object = await inbox.stat(file);
  if (!object) {
    if (await removeFile(client, file)) log.info({ file }, 'removed; its results stay');
    return;
  }
  const version = { file, identity: objectIdentityOf(object), bytes: object.bytes };
  const manifest = isKnown ? undefined : await out.lastManifestOf<Outcome>(file);
  if (manifest && isSameVersion(manifest.identity, version.identity)) {
    await restoreFile(client, { ...manifest, ...version, present: true });
  }
  if ((await noticeFile(client, version)) && (await enqueueFile(client, version))) {
    log.info({ file, bytes: object.bytes }, 'queued');
  }
}

/** The files that have come, changed or gone. A listing that breaks off gives none as gone. */
async function* changedFiles(
  { client, inbox, search, stopped }: BucketInbox,
  known: Map<string, string>,
): AsyncGenerator<string> {
  const unlisted = new Set(known.keys());
  for await (const object of inbox.list('')) {
    stopped.throwIfAborted();
    const file = object.key;
    if (!isInputKey(search, file)) continue;
    unlisted.delete(file);
    const [before = '', identity] = [known.get(file), objectIdentityOf(object)];
    if (before === identity) continue;
    // The same bytes were uploaded again, which is news only as another try for a failed file.
    const isRepeat = isSameVersion(before, identity);
    if (!isRepeat || (await readStatus(client, file))?.state === 'failed') yield file;
  }
  yield* unlisted;
}

/** Brings the status records into step with the bucket. What fails is left to the next scan. */
export async function scanBucket(bucket: BucketInbox): Promise<void> {
  const { client, log, stopped } = bucket;
  const known = await readIdentities(client);
  const checks = new Set<Promise<unknown>>();
  try {
    for await (const file of changedFiles(bucket, known)) {
      stopped.throwIfAborted();
      const checking: Promise<unknown> = check(bucket, file, known.has(file))
        .catch((error: unknown) => stopped.aborted || log.warn({ file }, messageOf(error)))
        .finally(() => checks.delete(checking));
      if (checks.add(checking).size >= BATCH) await Promise.race(checks);
    }
  } finally {
    await Promise.all(checks);
  }
}
