import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { destinationOf, PROFILE_FILE } from '@csvmill/pipeline';
import type { FileStatus } from '@csvmill/queue';
import { csvmill } from '../support/command.js';
import { contentsOf } from '../support/folder.js';
import { scratchFolders, type Service } from '../support/service.js';
import { withoutDrift } from '../support/without-drift.js';
import type { Expected } from './writer.js';

const PATIENCE_SECONDS = 60;

function hasEnded(record: FileStatus | undefined, digest: string | null) {
  if (digest === null) return record?.error?.code === 'empty-file';
  return record?.state === 'done' && record.sha256 === digest;
}

async function unfinished(service: Service, expected: Expected) {
  const records = new Map((await service.statuses()).map((record) => [record.file, record]));
  return [...expected]
    .filter(([file, digest]) => !hasEnded(records.get(file), digest))
    .map(([file]) => `${file} (${records.get(file)?.error?.message ?? records.get(file)?.state})`);
}

/** Waits until every file has ended and the scratch is gone. False after a minute without progress. */
export async function untilSettled(service: Service, expected: Expected, meanwhile: () => void) {
  let least = Infinity;
  for (let idle = 0; idle < PATIENCE_SECONDS; idle++) {
    meanwhile();
    const left = (await unfinished(service, expected)).length + scratchFolders(service).length;
    if (left === 0) return true;
    if (left < least) [least, idle] = [left, 0];
    await sleep(1000);
  }
  return false;
}

/** The files for which the service has broken its promise, by the way in which it has. */
export async function audit(service: Service, expected: Expected) {
  const reference = join(service.folder, 'reference');
  await csvmill(['run', service.inbox, '--out', reference]);
  const found = { lost: [] as string[], stale: [] as string[], mixed: [] as string[] };
  for (const [file, digest] of expected) {
    if (digest === null) continue;
    const folder = destinationOf(service.out, file);
    const results = existsSync(folder) ? contentsOf(folder) : {};
    if (!results[PROFILE_FILE]) found.lost.push(file);
    else if (JSON.parse(results[PROFILE_FILE]).source.sha256 !== digest) found.stale.push(file);
    else if (
      !isDeepStrictEqual(...withoutDrift(results, contentsOf(destinationOf(reference, file))))
    ) {
      found.mixed.push(file);
    }
  }
  const left = scratchFolders(service);
  return { ...found, 'wrong status': await unfinished(service, expected), 'scratch left': left };
}
