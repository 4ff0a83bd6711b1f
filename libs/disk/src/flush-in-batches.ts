// A small file's results are some 90 entries, and flushing each costs more than writing it. In a
// burst, the results of many files are flushed together, with their volume.
import { statSync } from 'node:fs';
import { dirname } from 'node:path';
import { canSyncVolume, flushTree, syncVolume } from './flush-tree.js';
import { flushPaths, listTree } from './flush.js';

/** So many folders within a second make a burst. Fewer cost little, and should not have to wait. */
const MIN_BURST_FOLDERS = 4;
/** How long a batch stays open. Longer saves little more, and delays `done`. */
const BATCH_MILLISECONDS = 500;
/** Half of the jobs that a worker lets wait, so that one batch fills while another is written. */
const MAX_BATCH_FOLDERS = 16;

interface Batch {
  size: number;
  close(): void;
  /** Whether the volume was flushed without an error. */
  flushed: Promise<boolean>;
}

/** Flushes the folders of one process's runs: each by itself, or together when they come fast. */
export class BatchFlusher {
  private recentTimes: number[] = [];
  /** By device. */
  private readonly openBatches = new Map<number, Batch>();

  /** Resolves once the folder and all in it are on the disk. Rejects with a `FlushError`. */
  async flushTree(folder: string): Promise<void> {
    const now = performance.now();
    this.recentTimes = [...this.recentTimes.filter((time) => time > now - 1000), now];
    const isBurst = this.recentTimes.length >= MIN_BURST_FOLDERS;
    if (!isBurst || !canSyncVolume(folder)) return flushTree(folder);
    if (await this.joinBatch(folder)) return;
    // After a failed batch, this finds out whether the error concerns these files.
    await flushPaths(listTree(folder));
  }

  private joinBatch(folder: string): Promise<boolean> {
    const { dev } = statSync(folder);
    const batch = this.openBatches.get(dev) ?? this.openBatch(dev, dirname(folder));
    if (++batch.size === MAX_BATCH_FOLDERS) batch.close();
    return batch.flushed;
  }

  private openBatch(device: number, folder: string): Batch {
    let close = (): void => undefined;
    const flushed = new Promise<boolean>((resolve) => {
      const timer = setTimeout(() => close(), BATCH_MILLISECONDS);
      close = () => {
        clearTimeout(timer);
        // Whatever is written from here on needs a later call.
        this.openBatches.delete(device);
        resolve(syncVolume(folder));
      };
    });
    const batch = { size: 0, close, flushed };
    this.openBatches.set(device, batch);
    return batch;
  }
}
