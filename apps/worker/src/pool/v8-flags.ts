// V8's flags come and go between versions of Node, and Node exits on one that it does not know.
// Each flag here only saves time or memory, so a child process gets those that this Node accepts.
import { execFile } from 'node:child_process';

const TUNING_FLAGS = [
  // With a child on every core, the collector's helper threads only wait for each other, which
  // took a third of a small file's CPU time.
  '--single-threaded-gc',
  // Over many files, V8 would optimise some 1,700 functions at more cost than gain. With ten times
  // its usual budget it still optimises the hot loops within milliseconds.
  '--interrupt-budget=700000',
];

/**
 * Left to itself, V8 collects a warm child's whole heap after every 25 small files or so. Putting that
 * off until this size saves a tenth of the child's CPU time, and takes about 100 MB more memory.
 */
const UNCOLLECTED_MEGABYTES = 128;
/** Under a low memory limit, garbage may take only this share of it. */
const MAX_UNCOLLECTED_SHARE = 1 / 32;

function isAccepted(flag: string): Promise<boolean> {
  return new Promise((resolve) => {
    execFile(process.execPath, [flag, '--version'], (error, _, warnings) =>
      resolve(!error && warnings === ''),
    );
  });
}

/** Those of the flags that this Node takes without an error or a warning. */
export async function acceptedFlags(flags: string[]): Promise<string[]> {
  const accepted = await Promise.all(flags.map(isAccepted));
  return flags.filter((_, index) => accepted[index]);
}

export function flagsForChildren(heapMegabytes: number): Promise<string[]> {
  const uncollected = Math.min(UNCOLLECTED_MEGABYTES, heapMegabytes * MAX_UNCOLLECTED_SHARE);
  return acceptedFlags([
    ...TUNING_FLAGS,
    `--initial-old-space-size=${Math.ceil(uncollected)}`,
    `--max-old-space-size=${heapMegabytes}`,
  ]);
}
