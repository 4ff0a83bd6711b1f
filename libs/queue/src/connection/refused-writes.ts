// A Redis that answers may still refuse to write. That is treated as an outage: a refused command
// waits and is sent again, so no job fails for it and nothing that it was to record is lost.
import type { Command } from 'ioredis';
import type { Log } from '../log.js';
import { script, type Keyspace } from '../script.js';

const REFUSALS: Partial<Record<string, string>> = {
  OOM: 'it is out of memory. Raise its maxmemory, or free some of its memory.',
  MISCONF: 'it cannot save to its disk. Make room on that disk, or let Redis write there.',
  READONLY: 'it is a replica. Give --redis the address of the primary, or of its Sentinels.',
  NOREPLICAS: 'too few of its replicas are in step. Start them, or lower min-replicas-to-write.',
};
/** Work goes on soon after the remedy, and a struggling Redis gets few requests until then. */
const RESEND_MILLISECONDS = 1000;
/** A Redis at its limit takes some writes and refuses others. This spans two heartbeats. */
const QUIET_MILLISECONDS = 5000;
/** A user waits for a command, so it tries only for long enough to outlast a failover. */
const MAX_RESENDS_OF_COMMAND = 3;

/** The cause and the remedy. Redis 6 puts a script's name before the code. */
function refusalOf(reply: string): string | undefined {
  const cause = REFUSALS[/(?:^|-)([A-Z]{3,}) (?!Error running)/.exec(reply)?.[1] ?? ''];
  return cause && `Redis refuses writes: ${cause} Until then, files wait in the inbox.`;
}

/** Input: none. Output: the error that a write meets, or ''. The key never exists, so none is made. */
const tryWrite = script<object, string>(
  { key: 'write-probe' },
  `local reply = redis.pcall('SET', key, '', 'XX') return reply and reply.err or ''`,
);

/** Why Redis refuses writes and what to do about it, or undefined if it takes them. */
export async function readRefusal(keyspace: Keyspace): Promise<string | undefined> {
  return refusalOf(await tryWrite(keyspace, {}));
}

interface Sender {
  sendCommand(command: Command, ...route: unknown[]): unknown;
  duplicate(...options: unknown[]): Sender;
}

/** Makes a connection and its duplicates wait out refusals. With a log, it waits however long. */
export class RefusedWrites {
  private quiet?: NodeJS.Timeout;
  private readonly resends = new WeakMap<Command, number>();

  constructor(
    private readonly redis: Keyspace['redis'],
    private readonly log?: Log,
  ) {
    this.intercept(redis as Sender);
  }

  get isUnderWay(): boolean {
    return this.quiet !== undefined;
  }

  private intercept(redis: Sender): void {
    const [send, duplicate] = [redis.sendCommand.bind(redis), redis.duplicate.bind(redis)];
    let isInTransaction = false;
    redis.sendCommand = (command, ...route) => {
      isInTransaction ||= command.name === 'multi';
      // Sent again alone, a part of a transaction would take effect without the others.
      if (!isInTransaction && !this.resends.has(command)) this.watch(command, () => send(command));
      isInTransaction &&= command.name !== 'exec';
      return send(command, ...route);
    };
    redis.duplicate = (...options) => {
      const copy = duplicate(...options);
      this.intercept(copy);
      return copy;
    };
  }

  private watch(command: Command, resend: () => void): void {
    const { reject } = command;
    this.resends.set(command, 0);
    command.reject = (error) => {
      const refusal = refusalOf(error.message);
      if (!refusal) return reject(error);
      const resends = this.resends.get(command) ?? 0;
      if (!this.log && resends === MAX_RESENDS_OF_COMMAND) return reject(new Error(refusal));
      this.resends.set(command, resends + 1);
      this.note(refusal);
      setTimeout(resend, RESEND_MILLISECONDS);
    };
  }

  private note(refusal: string): void {
    if (!this.isUnderWay) this.log?.error({}, refusal);
    clearTimeout(this.quiet);
    this.quiet = setTimeout(() => {
      this.quiet = undefined;
      // If Redis has been stopped meanwhile, the end of that outage is logged instead.
      if (this.redis.status === 'ready') this.log?.info({}, 'Redis takes writes again');
    }, QUIET_MILLISECONDS).unref();
  }
}
