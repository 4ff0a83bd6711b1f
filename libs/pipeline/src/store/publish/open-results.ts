import { isBucketUrl } from '@csvmill/settings/light';
import { DiskResults } from './disk-results.js';
import type { ResultsStore } from './results-store.js';

/** Makes no request. The AWS SDK is loaded only for a bucket. The caller closes the store. */
export async function openResults(
  location: string,
  { s3Endpoint }: { s3Endpoint?: string },
): Promise<ResultsStore> {
  if (!isBucketUrl(location)) return new DiskResults(location);
  return (await import('./bucket-results.js')).BucketResults.open(location, s3Endpoint);
}
