import { checkBucket, openStorage } from '@csvmill/pipeline';
import type { BucketSettings } from './bucket-inputs.js';

/** The locations that have been found fit. */
const checked = new Map<string, Promise<void>>();

/** Throws unless the bucket folder at this URL can be used in this way. A folder on disk passes. */
export function checkLocation(
  url: string,
  access: 'read' | 'write',
  settings: BucketSettings,
): Promise<void> {
  const id = `${settings.s3Endpoint} ${access} ${url}`;
  const checking =
    checked.get(id) ??
    openStorage(url, settings).then((storage) =>
      checkBucket(storage, access).finally(() => storage.close()),
    );
  checked.set(id, checking);
  return checking.catch((error: unknown) => {
    checked.delete(id);
    throw error;
  });
}
