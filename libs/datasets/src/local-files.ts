// The files of a dataset on this host's disk, where DuckDB can read them.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { link, mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { download, InputChangedError, withScratch, type Storage } from '@csvmill/pipeline';
import { folderOf, type StoredFile } from './dataset.js';

export async function sha256Of(path: string): Promise<string> {
  const hash = createHash('sha256');
  await pipeline(createReadStream(path), hash);
  return hash.digest('hex');
}

/** Beside the datasets if that can be written to, so that files can be linked and renamed. */
export async function withDatasetScratch<Result>(
  out: Storage,
  work: (scratch: string) => Promise<Result>,
): Promise<Result> {
  let hasBegun = false;
  const begin = (scratch: string): Promise<Result> => {
    hasBegun = true;
    return work(scratch);
  };
  return withScratch(begin, out.folder && join(out.folder, folderOf('scratch'))).catch(
    (error: unknown) => (hasBegun ? Promise.reject(error as Error) : withScratch(work)),
  );
}

/** Puts a stored file at a path of its own, where no writer replaces it. False if it is gone. */
export async function fetchFile(out: Storage, key: string, path: string): Promise<boolean> {
  await mkdir(dirname(path), { recursive: true });
  try {
    const copy = (): Promise<void> => download(out, key, path);
    await (out.folder ? link(join(out.folder, key), path).catch(copy) : copy());
    return true;
  } catch (error) {
    if (error instanceof InputChangedError) return false;
    throw error;
  }
}

/** Like `fetchFile`, but also false if it is not the file that dataset.json describes. */
export async function fetchExactly(
  out: Storage,
  key: string,
  { sha256, version }: StoredFile,
  path: string,
): Promise<boolean> {
  if (!(await fetchFile(out, key, path))) return false;
  // A folder that was copied has other versions, but the same content.
  return (await out.stat(key))?.version === version || (await sha256Of(path)) === sha256;
}
