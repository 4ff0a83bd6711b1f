// Puts the results of `run` where they belong. For a bucket they are made in a temporary folder first.
import { join } from 'node:path';
import { checkBucket, openStorage, publishUnlessOvertaken, withScratch } from '@csvmill/pipeline';
import { readProfile, reportPathOf, REPORT_FILE } from '@csvmill/pipeline';
import type { Profile, RunSummary } from '@csvmill/pipeline';
import { isBucketUrl, type Settings } from '@csvmill/settings';
import { locateInBucket, type BucketSettings } from './bucket-inputs.js';

export interface Delivered {
  /** Its `folder` is the destination, or the URL of the run's folder in a bucket. */
  summary: RunSummary;
  /** Undefined if `--outputs` has left it out. */
  report?: string;
  readProfile: () => Profile;
}

type Analyse = (target: { destination: string; fsync: boolean }) => Promise<RunSummary>;

/** The folders in a bucket that have been found fit for results. */
const checked = new Map<string, Promise<void>>();

/** Throws unless results can be published in the bucket folder at this URL. */
export function checkDestination(url: string, settings: BucketSettings): Promise<void> {
  const id = `${settings.s3Endpoint} ${url}`;
  const checking =
    checked.get(id) ??
    openStorage(url, settings).then((storage) =>
      checkBucket(storage, 'write').finally(() => storage.close()),
    );
  checked.set(id, checking);
  return checking.catch((error: unknown) => {
    checked.delete(id);
    throw error;
  });
}

async function deliverToBucket(
  url: string,
  settings: Settings,
  analyse: Analyse,
  folder: string,
): Promise<Delivered> {
  const startedAt = Date.now();
  await checkDestination(settings.out ?? url.slice(0, url.lastIndexOf('/')), settings);
  const { bucket, key } = await locateInBucket(url, settings);
  const summary = await analyse({ destination: join(folder, 'results'), fsync: false });
  const profile = readProfile(summary.folder);
  const run = { folder: summary.folder, sha256: profile.source.sha256, startedAt };
  const results = `${url}/${await publishUnlessOvertaken(bucket, key, run)}`;
  const report = reportPathOf(summary.folder) && `${results}/${REPORT_FILE}`;
  return { summary: { ...summary, folder: results }, report, readProfile: () => profile };
}

export async function deliverResults(
  destination: string,
  settings: Settings,
  analyse: Analyse,
): Promise<Delivered> {
  if (isBucketUrl(destination)) {
    return withScratch((folder) => deliverToBucket(destination, settings, analyse, folder));
  }
  const summary = await analyse({ destination, fsync: settings.fsync });
  return {
    summary,
    report: reportPathOf(destination),
    readProfile: () => readProfile(destination),
  };
}
