import { execFile } from 'node:child_process';
import { resolve } from 'node:path';

export const BIN = resolve('dist/csvmill.js');

/** Runs the built command to its end, whatever its exit code. */
export function csvmill(args: string[], options: { cwd?: string; env?: object } = {}) {
  const settings = {
    cwd: options.cwd,
    env: { ...process.env, ...options.env },
    maxBuffer: 1 << 28,
  };
  return new Promise<{ code: number; stdout: string; stderr: string }>((done) => {
    execFile(process.execPath, [BIN, ...args], settings, (error, stdout, stderr) =>
      done({ code: error ? Number(error.code) : 0, stdout, stderr }),
    );
  });
}
