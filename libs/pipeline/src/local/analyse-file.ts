// The whole pipeline for one file, in this process.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import {
  FIRST_STEP,
  progressOf,
  type Run,
  type RunSummary,
  type Stage,
  type Task,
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

function runStep(
  run: Run,
  tasks: Task[],
  { cores, amongOthers, onProgress }: Analysis,
): Promise<TaskResult[]> {
  const tell = (done: number): void =>
    onProgress?.({ stage: tasks[0].stage, done: progressOf(tasks, done) });
  tell(0);
  if (!amongOthers)
    return cores.share(
      'runTask',
      tasks.map((task) => [run, task]),
      tell,
    );
  if (tasks.length > 1) cores.start();
  let done = 0;
  return allFinished(
    tasks.map((task) => cores.call('runTask', run, task).finally(() => tell(++done))),
  );
}

async function runSteps(run: Run, analysis: Analysis): Promise<RunSummary> {
  for (let step = FIRST_STEP; ;) {
    analysis.signal?.throwIfAborted();
    const [{ next, summary }] = await runStep(run, step, analysis);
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
