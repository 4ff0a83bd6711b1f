// The whole pipeline for one file, in this process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import { runTask } from '../flow/run-task.js';
import {
  FIRST_STEP,
  progressOf,
  type Run,
  type RunSummary,
  type Stage,
  type TaskResult,
} from '../flow/task.js';
import type { Profile } from '../profile/profile.js';
import { publish } from '../publish/publish.js';
import { discardScratch, makeScratch } from '../publish/scratch.js';
import { PROFILE_FILE } from '../store/layout.js';
import { allFinished, type Cores } from './cores.js';

export interface Progress {
  stage: Stage;
  /** From 0 to 1. */
  done: number;
}

export interface Analysis {
  input: string;
  destination: string;
  settings: FileSettings;
  cores: Cores;
  /** Other files are being analysed too, so this thread should stay free. */
  amongOthers?: boolean;
  onProgress?: (progress: Progress) => void;
  signal?: AbortSignal;
}

async function runSteps(
  run: Run,
  { cores, amongOthers, onProgress, signal }: Analysis,
): Promise<RunSummary> {
  for (let step = FIRST_STEP; ;) {
    signal?.throwIfAborted();
    const tasks = step;
    let done = 0;
    const tell = (): void => onProgress?.({ stage: tasks[0].stage, done: progressOf(tasks, done) });
    tell();
    if (tasks.length > 1) cores.start();
    const here = tasks.length === 1 && !amongOthers;
    const [{ next, summary }] = await allFinished(
      tasks.map(async (task): Promise<TaskResult> => {
        const result = await (here ? runTask(run, task) : cores.call('runTask', run, task));
        done++;
        tell();
        return result;
      }),
    );
    if (summary) return summary;
    step = next;
  }
}

/** Builds the results aside and publishes them whole. */
export async function analyseFile(analysis: Analysis): Promise<RunSummary> {
  const { input, destination, settings } = analysis;
  const scratch = makeScratch(destination);
  try {
    const summary = await runSteps({ input, scratch, settings, shared: false }, analysis);
    publish(summary.folder, destination);
    return { ...summary, folder: destination };
  } finally {
    await discardScratch(scratch);
  }
}

export function readProfile(folder: string): Profile {
  return JSON.parse(readFileSync(join(folder, PROFILE_FILE), 'utf8')) as Profile;
}
