// The job that keeps the tables in PostgreSQL equal to their datasets. It has a queue of its own, so a server that is slow
// or away holds up no merge. There is one such job at a time, for all feeds that are due.
import { findOutdated } from '@csvmill/database';
import { readLoads, saveLoadState, type FeedLoad, type LoadState } from '@csvmill/feed-store';
import { messageOf, workWhenDue } from '@csvmill/queue';
import { runDatasetTask } from '../datasets/dataset-process.js';
import type { WorkerOptions } from '../options.js';

/** A look reads each feed's state from Redis. A load takes about as long. */
const LOOK_SECONDS = 1;
/** How soon a table that was dropped or restored is noticed, and one with a lasting problem is tried again. */
const CHECK_MILLISECONDS = 30_000;
/** A server takes about this long to restart, and a refused connection costs nothing. */
const RETRY_MILLISECONDS = 3000;
/** A large load that fails at its end is repeated for at most a fifth of the time. */
const PAUSE_FACTOR = 4;

type Problem = LoadState['problem'];

function isDue({ dataset, state }: FeedLoad): boolean {
  if (!state || Date.now() >= state.dueAt) return true;
  return !state.problem && state.revision !== dataset.revision;
}

/** A server that goes away and comes back gives several errors, which all count as one. */
const kindOf = (problem: Problem): string | undefined =>
  problem && (problem.isLasting ? problem.message : 'passing');

class LoadRound {
  constructor(
    private readonly options: WorkerOptions,
    private readonly all: FeedLoad[],
    private readonly stopped: AbortSignal,
  ) {}

  async run(url: string): Promise<void> {
    const due = this.all.filter(isDue);
    if (due.length === 0) return;
    for (const load of due) {
      if (load.state?.revision !== load.dataset.revision) await this.markBehind(load);
    }
    const datasets = due.map(({ feed, dataset }) => ({ feed, ...dataset }));
    const server = { url, signal: this.stopped };
    const answers = await findOutdated(server, this.options.storage.out, datasets).catch(
      (error: unknown) => due.map(() => error as Error),
    );
    for (const [at, answer] of answers.entries()) {
      if (this.stopped.aborted) return;
      if (answer === true) await this.load(due[at]);
      else await (answer ? this.fail(due[at], answer, 0) : this.succeed(due[at]));
    }
  }

  private async load(load: FeedLoad): Promise<void> {
    const { options, stopped } = this;
    // The dataset may not have changed, but the table has.
    if (load.state?.revision) await this.markBehind(load, Date.now());
    const startedAt = Date.now();
    try {
      const loaded = await runDatasetTask(options, 'load', load.dataset.name, stopped);
      if (!loaded) throw new Error("The dataset's folder is gone. Its next merge makes it again.");
      const { table, rows, copiedRows } = loaded;
      options.log.info({ feed: load.feed, table, rows, copiedRows }, 'loaded');
    } catch (error) {
      return stopped.aborted ? undefined : this.fail(load, error as Error, Date.now() - startedAt);
    }
    await this.succeed(load);
  }

  private markBehind(load: FeedLoad, since = load.dataset.changedAt): Promise<void> {
    return this.save(load, { revision: undefined, behindSince: load.state?.behindSince ?? since });
  }

  private async succeed(load: FeedLoad): Promise<void> {
    const { state, dataset } = load;
    await this.save(load, {
      revision: dataset.revision,
      behindSince: null,
      loadedAt: state?.revision ? state.loadedAt : Date.now(),
      problem: undefined,
      // All tables are checked at the same moments, and so on one connection.
      dueAt: CHECK_MILLISECONDS * Math.ceil((Date.now() + 1) / CHECK_MILLISECONDS),
    });
    if (state?.problem && !this.isKnown(state.problem)) {
      this.options.log.info({}, 'loading into PostgreSQL works again');
    }
  }

  private async fail(load: FeedLoad, error: Error, milliseconds: number): Promise<void> {
    const problem = { message: messageOf(error), isLasting: error.name === 'LastingError' };
    if (!this.isKnown(problem)) {
      const outlook = problem.isLasting ? '' : ' Loading goes on by itself once that has passed.';
      this.options.log.warn({ feed: load.feed }, problem.message + outlook);
    }
    const pause = problem.isLasting
      ? Math.max(CHECK_MILLISECONDS, PAUSE_FACTOR * milliseconds)
      : RETRY_MILLISECONDS;
    await this.save(load, { problem, dueAt: Date.now() + pause });
  }

  /** The states are in Redis, so a problem is logged once, however many feeds and workers meet it. */
  private isKnown(problem: Problem): boolean {
    return this.all.some(({ state }) => kindOf(state?.problem) === kindOf(problem));
  }

  private save(load: FeedLoad, change: Partial<LoadState>): Promise<void> {
    load.state = { behindSince: null, loadedAt: null, dueAt: 0, ...load.state, ...change };
    return saveLoadState(this.options.client, load.feed, load.state);
  }
}

/** Runs until the returned function is called. */
export function workLoads(options: WorkerOptions, url: string): () => Promise<void> {
  const { client, settings, log } = options;
  return workWhenDue(client, {
    name: 'database',
    concurrency: 1,
    lockSeconds: settings.lockSeconds,
    log,
    lookSeconds: LOOK_SECONDS,
    listDue: async () =>
      (await readLoads(client)).some(isDue) ? [{ name: 'load', id: 'load-all', data: {} }] : [],
    processor: async (_, stopped) =>
      new LoadRound(options, await readLoads(client), stopped).run(url),
  });
}
