import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { within } from '@csvmill/queue';
import type { TestRedis } from '../support/redis.js';
import type { RoleProcess, Service } from '../support/service.js';

const WORKERS = 3;
const STOP_SECONDS = 60;

function signalChildren({ pid }: RoleProcess, signal: NodeJS.Signals) {
  const { stdout } = spawnSync('pgrep', ['-P', `${pid}`], { encoding: 'utf8' });
  const children = stdout.split('\n').filter(Boolean).map(Number);
  for (const child of children) signalIfThere(child, signal);
  return children;
}

function signalIfThere(pid: number, signal: NodeJS.Signals) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ESRCH') throw error;
  }
}

/** Keeps a watcher and some workers running, as a supervisor would, and does them and Redis harm. */
export class Chaos {
  readonly counts: Record<string, number> = {};
  /** The last words of roles that ended though nothing was done to them, or did not when told to. */
  readonly crashes: string[] = [];
  /** The watcher, then the workers. */
  private readonly roles: RoleProcess[] = [];
  private readonly doomed = new Set<RoleProcess>();
  /** The faults that are still going on, by victim. */
  private readonly ongoing = new Map<object, Promise<unknown>>();

  constructor(
    private readonly service: Service,
    private readonly redis: TestRedis,
    private readonly random: () => number,
  ) {
    this.revive();
  }

  revive() {
    for (let i = 0; i <= WORKERS; i++) {
      const role = this.roles.at(i);
      if (role?.isAlive()) continue;
      // A role that is started while Redis is away rightly says so and ends.
      if (role && !this.doomed.has(role) && !role.log.includes('Cannot reach Redis')) {
        this.crashes.push(role.log.slice(-1000));
      }
      this.roles[i] = i === 0 ? this.service.watch() : this.service.work();
    }
  }

  /** Starts one fault, once its victim is over the last, and then lets a moment pass. */
  async strike() {
    const [kind, place, length, pause] = Array.from({ length: 4 }, this.random);
    const faults = this.faults(1 + Math.floor(WORKERS * place), length);
    const [name, , index, inflict] = faults.find(([, upTo]) => kind < upTo) ?? faults[0];
    await this.ongoing.get(index < 0 ? this.redis : this.roles[index]);
    this.revive();
    this.ongoing.set(index < 0 ? this.redis : this.roles[index], inflict(this.roles[index]));
    this.counts[name] = (this.counts[name] ?? 0) + 1;
    await sleep(500 + 1500 * pause);
    this.revive();
  }

  calm() {
    return Promise.all(this.ongoing.values());
  }

  /** Each with the end of its share of the chances, and its victim among the roles: -1 for Redis. */
  private faults(worker: number, length: number) {
    const { redis } = this;
    // Most freezes outlast the lock, so that the job is redone meanwhile.
    const awhile = () => sleep(1000 + 6000 * length);
    const end = (signal: NodeJS.Signals) => async (role: RoleProcess) => {
      this.doomed.add(role);
      if (await within(STOP_SECONDS, role.stop(signal))) return;
      this.crashes.push(role.log.slice(-1000));
      await role.stop();
    };
    const freeze = async (role: RoleProcess) => {
      role.signal('SIGSTOP');
      const children = signalChildren(role, 'SIGSTOP');
      await awhile();
      for (const child of children) signalIfThere(child, 'SIGCONT');
      role.signal('SIGCONT');
    };
    const restart = (keepData: boolean) => async () => {
      await redis.stop();
      await sleep(1500 * length);
      await redis.restart({ keepData });
    };
    const freezeRedis = () => (redis.freeze(), sleep(4000 * length).then(redis.thaw));
    const faults: [string, number, number, (role: RoleProcess) => Promise<unknown>][] = [
      ['worker killed', 0.2, worker, end('SIGKILL')],
      ['child killed', 0.38, worker, async (role) => signalChildren(role, 'SIGKILL')],
      ['worker frozen', 0.58, worker, freeze],
      ['worker stopped', 0.63, worker, end('SIGTERM')],
      ['watcher killed', 0.73, 0, end('SIGKILL')],
      ['watcher frozen', 0.81, 0, freeze],
      ['Redis killed', 0.88, -1, restart(true)],
      ['Redis emptied', 0.94, -1, restart(false)],
      ['Redis frozen', 1, -1, freezeRedis],
    ];
    return faults;
  }
}
