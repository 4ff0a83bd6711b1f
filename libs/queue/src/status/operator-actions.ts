// What operators do to a record.
import type { QueueClient } from '../queue-client.js';
import type { Failure } from './record.js';
import { transition, opening } from './transition.js';

export interface RerunOptions {
  /** Yield to newly dropped files. True by default. */
  background?: boolean;
  /** Reaches the run's first task in its `Claim`. */
  from?: string;
  isScheduled?: boolean;
}

const rerun = opening<RerunOptions>(`
if isCurrent() then return currentStep() end
local state = get('state')
if state ~= 'done' and state ~= 'failed' then return false end
local force = args.isScheduled and 'schedule' or 1
return openRun(args.run, args.first, { force = force, from = args.from, background = args.background and 1 })
`);

/** Analyses a `done` or `failed` file again, changed or not. False in any other state. */
export async function rerunFile(
  client: QueueClient,
  file: string,
  { background = true, from, isScheduled }: RerunOptions = {},
): Promise<boolean> {
  return rerun(client, { file, background, from, isScheduled });
}

const CANCELLED: Failure = {
  code: 'cancelled',
  message: 'The run was cancelled.',
  remedy: 'Use "csvmill rerun", or change the file, to analyse it again.',
};

/** Input: the failure as JSON, and its code. Output: 1 if the file had a run to cancel. */
const cancel = transition<{ failure: string; code: string }, 0 | 1>(`
if not get('run') then return 0 end
fail(args.failure, args.code)
return 1
`);

/** Ends a `queued` or `running` file as `failed`; workers then drop its jobs. False otherwise. */
export async function cancelFile(client: QueueClient, file: string): Promise<boolean> {
  const input = { file, failure: JSON.stringify(CANCELLED), code: CANCELLED.code };
  return (await cancel(client, input)) === 1;
}
