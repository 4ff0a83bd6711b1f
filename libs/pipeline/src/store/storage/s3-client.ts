import { createHash, getFips } from 'node:crypto';
import { DeleteObjectsCommand, S3Client, type DeleteObjectsRequest } from '@aws-sdk/client-s3';

/** With the SDK's doubling pauses, these span a few seconds. The service retries the job after that. */
const MAX_ATTEMPTS = 8;
/** Longer than any healthy store takes to accept a connection. */
const CONNECT_MILLISECONDS = 10_000;
/** A silent connection is given up after this, which is far longer than a pause in a transfer. */
export const SILENCE_MILLISECONDS = 30_000;
/** Other stores ignore the region, and AWS redirects from this one to the bucket's own. */
const FALLBACK_REGION = 'us-east-1';

/** Takes credentials and region from where the AWS tools do. */
export async function newS3Client(endpoint?: string): Promise<S3Client> {
  process.env.AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED ??= 'true';
  const options = {
    endpoint,
    forcePathStyle: endpoint !== undefined,
    followRegionRedirects: endpoint === undefined,
    maxAttempts: MAX_ATTEMPTS,
    // Many stores refuse the newer checksums. The signature already covers each body's SHA-256.
    requestChecksumCalculation: 'WHEN_REQUIRED',
    responseChecksumValidation: 'WHEN_REQUIRED',
    requestHandler: {
      connectionTimeout: CONNECT_MILLISECONDS,
      socketTimeout: SILENCE_MILLISECONDS,
    },
  } as const;
  const client = new S3Client(options);
  return client.config.region().then(
    () => client,
    () => new S3Client({ ...options, region: FALLBACK_REGION }),
  );
}

/**
 * A request to delete must carry a checksum. The SDK sends a CRC32 whatever its settings, but only
 * Content-MD5 is known to every store. In FIPS mode there is no MD5.
 */
export function deleteCommandOf(input: DeleteObjectsRequest): DeleteObjectsCommand {
  const command = new DeleteObjectsCommand(input);
  if (getFips()) return command;
  command.middlewareStack.add(
    (next) => (call) => {
      const { headers, body } = call.request as { headers: Record<string, string>; body: string };
      delete headers['x-amz-checksum-crc32'];
      delete headers['x-amz-sdk-checksum-algorithm'];
      headers['content-md5'] = createHash('md5').update(body).digest('base64');
      return next(call);
    },
    // After the SDK has added its checksum, and before the request is signed.
    { step: 'build', priority: 'low' },
  );
  return command;
}
