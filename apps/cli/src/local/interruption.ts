// Ends a file command on SIGINT or SIGTERM, and removes its scratch folders. Node runs a signal's
// handler only when the main thread is free, and no other thread can have one. So a command that may
// be busy for long is run on a thread, for which the main one waits. Quick ones are spared that cost.
import { subscribe } from 'node:diagnostics_channel';
import { once } from 'node:events';
import { readSync } from 'node:fs';
import { join } from 'node:path';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import {
  abandonScratch,
  findInputs,
  watchScratch,
  isFolder,
  withDescriptor,
} from '@csvmill/pipeline';
import { isBucketUrl } from '@csvmill/settings';
import type { Command } from 'commander';
import { sizeOf } from './list-inputs.js';

/** The shell's exit code for a command ended by Ctrl-C. */
export const INTERRUPTED = 130;
/**
 * A signal is heard between tasks. The longest takes about a second in so many bytes, or in the
 * analysis of a column of so many rows.
 */
const MAX_QUICK = { textBytes: 128 << 20, packedBytes: 512 << 10, analysedRows: 4_000_000 };
const PACKED_NAME = /\.(t?gz|bz2|xz|zst|zip|parquet|xls[xmb]?|ods)$/i;
/** Erases the progress bar, and lets long lines wrap again, which the bar turns off. */
const RESET_LINE = '\r\x1b[K\x1b[?7h';

/** Models take about 10 ms a column, and a line with a hundred columns is about this long. */
const WIDE_LINE_BYTES = 500;
/** Enough to get past a preamble. A file no larger has too few cells to take long. */
const HEAD_BYTES = 64 << 10;

/** The mean length of a file's first lines. */
function lineBytesOf(path: string): number {
  const head = Buffer.alloc(HEAD_BYTES);
  try {
    withDescriptor(path, 'r', (descriptor) => readSync(descriptor, head));
  } catch {
    // The command reports a file that cannot be read.
    return WIDE_LINE_BYTES;
  }
  return HEAD_BYTES / head.toString('latin1').split(/[\r\n]+/).length;
}

async function mayTakeLong(command: Command): Promise<boolean> {
  const { deep, combine } = command.opts<{ deep?: boolean; combine?: string | boolean }>();
  const isAnalysed = ['run', 'compare', 'merge'].includes(command.name()) || deep || combine;
  let seconds = 0;
  const isTooMuch = (path: string): boolean => {
    const [bytes, isPacked] = [sizeOf(path), PACKED_NAME.test(path)];
    const lineBytes = isAnalysed && !isPacked && bytes > HEAD_BYTES ? lineBytesOf(path) : undefined;
    const rows = lineBytes ? bytes / lineBytes : 0;
    const maxBytes = isPacked ? MAX_QUICK.packedBytes : MAX_QUICK.textBytes;
    seconds += Math.max(bytes / maxBytes, rows / MAX_QUICK.analysedRows);
    return seconds > 1 || (command.name() === 'run' && (lineBytes ?? 0) > WIDE_LINE_BYTES);
  };
  for (const path of command.args) {
    if (isBucketUrl(path) || isTooMuch(path)) return true;
    if (!isFolder(path)) continue;
    for await (const { file } of findInputs({ folder: path })) {
      if (isTooMuch(join(path, file))) return true;
    }
  }
  return false;
}

/** Tells when this thread opens DuckDB; see `withDuckDb`. */
const watchDuckDb = (onOpen: () => void): void => subscribe('csvmill:duckdb', onOpen);

/** Ends the process as the signal itself would, for which a shell reports the same exit code. */
function raiseInterrupt(): void {
  process.removeAllListeners('SIGINT').kill(process.pid, 'SIGINT');
}

/** Does a command's work here, or runs the same command line on a thread, which then does it. */
export async function interruptibly(command: Command, work: () => Promise<void>): Promise<void> {
  if (!isMainThread) {
    // The progress bar asks its stream about the terminal.
    Object.assign(process.stderr, workerData);
    watchScratch((...change) => parentPort?.postMessage(change));
    watchDuckDb(() => parentPort?.postMessage('duckdb'));
    return work();
  }
  const { isTTY, columns } = process.stderr;
  const thread = (await mayTakeLong(command))
    ? new Worker(new URL('./csvmill.js', import.meta.url), {
        argv: process.argv.slice(2),
        workerData: { isTTY, columns },
      })
    : undefined;
  const scratch = new Set<string>();
  const note = (path: string, exists: boolean): unknown =>
    exists ? scratch.add(path) : scratch.delete(path);
  let ending: Promise<void> | undefined;
  // Stopping a thread within a query of DuckDB aborts the process, and so does an exit.
  let hasDuckDb = false;
  watchDuckDb(() => (hasDuckDb = true));
  const end = async (): Promise<void> => {
    const exit = hasDuckDb ? raiseInterrupt : (): never => process.exit(INTERRUPTED);
    if (!hasDuckDb) await thread?.terminate();
    if (isTTY) process.stderr.write(RESET_LINE);
    await abandonScratch(scratch).finally(exit);
  };
  let isListening = false;
  const listen = (): void => {
    if (isListening) return;
    isListening = true;
    for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void (ending ??= end()));
  };
  if (!thread) {
    // Until there is something to remove, a signal ends the process by itself, however busy it is.
    watchScratch((path, exists) => {
      listen();
      note(path, exists);
    });
    return work();
  }
  listen();
  thread.on('message', (message: [string, boolean] | 'duckdb') =>
    message === 'duckdb' ? (hasDuckDb = true) : note(...message),
  );
  try {
    [process.exitCode] = (await once(thread, 'exit')) as [number];
  } finally {
    // A thread that ran out of memory has removed nothing.
    await (ending ?? abandonScratch(scratch));
  }
}
