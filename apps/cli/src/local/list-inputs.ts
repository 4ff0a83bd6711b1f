import { statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import {
  destinationOf,
  findInputs,
  inputExtensions,
  oneLine,
  resultsKeyOf,
  type Workload,
  isFolder,
} from '@csvmill/pipeline';
import { isBucketUrl, UsageError, type Settings } from '@csvmill/settings';
import { listObjects, type BucketSettings } from './bucket-inputs.js';

export interface InputFile {
  path: string;
  /** Relative to the folder that was given, or the bare name of a file that was. */
  name: string;
  bytes: number;
}

/** 0 if the file cannot be read. The error is reported later, when it is opened. */
export function sizeOf(path: string): number {
  try {
    return statSync(path).size;
  } catch {
    return 0;
  }
}

/** The files given, and the inputs in the folders given, each once. */
export async function listInputs(
  paths: string[],
  settings: Pick<Settings, 'out' | 'extensions' | 's3Endpoint'> = {},
): Promise<InputFile[]> {
  const { out, extensions } = settings;
  const inputs = new Map<string, InputFile>();
  const add = (input: InputFile): unknown =>
    inputs.has(resolve(input.path)) || inputs.set(resolve(input.path), input);
  for (const path of paths) {
    if (isBucketUrl(path)) {
      (await listObjects(path, settings)).forEach(add);
      continue;
    }
    if (!isFolder(path)) {
      add({ path, name: basename(path), bytes: sizeOf(path) });
      continue;
    }
    const onSkipped = (file: string, reason: string): void =>
      console.error(oneLine(`${join(path, file)}: passed over: ${reason}`));
    for await (const { file, stats } of findInputs({ folder: path, out, extensions, onSkipped })) {
      add({ path: join(path, file), name: file, bytes: Number(stats.size) });
    }
  }
  if (inputs.size > 0) return [...inputs.values()];
  throw new UsageError(
    `There is no file with a known extension in ${paths.join(', ')}. Name other files one by one. The extensions are ${inputExtensions(extensions).join(', ')}.`,
  );
}

export function workloadOf(
  { jobs, s3Endpoint }: Settings,
  inputs: Pick<InputFile, 'bytes'>[],
): Workload & BucketSettings {
  return { jobs, s3Endpoint, sizes: inputs.map(({ bytes }) => bytes) };
}

/** Whether one file, and no folder, was given. `--json` then prints an object instead of an array. */
export function isSingleFile(paths: string[], inputs: Pick<InputFile, 'path'>[]): boolean {
  return paths.length === 1 && inputs[0].path === paths[0];
}

export function resultsFolderOf(
  { path, name }: Pick<InputFile, 'path' | 'name'>,
  out: string | undefined,
): string {
  const [folder, file] = out === undefined ? [dirname(path), basename(path)] : [out, name];
  return isBucketUrl(folder)
    ? `${folder.replace(/\/+$/, '')}/${resultsKeyOf(file)}`
    : destinationOf(folder, file);
}

/** Throws if two inputs would be written to one place. */
export function checkDistinctDestinations(
  inputs: InputFile[],
  destinationFor: (input: InputFile) => string,
): void {
  const taken = new Map<string, string>();
  for (const input of inputs) {
    const destination = destinationFor(input);
    const other = taken.get(resolve(destination));
    if (other)
      throw new UsageError(
        `${other} and ${input.path} would both be written to ${destination}. Give them separate --out folders.`,
      );
    taken.set(resolve(destination), input.path);
  }
}
