// Where the tasks of a run leave files for each other: on a disk that all workers share, or in a bucket.
import type { Run, Task } from '@csvmill/pipeline';
import type { Attempt, Claim, Outcome, RunReference } from '@csvmill/queue';

/** Either the run goes on, or it has its results. */
export type TaskOutput =
  { next: Task[]; sha256?: string } | { outcome: Outcome; unchanged: boolean; prunedAt?: number };

export interface ClaimedJob extends Attempt<Task> {
  claim: Claim;
  /** The scratch folders of the file's older runs. */
  olderFolders: string[];
}

/** A run's scratch folder, as one job sees it. */
export interface Scratch {
  path: string;
  /** The path for a folder that lasts as long as the job, and that no other task sees. */
  newFolder: () => string;
  /** Calls `work`, which runs the job's task, with the files that this reads in place. */
  withFiles<Result>(run: Run, work: () => Promise<Result>): Promise<Result>;
}

export type ScratchWork = (scratch: Scratch) => Promise<TaskOutput>;

export interface ScratchArea {
  /** On this host. Its volume must have room for a run. */
  readonly folder: string;
  /** The folders of the file's other runs. */
  otherFoldersOf(run: RunReference): string[];
  /** Gives the job's output once the tasks after it can see what it wrote. */
  withScratch(claimed: ClaimedJob, work: ScratchWork): Promise<TaskOutput>;
  /** Clears up after a run that is over. What cannot be removed now is left to the next sweep. */
  tidy(run: RunReference): Promise<void>;
  /** Clears up after all runs that are over. One worker at a time does it. */
  sweep(): Promise<void>;
  close(): Promise<void>;
}

/** The run's intermediate files are gone, though Redis takes the run to be under way. */
export class ScratchLostError extends Error {
  override readonly name = 'ScratchLostError';
}

/** The run in a name of the form `<file key>-<run>`. */
export function runOfName(name: string): string {
  return name.slice(name.lastIndexOf('-') + 1);
}
