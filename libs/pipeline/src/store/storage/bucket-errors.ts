// What the errors of the AWS SDK mean for the user. No message holds a credential.
import { InputError } from '../../core/errors.js';
import { BucketError } from './storage.js';

interface SdkError extends Error {
  code?: string;
  $metadata?: { httpStatusCode?: number; attempts?: number };
}

const CREDENTIALS =
  'Set AWS_ACCESS_KEY_ID and AWS_SECRET_ACCESS_KEY, or AWS_PROFILE, to credentials for this store.';
const REGION = 'Set AWS_REGION to the region of the bucket.';
const REFUSALS: Partial<Record<string, [cause: string, remedy: string]>> = {
  NoSuchBucket: ['the bucket does not exist', 'Create it, or correct its name or --s3-endpoint.'],
  CredentialsProviderError: ['no credentials were found', CREDENTIALS],
  InvalidAccessKeyId: ['the store does not know the access key', CREDENTIALS],
  SignatureDoesNotMatch: ['the secret key is wrong', CREDENTIALS],
  ExpiredToken: ['the credentials have expired', CREDENTIALS],
  PermanentRedirect: ['the bucket is in another region', REGION],
  AuthorizationHeaderMalformed: ['the bucket is in another region', REGION],
  RequestTimeTooSkewed: ["this host's clock differs from the store's", 'Set the clock right.'],
  NotImplemented: [
    'the store lacks a feature of S3',
    'Use a store with conditional writes (If-Match and If-None-Match).',
  ],
};
const DENIED: [cause: string, remedy: string] = [
  'access is denied',
  'Check the credentials, and let them list and read there. For results, let them also write and delete.',
];
const REFUSED = [
  'the store refused a request',
  "Look up that code in the store's manual, and check that --s3-endpoint is the address of its S3 API.",
];
const FAILING = ['the store is failing or overloaded', "Check the store's health and its log."];

export function statusOf(error: unknown): number | undefined {
  return (error as SdkError).$metadata?.httpStatusCode;
}

/** Whether the SDK sent the request more than once, so that an earlier try may have had its effect. */
export function wasRetried(error: unknown): boolean {
  return ((error as SdkError).$metadata?.attempts ?? 1) > 1;
}

/** The object is not there, though the bucket is. */
export function isAbsent(error: unknown): boolean {
  return statusOf(error) === 404 && (error as Error).name !== 'NoSuchBucket';
}

const ARCHIVED = 'archived-object';

/** One object is at fault, not the bucket, and only its owner can have it restored. */
export function archivedError(url: string): InputError {
  return new InputError(
    ARCHIVED,
    `${url} is archived, and cannot be read until it is restored.`,
    'Restore it ("aws s3api restore-object") or upload it again, then run or rerun the file.',
  );
}

export function isArchived(error: unknown): error is InputError {
  return error instanceof InputError && error.code === ARCHIVED;
}

/** An error of this host's disk, met while a file was sent, is not the bucket's and stays as it is. */
export function bucketErrorOf(error: unknown, location: string): Error {
  const { name, message, code } = error as SdkError;
  if (error instanceof BucketError || 'path' in (error as Error)) return error as Error;
  const status = statusOf(error) ?? 0;
  const refusal = REFUSALS[name] ?? (status === 401 || status === 403 ? DENIED : undefined);
  if (refusal) return new BucketError(`Cannot use ${location}: ${refusal[0]}.`, refusal[1], true);
  // An answer that began well and then broke off has a status of 200.
  if (status < 300) {
    return new BucketError(
      `Cannot reach ${location} (${code ?? message.split('\n')[0]}).`,
      'Check that the store runs, and that --s3-endpoint is its address.',
    );
  }
  const mayPass = status >= 500 || status === 408 || status === 429 || name === 'RequestTimeout';
  const [cause, remedy] = mayPass ? FAILING : REFUSED;
  return new BucketError(
    `Cannot use ${location}: ${cause} (${status}, ${name}).`,
    remedy,
    !mayPass,
  );
}
