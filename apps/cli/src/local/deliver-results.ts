// Puts the results of `run` where they belong. For a bucket they are made in a temporary folder first.
import { join } from 'node:path';
import { publishUnlessOvertaken, withScratch } from '@csvmill/pipeline';
import { readProfile, reportPathOf, REPORT_FILE } from '@csvmill/pipeline';
import type { Profile, RunSummary } from '@csvmill/pipeline';
import { isBucketUrl, type Settings } from '@csvmill/settings';
import { locateInBucket } from './bucket-inputs.js';
import { checkLocation } from './check-location.js';

export interface Delivered {
  /** Its `folder` is the destination, or the URL of the run's folder in a bucket. */
  summary: RunSummary;
  /** Undefined if `--outputs` has left it out. */
  report?: string;
  readProfile: () => Profile;
}

type Analyse = (target: { destination: string; fsync: boolean }) => Promise<RunSummary>;

async function deliverToBucket(
  url: string,
  settings: Settings,
  analyse: Analyse,
  folder: string,
): Promise<Delivered> {
  const startedAt = Date.now();
  await checkLocation(settings.out ?? url.slice(0, url.lastIndexOf('/')), 'write', settings);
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
