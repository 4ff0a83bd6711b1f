// What workers do to a record. Each script first checks that the run is still the file's current
// one, so a job that is late, repeated or superseded changes nothing.
import type { QueueClient } from '../queue-client.js';
import { fieldsOf, type Failure, type Fields, type Outcome } from './record.js';
import { dueTasksOf, newRunId, packStep, type DueTasks } from '../queues/step.js';
import type { PackedStep, RunReference, Step, StepReply, TaskReference } from '../queues/step.js';
import { transition } from './transition.js';

/** The wait after a disk fault. It doubles each time, so a short fault costs little time. */
const FIRST_DEFERRAL_MILLISECONDS = 2000;
/** Once the disk is repaired, no file waits longer than these five minutes. */
const MAX_DEFERRAL_MILLISECONDS = 300_000;

/** What a worker must know to do a task. */
export interface Claim {
  identity: string;
  sha256: string | null;
  /** Analyse the file even if its content is already done. */
  force: boolean;
  /** It is a rerun, and no schedule began it. */
  isAskedFor: boolean;
  /** The stage from which a rerun was asked for. */
  from: string | null;
  /** How often this version of the file has been started over. */
  restarts: number;
  /** When the run's first job began, on Redis's clock. */
  startedAt: number;
}

type Text = string | null;
type BeginReply =
  null | ['finished', StepReply] | ['due', [string, Text, Text, Text, Text, string]];

/** Lua: if `args.task` belongs to the current step and is not done yet, gives that step's figures. */
const DUE_STEP = `
local function dueStep()
  local isDone, tasks, size, left, from, to =
    unpack(call('HMGET', step, 'done:' .. args.task.id, 'tasks', 'size', 'left', 'from', 'to'))
  for _, task in ipairs(isDone and {} or cjson.decode(tasks)) do
    if task.id == args.task.id then return { size = tonumber(size), left = left, from = from, to = to } end
  end
end
`;

/**
 * Input: a job. Output: null if its run is over; 'finished' and the current step if its task is
 * done; else 'due' and the fields of a `Claim`.
 */
const begin = transition<TaskReference, BeginReply>(`${DUE_STEP}
if not isCurrent() then return false end
if not dueStep() then return { 'finished', currentStep() } end
enter('running')
set('stage', args.task.stage)
set('startedAt', get('startedAt') or now())
return { 'due', { get('identity'), get('sha256'), get('force'), get('from'), get('restarts'), get('startedAt') } }
`);

/** Marks the file `running`, unless the job's run is over or its task has been done before. */
export async function beginTask(
  client: QueueClient,
  job: TaskReference,
): Promise<Claim | 'stale' | 'finished'> {
  const reply = await begin(client, job);
  if (!reply) return 'stale';
  if (reply[0] === 'finished') {
    // Whoever finished the task may have died before adding the next jobs.
    await client.queues.addStep(job.file, reply[1]);
    return 'finished';
  }
  const [identity, sha256, force, from, restarts, startedAt] = reply[1];
  return {
    identity,
    sha256,
    force: force !== null,
    isAskedFor: force === '1',
    from,
    restarts: Number(restarts),
    startedAt: Number(startedAt),
  };
}

export interface TaskReport {
  milliseconds: number;
  next: Step;
  sha256?: string;
}

type Finishing = TaskReference & Omit<TaskReport, 'next'> & { next: PackedStep };

/**
 * Input: a job, its time, and the step that follows. Output: the step to queue, or null if the run
 * is over or other tasks of this step are left.
 */
const finish = transition<Finishing, StepReply | null>(`${DUE_STEP}
if not isCurrent() then return false end
local due = dueStep()
if not due then return currentStep() end
if args.sha256 then
  set('sha256', args.sha256)
  noteInput(args.sha256)
end
countJob(args.task.stage, args.milliseconds)
local left = due.left - 1
local progress = due.to - (due.to - due.from) * left / due.size
set('progress', string.format('%.3f', math.max(progress, tonumber(get('progress') or 0))))
if left > 0 then
  call('HSET', step, 'done:' .. args.task.id, 1, 'left', left)
  return false
end
if due.size > 1 then call('DEL', step) end
return beginStep(args.next)
`);

/** Counts a task as done. The last one of a step adds the jobs of the next. */
export async function finishTask(
  client: QueueClient,
  job: TaskReference,
  report: TaskReport,
  addJobs = (due: DueTasks): Promise<void> => client.queues.addTasks(due),
): Promise<void> {
  const reply = await finish(client, { ...job, ...report, next: packStep(report.next) });
  if (reply) await addJobs(dueTasksOf(job.file, reply));
}

