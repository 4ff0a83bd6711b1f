// A consumer deals with every entry of a stream at least once, in order, on one worker at a time.
import { randomUUID } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { extendLock, holdLock, releaseLock, type Lock } from '../lock.js';
import { messageOf, type Log } from '../log.js';
import { repeat, within } from '../repeat.js';
import type { Keyspace } from '../script.js';
import { openPosition, readBatch, writePosition } from './position.js';
import type { Batch, Position, Source } from './position.js';

/** Soon enough for a person who watches, and a burst is dealt with in batches. */
const POLL_SECONDS = 0.5;
/** The longest wait after a worker has died. Shorter would take the lock from a busy one. */
const MAX_LOCK_SECONDS = 10;
/** Whatever was away and is back is tried within this time. */
const MAX_RETRY_MILLISECONDS = 300_000;
/** A stopping worker waits this long for the batch under way, which is otherwise done again. */
const STOP_SECONDS = 2;

export interface Consumer<Stored> extends Source {
  lockSeconds: number;
  log: Log;
  /** Whether a batch costs much the same whatever its size. */
  gathers?: boolean;
  /**
   * Is called at each poll, even without entries, and gives the next position. If it throws, the batch is tried again
   * after a pause that doubles from a second. Writes that name `lock` fail once another worker has taken over.
   */
  handle(
    batch: Batch<Stored>,
    context: { lock: Lock; stopped: AbortSignal },
  ): Promise<Position & Partial<Stored>>;
}

/** Runs until the returned function is called, which never waits long. A new consumer begins at the present. */
export async function consume<Stored = object>(
  keyspace: Keyspace,
  consumer: Consumer<Stored>,
): Promise<() => Promise<void>> {
  const { key, stream, batchSize, log } = consumer;
  const source = { key, stream, batchSize };
  const seconds = Math.min(consumer.lockSeconds, MAX_LOCK_SECONDS);
  const lock = { name: key, owner: randomUUID(), seconds };
  const cutOff = new AbortController();
  let isStopping = false;

  async function attempt(batch: Batch<Stored>): Promise<Position> {
    const { failures = 0, ...position } = batch.position;
    const began = Date.now();
    try {
      const next = await consumer.handle(batch, { lock, stopped: cutOff.signal });
      return { ...next, failures: undefined };
    } catch (error) {
      if (cutOff.signal.aborted) throw error;
      log.warn({ consumer: key }, `${messageOf(error)}; will try again`);
      const pause = Math.min(1000 * 2 ** failures, MAX_RETRY_MILLISECONDS);
      const notBefore = batch.now + Date.now() - began + pause;
      return { ...position, failures: failures + 1, notBefore };
    }
  }

  async function catchUp(): Promise<void> {
    if (!(await holdLock(keyspace, lock))) return;
    const extending = repeat(seconds / 5, log, () => extendLock(keyspace, lock));
    try {
      while (!isStopping) {
        const batch = await readBatch<Stored>(keyspace, source);
        const json = batch && JSON.stringify(await attempt(batch));
        if (!json || isDeepStrictEqual(JSON.parse(json), batch.position)) return;
        await writePosition(keyspace, { key, json, lock });
        // What has come meanwhile waits for the next poll, so that a trickle is not taken entry by entry.
        if (consumer.gathers && batch.entries.length < batchSize) return;
      }
    } finally {
      extending.stop();
    }
  }

  await openPosition(keyspace, source);
  let turn = Promise.resolve();
  const polling = repeat(POLL_SECONDS, log, () => (turn = catchUp()));
  polling.now();
  return async () => {
    isStopping = true;
    polling.stop();
    await within(STOP_SECONDS, turn);
    cutOff.abort();
    await within(
      0.5,
      turn.finally(() => releaseLock(keyspace, lock)),
    );
  };
}
