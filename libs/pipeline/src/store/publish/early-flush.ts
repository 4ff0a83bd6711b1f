import { FlushError, flushFiles } from '@csvmill/disk';

/**
 * The columns of a smaller input are flushed so quickly that a second flush costs more than it
 * saves.
 */
export const MIN_EARLY_FLUSH_BYTES = 4 << 20;

/**
 * Flushes the folders' present files while `work` runs, so that publishing has little left to flush.
 * A disk error is thrown here, because the system may report it only once.
 */
export async function whileFlushing<Result>(
  folders: string[],
  work: () => Promise<Result>,
): Promise<Result> {
  const flushed = flushFiles(...folders).catch((error: unknown) => error);
  const result = await work().finally(() => flushed);
  const error = await flushed;
  if (error instanceof FlushError) throw error;
  return result;
}