export interface Completion {
  milliseconds: number;
  outcome: Outcome;
  /** The content had been done before, and the results were left as they are. */
  unchanged: boolean;
  /** Of unchanged content whose results were pruned. */
  prunedAt?: number;
}

type Completing = TaskReference & Omit<Completion, 'outcome'> & { fields: Fields; rows: number };

/** Input: the run's last job, its time, and the outcome's fields. Output: 1 if it ended the run. */
const complete = transition<Completing, 0 | 1>(`
if not isCurrent() then return 0 end
countJob(args.task.stage, args.milliseconds)
unset('results', 'prunedAt', 'resultsSha256', 'inputChanged')
setAll(args.fields)
set('progress', 1)
unset('stage', 'deferrals')
local failure = args.fields.error
if get('growing') then
  -- Endings and totals count only complete files, so this run adds to neither.
  pauseGrowing(true)
  unset('announced')
  endRun(failure and 'failed' or 'done')
  return 1
end
if failure and not args.unchanged then fail(failure, cjson.decode(failure).code)
else endRun(failure and 'failed' or 'done') end
if args.unchanged then return 1 end
if not failure then announce('done') end
count('rows', args.rows)
count('bytes', get('bytes'))
-- Drift is counted once for each content, so a rerun does not count it again.
local content = string.sub(args.fields.sha256, 1, 12)
if args.fields.drifted == '0' then unset('driftCounted')
elseif get('driftCounted') ~= content then
  set('driftCounted', content)
  call('HINCRBY', counters, 'drifted', 1)
end
return 1
`);

/** Ends a run that has results: `done`, or `failed` by its rules. False if it was over already. */
export async function completeRun(
  client: QueueClient,
  job: TaskReference,
  { outcome, prunedAt, ...rest }: Completion,
): Promise<boolean> {
  const input = {
    ...job,
    ...rest,
    fields: fieldsOf(outcome, prunedAt),
    rows: (outcome.summary.allTables ?? outcome.summary).rows,
  };
  return (await complete(client, input)) === 1;
}

/** Input: a job, the failure as JSON, and whether to retry later. Output: 1 if it ended the run. */
const fail = transition<TaskReference & { failure: string; code: string; defer: boolean }, 0 | 1>(`
${DUE_STEP}
if not isCurrent() or not dueStep() then return 0 end
set('stage', args.task.stage)
fail(args.failure, args.code)
if args.defer then
  raise('deferrals')
  local pause = ${FIRST_DEFERRAL_MILLISECONDS} * 2 ^ (get('deferrals') - 1)
  call('ZADD', deferred, now() + math.min(pause, ${MAX_DEFERRAL_MILLISECONDS}), file)
end
return 1
`);

/**
 * Ends a run as `failed`; with `defer`, the file is to be taken up again later. False if the run was
 * over already, or another worker has done the task.
 */
export async function failRun(
  client: QueueClient,
  job: TaskReference,
  failure: Failure,
  defer = false,
): Promise<boolean> {
  const input = { ...job, failure: JSON.stringify(failure), code: failure.code, defer };
  return (await fail(client, input)) === 1;
}

/** Drops a run whose input has changed. The file is `waiting` until a watcher sees it rest. */
export const putBackRun = transition<TaskReference, null>(`${DUE_STEP}
if not isCurrent() or not dueStep() then return end
raise('restarts')
pauseGrowing(false)
wait()
`);

/** Input: a run, its replacement's id and first step. Output: the step to queue, or null. */
const restart = transition<RunReference & { fresh: string; first: PackedStep }, StepReply | null>(`
if not isCurrent() then return false end
raise('restarts')
return openRun(args.fresh, args.first, { force = get('force'), background = get('background') })
`);

/** Replaces a run whose intermediate files are lost by a new one. */
export async function restartRun(client: QueueClient, { file, run }: RunReference): Promise<void> {
  const input = { file, run, fresh: newRunId(), first: packStep(client.flow.first) };
  await client.queues.addStep(file, await restart(client, input));
}

export async function isCurrentRun(
  client: QueueClient,
  { file, run }: RunReference,
): Promise<boolean> {
  return (await client.redis.hget(`${client.prefix}:file:${file}`, 'run')) === run;
}
