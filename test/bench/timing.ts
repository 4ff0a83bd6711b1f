// Whole processes, timed from outside.
import { spawnSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { BIN } from '../support/command.js';
import { HOME } from './tables.js';

export const OUT = join(HOME, 'out');
/** Has a process write its peak memory, in kilobytes, to descriptor 3 as it ends. */
const WRITE_PEAK_MEMORY = `data:text/javascript,import { writeSync } from 'node:fs';
  import { isMainThread } from 'node:worker_threads';
  if (isMainThread) process.on('exit', () => writeSync(3, String(process.resourceUsage().maxRSS)));`;

/** The arguments of Node, or another program with its own. */
export type Command = string[] | { program: string; args: string[] };

export interface Scale {
  rows: number;
  repeats: number;
}

export interface Measure {
  name: string;
  value: string;
  target?: string;
  met?: boolean;
}

export function timed(command: Command) {
  const { program, args } = Array.isArray(command)
    ? { program: process.execPath, args: command }
    : command;
  const start = performance.now();
  const { status, stderr, output } = spawnSync(program, args, {
    stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  rmSync(OUT, { recursive: true, force: true });
  if (status !== 0) throw new Error(`${program} ${args.join(' ')} failed:\n${stderr}`);
  return { seconds, peakKilobytes: String(output[3]) };
}

export const run = (file: string) => [BIN, 'run', file, '--out', OUT];
export const inspect = (file: string) => [BIN, 'inspect', file, '--json'];

export function timedWithMemory(args: string[]) {
  const { seconds, peakKilobytes } = timed(['--import', WRITE_PEAK_MEMORY, ...args]);
  return { seconds, megabytes: (Number(peakKilobytes) * 1024) / 1e6 };
}

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the commands in turn, several times over, and gives the median seconds of each. */
export function inTurn(repeats: number, ...commands: Command[]) {
  const rounds = Array.from({ length: repeats }, () => commands.map((each) => timed(each).seconds));
  return commands.map((_, at) => median(rounds.map((round) => round[at])));
}

export function ratio(name: string, [ours, other]: number[], most?: number): Measure {
  const value = `${(ours / other).toFixed(2)} (${ours.toFixed(2)} s against ${other.toFixed(2)} s)`;
  if (most === undefined) return { name, value };
  return { name, value, target: `at most ${most}`, met: ours / other <= most };
}
