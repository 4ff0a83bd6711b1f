import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CreateBucketCommand, PutObjectCommand, S3Client } from '@aws-sdk/client-s3';
import { reservePort } from './ports.js';
import { findTool } from './tools.js';

const weed = findTool('weed');
export const hasS3 = weed !== undefined;

/** With these and an explicit endpoint, the SDK looks nowhere else for anything. */
export const AWS_VARIABLES = {
  AWS_ACCESS_KEY_ID: 'test-key',
  AWS_SECRET_ACCESS_KEY: 'test-secret',
  AWS_REGION: 'us-east-1',
  AWS_EC2_METADATA_DISABLED: 'true',
  AWS_SDK_JS_NODE_VERSION_SUPPORT_WARNING_DISABLED: 'true',
};

export type TestS3 = Awaited<ReturnType<typeof startS3>>;

/** A real S3 server on free loopback ports. The caller ends it with `close`. Needs no test runner. */
export async function startS3() {
  Object.assign(process.env, AWS_VARIABLES);
  const folder = mkdtempSync(join(tmpdir(), 'csvmill-s3-'));
  const names = ['s3', 'master', 'volume', 'filer'].flatMap((x) => [`${x}.port`, `${x}.port.grpc`]);
  const ports = await Promise.all(names.map(reservePort));
  const args = [
    ...['server', '-s3', `-dir=${folder}`, '-ip=127.0.0.1', '-ip.bind=127.0.0.1'],
    ...['-master.telemetry=false', '-master.volumeSizeLimitMB=64', '-volume.max=0'],
    ...['-s3.port.iceberg=0', ...ports.map((port, i) => `-${names[i]}=${port}`)],
  ];
  const server = spawn(weed as string, args, { cwd: folder, stdio: 'ignore' });
  const kill = () => server.kill('SIGKILL');
  process.once('exit', kill);

  const endpoint = `http://127.0.0.1:${ports[0]}`;
  const client = new S3Client({ endpoint, forcePathStyle: true });
  const bucket = 'files';
  for (;;) {
    if (server.exitCode !== null) throw new Error('The S3 server did not start.');
    try {
      await client.send(new CreateBucketCommand({ Bucket: bucket })).catch(() => undefined);
      await client.send(new PutObjectCommand({ Bucket: bucket, Key: 'ready', Body: 'ready' }));
      break;
    } catch {
      await sleep(200);
    }
  }
  let count = 0;
  return {
    endpoint,
    client,
    bucket,
    /** For a command's environment. */
    variables: { ...AWS_VARIABLES, CSVMILL_S3_ENDPOINT: endpoint },
    /** An `s3://` URL that nothing else uses. */
    newLocation: () => `s3://${bucket}/place-${++count}`,
    async close() {
      client.destroy();
      if (kill()) await once(server, 'exit');
      process.off('exit', kill);
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
