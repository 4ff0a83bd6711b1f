import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import { until } from './service.js';

/** Runs `csvmill start` in some form, in a process group of its own as a terminal would. */
export function launch([program, ...args]: string[], cwd: string, env: object = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: true });
  const pid = child.pid as number;
  const started = {
    pid,
    output: '',
    /** Every process that it started shares its output, so this waits for all of them. */
    ended: once(child, 'close').then(([code]) => code as number | null),
    says: (pattern: RegExp) => until(() => pattern.exec(started.output), 240),
    pressCtrlC() {
      process.kill(-pid, 'SIGINT');
      return started.ended;
    },
  };
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text) => (started.output += text));
  }
  onTestFinished(async ({ task }) => {
    if (task.result?.state === 'fail') console.log(started.output);
    if (child.exitCode === null && child.signalCode === null) await started.pressCtrlC();
  });
  return started;
}
