// `inspect --combine` and `run --combine`, for the command line and for the library.
import { basename, dirname, join, relative, resolve, sep } from 'node:path';
import { inNameOrder } from '@csvmill/feeds/light';
import { checkRunSettings, withThreads, loadCombining, withScratch } from '@csvmill/pipeline';
import type { Combining } from '@csvmill/pipeline';
import { checkSettings, isBucketUrl, settingsFor, UsageError } from '@csvmill/settings';
import type { Settings, SettingsInput } from '@csvmill/settings';
import { downloadInput } from './bucket-inputs.js';
import { deliverResults, type Delivered } from './deliver-results.js';
import type { Analysed } from './file-api.js';
import { listInputs, resultsFolderOf, workloadOf, type InputFile } from './list-inputs.js';

/** The nearest folder that holds all of the files. */
function commonFolder(inputs: InputFile[]): string {
  const paths = inputs.map(({ path }) => resolve(path));
  let folder = dirname(paths[0]);
  const isOutside = (path: string): boolean => relative(folder, path).startsWith(`..${sep}`);
  while (paths.some(isOutside)) folder = dirname(folder);
  return folder;
}

/** The files in the order given; those of a folder in that of a feed: `day-9` before `day-10`. */
export async function listSources(
  paths: string[],
  settings: Pick<Settings, 'out' | 'extensions' | 's3Endpoint'>,
): Promise<InputFile[]> {
  const inputs = await listInputs(paths, settings);
  const places = new Map(inNameOrder(inputs.map(({ name }) => name)).map((name, at) => [name, at]));
  const placeOf = ({ name }: InputFile): number => places.get(name) ?? 0;
  const origin = ({ path, name }: InputFile): string =>
    paths.includes(path) ? path : path.slice(0, -name.length);
  const ranks = new Map(inputs.map(origin).map((given, at) => [given, at]));
  const rankOf = (input: InputFile): number => ranks.get(origin(input)) ?? 0;
  return inputs.sort((a, b) => rankOf(a) - rankOf(b) || placeOf(a) - placeOf(b));
}

export async function withSources<Result>(
  inputs: InputFile[],
  settings: Settings,
  work: (combining: Combining) => Promise<Result>,
): Promise<Result> {
  await checkRunSettings(settings);
  const root = commonFolder(inputs);
  const sources = inputs.map(({ path, name }) => ({
    name: relative(root, path).replaceAll(sep, '/'),
    input: path,
    settings: settingsFor(settings, name),
  }));
  const combine = (): Promise<Result> =>
    withThreads({ ...workloadOf(settings, inputs), atOnce: true }, (threads) =>
      work({ sources, threads }),
    );
  const objects = sources.filter(({ input }) => isBucketUrl(input));
  if (objects.length === 0) return combine();
  return withScratch(async (folder) => {
    for (const [at, source] of objects.entries()) {
      source.input = await downloadInput(source.input, settings, join(folder, String(at)));
    }
    return combine();
  });
}

export function checkName(name: string): void {
  if (name !== '' && basename(name) === name && !name.startsWith('.')) return;
  throw new UsageError(
    `--combine takes a plain name for the results, such as "all", not "${name}". Choose their folder with --out.`,
  );
}

export async function analyseTogether(
  name: string,
  inputs: InputFile[],
  settings: Settings,
  listeners: Pick<Combining, 'onFailure' | 'onRead'> = {},
): Promise<Delivered> {
  const { analyseCombined } = await loadCombining();
  if (settings.out === undefined && inputs.some(({ path }) => isBucketUrl(path))) {
    throw new UsageError('To combine objects of a bucket, say with --out where the results go.');
  }
  const destination = resultsFolderOf(
    { path: name, name },
    settings.out ?? relative('', commonFolder(inputs)),
  );
  const analysis = { name, settings: settingsFor(settings, name), ...listeners };
  return deliverResults(destination, settings, (target) =>
    withSources(inputs, settings, (combining) =>
      analyseCombined({ ...combining, ...analysis, ...target }),
    ),
  );
}

/** Merges files, or folders of them, into `<name>.results`. Throws an `InputError` for a bad file. */
export async function combineFiles(
  name: string,
  paths: string[],
  options: SettingsInput = {},
): Promise<Analysed> {
  checkName(name);
  const settings = checkSettings(options);
  const { summary, readProfile } = await analyseTogether(
    name,
    await listSources(paths, settings),
    settings,
  );
  return { results: summary.folder, profile: readProfile() };
}
