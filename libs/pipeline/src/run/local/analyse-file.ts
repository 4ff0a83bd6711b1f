// The whole pipeline for one file, in this process.
import { statSync } from 'node:fs';
import type { FileSettings } from '@csvmill/settings';
import { MIN_EARLY_FLUSH_BYTES } from '../../store/publish/early-flush.js';
import type { Flushing } from '../../store/publish/publish.js';
import { withScratch } from '../../store/publish/scratch.js';
import { progressOf } from '../stages/stage-table.js';
import type { RunSummary, Stage } from '../tasks/task.js';
import type { ThreadPool } from '../threads/thread-pool.js';
import { hashAside } from './hash-aside.js';
import { runAndPublish } from './run-and-publish.js';

/** Roughly the share of a Parquet file's time that goes to rendering it as text. */
const RENDERING_SHARE = 0.5;
/** Often enough for a bar to move evenly. */
const PROGRESS_MILLISECONDS = 200;

export interface Progress {
  stage: Stage;
  /** From 0 to 1. */
  done: number;
}

export interface Analysis extends Flushing {
  input: string;
  destination: string;
  settings: FileSettings;
  threads: ThreadPool;
  /** Only the report and the profile will be kept, so the report names no other file. */
  isDataset?: boolean;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

/** Builds the results in a scratch folder, then publishes them all at once. */
export async function analyseFile(analysis: Analysis): Promise<RunSummary> {
  const { input, destination, settings, threads, isDataset, onProgress } = analysis;
  const rendered = new Float32Array(new SharedArrayBuffer(Float32Array.BYTES_PER_ELEMENT));
  let ofRendering = 0;
  let ofSteps: Progress = { stage: 'detect', done: 0 };
  const report = (): void => {
    // The members of an archive each begin anew.
    ofRendering = Math.max(ofRendering, RENDERING_SHARE * rendered[0]);
    onProgress?.({ ...ofSteps, done: ofRendering + (1 - ofRendering) * ofSteps.done });
  };
  const timer = setInterval(() => ofSteps.stage === 'detect' && report(), PROGRESS_MILLISECONDS);
  const run = (scratch: string): Promise<RunSummary> =>
    runAndPublish({ input, scratch, settings, inService: false, isDataset, rendered }, threads, {
      ...analysis,
      hashing: hashAside(input, threads),
      isLarge: (statSync(input, { throwIfNoEntry: false })?.size ?? 0) >= MIN_EARLY_FLUSH_BYTES,
      onProgress(step, done) {
        ofSteps = { stage: step[0].stage, done: progressOf(step, done) };
        report();
      },
    });
  try {
    return await withScratch(run, destination);
  } finally {
    clearInterval(timer);
  }
}
