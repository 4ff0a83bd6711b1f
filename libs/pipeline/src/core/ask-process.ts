// Has a new process answer one request, so that the work can be stopped whatever it does.
import { fork, type ForkOptions, type Serializable } from 'node:child_process';

export interface ProcessEnd<Reply> {
  /** The first message that came in time. */
  reply?: Reply;
  /** It was ended from here: after its reply, its time, or the signal. */
  wasKilled: boolean;
  /** The signal's name, or `exit code 1`. */
  cause: string;
}

interface Limits extends Pick<ForkOptions, 'execArgv' | 'signal'> {
  seconds: number;
  /** Where all that it prints goes. */
  output: 'ignore' | 2;
}

/** Resolves once the process is gone. Rejects only if it could not be started. */
export function askProcess<Reply>(
  module: URL,
  request: Serializable,
  { seconds, output, execArgv = [], signal }: Limits,
): Promise<ProcessEnd<Reply>> {
  return new Promise((resolve, reject) => {
    const child = fork(module, {
      execArgv,
      stdio: ['ignore', output, output, 'ipc'],
      timeout: Math.ceil(1000 * seconds),
      killSignal: 'SIGKILL',
      signal,
    });
    let reply: Reply | undefined;
    child.on('message', (message) => {
      if (!child.killed) reply ??= message as Reply;
      child.kill('SIGKILL');
    });
    child.on('error', (error) => child.pid === undefined && reject(error));
    child.once('close', (code, signalName) =>
      resolve({ reply, wasKilled: child.killed, cause: signalName ?? `exit code ${code}` }),
    );
    // If it cannot be sent, the process has ended, which `close` reports.
    if (child.connected) child.send(request, () => undefined);
  });
}
