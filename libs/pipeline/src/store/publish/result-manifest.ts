// A result manifest says which input a results folder was made from, so that the service can
// rebuild its status records. It is stored outside the folder, so that `run` and the service write
// identical folders.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, type BigIntStats } from 'node:fs';
import { join } from 'node:path';
import type { Entry } from '@csvmill/feeds';
import type { Lineage } from './lineage.js';
import { PROFILE_FILE } from '../layout.js';

/** The service's own folder under `--out`. */
export const SERVICE_FOLDER = '.csvmill';

export interface ResultManifest<Outcome> {
  format: 1;
  file: string;
  identity: string;
  bytes: number;
  endedAt: number;
  profileSha256: string;
  outcome: Outcome;
  lineage?: Lineage;
  /** The results were removed on purpose. */
  pruned?: Pruned;
}

export interface Pruned {
  at: number;
  /** What a feed's history needs of the results. */
  entry: Entry;
}

export function prunedManifestOf<Outcome>(
  manifest: ResultManifest<Outcome>,
  pruned: Pruned,
): ResultManifest<Outcome> {
  return { ...manifest, lineage: undefined, pruned };
}

type RunStamp = Pick<ResultManifest<unknown>, 'endedAt' | 'profileSha256'>;

/** Whether two manifests describe the results of one run. A rerun may give the very same profile. */
export function isSameRun(one: RunStamp, other: RunStamp): boolean {
  return one.endedAt === other.endedAt && one.profileSha256 === other.profileSha256;
}

/** Identifies a version of a file. Changes with any write, even one that keeps size and mtime. */
export function inputIdentityOf({ size, mtimeNs, ctimeNs, ino }: BigIntStats): string {
  return [size, mtimeNs, ctimeNs, ino].map((part) => part.toString(36)).join('.');
}

/** Whether two hosts see the same version: they may disagree on inodes and change times. */
export function isSameVersion(identity: string, other: string): boolean {
  return identity.split('.', 2).join() === other.split('.', 2).join();
}

/** A short, safe name for an inbox file, used in the names of the service's own files. */
export function fileKeyOf(file: string): string {
  return createHash('sha256').update(file).digest('hex').slice(0, 32);
}

export function profileSha256Of(folder: string): string {
  const profile = readFileSync(join(folder, PROFILE_FILE));
  return createHash('sha256').update(profile).digest('hex');
}

export type ResultsVersion = Pick<ResultManifest<unknown>, 'file' | 'profileSha256'>;

/** Whether a folder holds the profile with that digest. */
export function hasProfile(folder: string, { profileSha256 }: ResultsVersion): boolean {
  return existsSync(join(folder, PROFILE_FILE)) && profileSha256Of(folder) === profileSha256;
}
