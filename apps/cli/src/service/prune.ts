import { openResults, SERVICE_FOLDER } from '@csvmill/pipeline';
import { readNextConfig } from '@csvmill/queue';
import { keepDaysOf, UsageError, type Settings } from '@csvmill/settings';
import { findServiceResults, prune, type PruneOptions, type PruneReport } from '@csvmill/worker';
import { DEFAULT_OUT } from '../default-out.js';
import { findMergedResults } from '../local/merged-results.js';
import { readAddress } from '../private-redis/address.js';
import { pruneText } from '../terminal/prune-text.js';
import { withService } from './with-service.js';

export interface PruneFlags {
  dryRun?: boolean;
  includeReruns?: boolean;
  json?: boolean;
}

async function pruneIfAsked(options: PruneOptions): Promise<PruneReport> {
  if (keepDaysOf(options.settings).length === 0) {
    throw new UsageError('Say how long results stay: give --keep-days N, or set keepDays.');
  }
  if (!options.out.isMounted(SERVICE_FOLDER)) {
    throw new UsageError(
      `${options.out.location} holds no results of the service or of "csvmill merge". Name their folder with --out.`,
    );
  }
  const found = [...(await findServiceResults(options)), ...(await findMergedResults(options.out))];
  return prune(options, found);
}

function pruneWithRedis(own: Settings, flags: PruneFlags): Promise<PruneReport> {
  return withService(own, async (service) => {
    const { client, storage } = service;
    // A worker may have been given `keepDays` as a flag. Its rules count too, unless this command has some.
    const workers = (await readNextConfig(client, service)).settings;
    const hasRules = own.files.some(({ keepDays }) => keepDays !== undefined);
    const files = hasRules ? own.files : workers.files;
    const settings = { ...own, keepDays: own.keepDays ?? workers.keepDays, files };
    return pruneIfAsked({ ...flags, settings, client, out: storage.out });
  });
}

async function pruneWithoutRedis(settings: Settings, flags: PruneFlags): Promise<PruneReport> {
  const out = await openResults(settings.out ?? DEFAULT_OUT, settings);
  try {
    return await pruneIfAsked({ ...flags, settings, out });
  } finally {
    out.close();
  }
}

export async function pruneResults(settings: Settings, flags: PruneFlags): Promise<void> {
  const { dryRun = false, includeReruns, json } = flags;
  const hasRedis = settings.redis !== undefined || readAddress()?.running;
  const pruneNow = hasRedis ? pruneWithRedis : pruneWithoutRedis;
  const report = await pruneNow(settings, { dryRun, includeReruns });
  const totalOf = (name: 'files' | 'bytes'): number =>
    report.removed.reduce((sum, removed) => sum + removed[name], 0);
  const shown = { dryRun, files: totalOf('files'), bytes: totalOf('bytes'), ...report };
  console.log(json ? JSON.stringify(shown, null, 2) : pruneText(shown));
  if (report.failed.length > 0) process.exitCode = 1;
}
