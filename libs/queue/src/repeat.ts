import { messageOf, type Log } from './log.js';

export interface Repetition {
  /** Runs the work at once, or again as soon as the turn under way ends. */
  now(): void;
  stop(): void;
}

/** Runs `work` with a pause between turns. A turn that fails is logged, and the next one comes. */
export function repeat(seconds: number, log: Log, work: () => Promise<void>): Repetition {
  let [busy, wanted, stopped] = [false, false, false];
  const timer = setTimeout(now, seconds * 1000);

  function now(): void {
    wanted = busy;
    if (busy || stopped) return;
    busy = true;
    void work()
      .catch((error: unknown) => stopped || log.warn({}, messageOf(error)))
      .finally(() => {
        busy = false;
        if (wanted) now();
        else if (!stopped) timer.refresh();
      });
  }

  function stop(): void {
    stopped = true;
    clearTimeout(timer);
  }

  return { now, stop };
}

/** Waits for a promise, but no longer than given. Says whether it settled in time. */
export async function within(seconds: number, promise: Promise<unknown>): Promise<boolean> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<boolean>((done) => (timer = setTimeout(done, seconds * 1000, false)));
  const settled = Promise.allSettled([promise]).then(() => true);
  return Promise.race([settled, late]).finally(() => clearTimeout(timer));
}
