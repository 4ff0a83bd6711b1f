// The library's way to do what `run`, `inspect` and `validate` do.
import { basename } from 'node:path';
import * as pipeline from '@csvmill/pipeline';
import {
  checkSettings,
  settingsFor,
  UsageError,
  type FileSettings,
  type Settings,
  type SettingsInput,
} from '@csvmill/settings';
import { withLocalPath } from './bucket-inputs.js';
import { deliverResults } from './deliver-results.js';
import { resultsFolderOf, sizeOf } from './list-inputs.js';

export interface AnalyseOptions extends SettingsInput {
  onProgress?: (progress: pipeline.Progress) => void;
  /** Stops the work between two steps; earlier results stay as they are. */
  signal?: AbortSignal;
}

export interface Analysed {
  /** The results folder. */
  results: string;
  profile: pipeline.Profile;
}

/** Checks the options, and calls `work` with a path on this host, the settings for this file and threads. */
async function withFile<Result>(
  path: string,
  options: SettingsInput,
  work: (
    input: string,
    settings: FileSettings,
    threads: pipeline.ThreadPool,
    all: Settings,
  ) => Promise<Result>,
  ruleOptions?: { namesUnsupported: boolean },
): Promise<Result> {
  const all = checkSettings(options);
  await pipeline.checkRunSettings(all, ruleOptions);
  return withLocalPath(path, all, (input) =>
    pipeline.withThreads({ jobs: all.jobs, sizes: [sizeOf(input)] }, (threads) =>
      work(input, settingsFor(all, basename(path)), threads, all),
    ),
  );
}

/**
 * Writes a file's results folder, beside it or under `out`. Throws an `InputError` for a bad file; for
 * one that exceeds `maxBadRows`, after its results are written.
 */
export async function analyseFile(path: string, options: AnalyseOptions = {}): Promise<Analysed> {
  const { onProgress, signal, ...given } = options;
  const { summary, readProfile } = await withFile(path, given, (input, settings, threads, all) =>
    deliverResults(resultsFolderOf({ path, name: basename(path) }, all.out), all, (target) =>
      pipeline.analyseFile({ ...target, input, settings, threads, onProgress, signal }),
    ),
  );
  const { folder, failure } = summary;
  if (failure) throw new pipeline.InputError(failure.code, failure.message, failure.remedy);
  return { results: folder, profile: readProfile() };
}

/** A file's dialect, types, counts, min, max, mean and sd, from every row. */
export async function inspectFile(
  path: string,
  options: SettingsInput = {},
): Promise<pipeline.Inspection> {
  return withFile(path, options, pipeline.inspectFile);
}

/** What `inspect --deep` tells: also quantiles, value counts, formats, duplicates and dependencies. */
export async function inspectDeeply(
  path: string,
  options: SettingsInput = {},
): Promise<pipeline.Profile & { otherTables?: pipeline.Profile[] }> {
  return withFile(path, options, pipeline.inspectDeeply);
}

export interface ValidateOptions extends SettingsInput, pipeline.ValidationOptions {}

/** Checks every row of a file against `schema`, which is a Table Schema or the path of one. */
export async function validateFile(
  path: string,
  options: ValidateOptions,
): Promise<pipeline.Validation> {
  const { maxErrors, onViolations, ...given } = options;
  return withFile(
    path,
    given,
    (input, { schema, ...settings }, threads) => {
      if (!schema) throw new UsageError(`There is no schema for ${path}. Pass one as "schema".`);
      return pipeline.validateFile(input, { ...settings, schema }, threads, {
        maxErrors,
        onViolations,
      });
    },
    { namesUnsupported: true },
  );
}
