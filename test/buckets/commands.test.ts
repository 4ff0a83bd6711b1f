import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readCurrent } from '@csvmill/pipeline';
import { describe, expect, it } from 'vitest';
import {
  bucketService,
  expectResultsOf,
  keysOf,
  sharedS3,
  testProxy,
  testStorage,
} from '../support/bucket-service.js';
import { csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { reservePort } from '../support/ports.js';
import type { S3Request } from '../support/s3-proxy.js';
import { hasS3 } from '../support/s3.js';
import { sha256, testService } from '../support/service-test.js';
import { weatherTable } from '../support/tables.js';

const s3 = sharedS3();
const FILES = { 'a.csv': weatherTable(1), 'sub/b c.csv': weatherTable(2) };

describe.skipIf(!hasS3)('on a bucket', () => {
  const command = (...args: string[]) => csvmill(args, { env: s3.variables });

  async function filled() {
    const storage = await testStorage(s3.newLocation(), s3.endpoint);
    for (const [key, content] of Object.entries(FILES)) await storage.write(key, content);
    return { storage, url: storage.location };
  }

  it('run publishes beside each object, and clears the run that it replaces', async () => {
    const { storage, url } = await filled();
    expect((await command('run', url)).stdout).toContain(`Report: ${url}/a.csv.results/run-`);
    const before = await keysOf(storage);
    const outcomes = JSON.parse((await command('run', url, '--json')).stdout);
    const current = await readCurrent(storage, 'a.csv.results');
    expect(current?.sha256).toBe(sha256(FILES['a.csv']));
    expect(outcomes).toMatchObject([
      { results: `${url}/a.csv.results/${current?.folder}` },
      { state: 'done' },
    ]);
    expect(await keysOf(storage)).toHaveLength(before.length);
    await expectResultsOf(storage, FILES);
  });

  it('run goes from a bucket to a folder, from a folder to a bucket, and combines', async () => {
    const [{ url }, folder, out] = [await filled(), temporaryFolder(), s3.newLocation()];
    await command('run', `${url}/`, '--out', folder);
    await expectResultsOf(await testStorage(folder, s3.endpoint), FILES);
    await command('run', temporaryFolder(FILES), '--out', out);
    await expectResultsOf(await testStorage(out, s3.endpoint), FILES);
    const combined = await command('run', url, '--combine', 'all', '--out', out, '--json');
    expect(JSON.parse(combined.stdout)).toMatchObject([{ rows: 80 }]);
  });

  it('inspect, read, validate and compare say what they say of a file', async () => {
    const [{ url }, folder] = [await filled(), temporaryFolder(FILES)];
    await command('run', url);
    await command('run', folder);
    const schema = join(folder, 'a.csv.results', 'schema.json');
    for (const argumentsAt of [
      (place: string) => ['inspect', '--json', `${place}/a.csv`],
      (place: string) => ['inspect', '--deep', place],
      (place: string) => ['read', `${place}/a.csv`],
      (place: string) => ['validate', '--schema', schema, `${place}/a.csv`],
      (place: string) => ['compare', `${place}/a.csv.results`, `${place}/sub/b c.csv`],
    ]) {
      const [there, here] = [
        await command(...argumentsAt(url)),
        await command(...argumentsAt(folder)),
      ];
      expect([there.code, there.stdout.replaceAll(url, folder)]).toEqual([0, here.stdout]);
    }
    expect(await command('inspect', `${url}/none.csv`)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('no such object'),
    });
  });

  it.each([
    ['a missing bucket', { CSVMILL_INBOX: 's3://missing/in' }, 'does not exist. Create it'],
    ['a wrong secret', { AWS_SECRET_ACCESS_KEY: 'sesame' }, 'the secret key is wrong. Set AWS_'],
    ['an unknown key', { AWS_ACCESS_KEY_ID: 'sesame' }, 'does not know the access key. Set AWS_'],
  ])('%s stops each role at start-up, with the remedy', async (_, variables, message) => {
    const service = await bucketService(s3);
    for (const role of ['watch', 'work', 'dashboard', 'start']) {
      const { code, stderr } = await csvmill([role], {
        cwd: service.folder,
        env: { ...service.env, ...variables },
      });
      expect({ role, code, stderr }).toEqual({
        role,
        code: 2,
        stderr: expect.stringContaining(message),
      });
      expect(stderr).not.toContain('sesame');
    }
  });

  it('a store that is not there is named', async () => {
    const endpoint = `http://127.0.0.1:${await reservePort()}`;
    const { code, stderr } = await command(
      'run',
      temporaryFolder(FILES),
      '--out',
      's3://files/x',
      '--s3-endpoint',
      endpoint,
    );
    expect({ code, stderr }).toEqual({
      code: 1,
      stderr: expect.stringMatching(/ECONNREFUSED.*--s3-endpoint/),
    });
  });

  it('run fails an archived object with the remedy, and goes on with the others', async () => {
    const [{ url }, proxy] = [await filled(), await testProxy(s3)];
    const isRead = ({ method, url }: S3Request) => method === 'GET' && url.includes('/a.csv?');
    proxy.spoil((each) => (isRead(each) ? { status: 403, code: 'InvalidObjectState' } : undefined));
    const flags = ['--json', '--out', temporaryFolder(), '--s3-endpoint', proxy.endpoint];
    const { code, stdout } = await command('run', url, ...flags);
    const error = {
      code: 'archived-object',
      cause: expect.stringContaining(`${url}/a.csv is archived`),
      remedy: expect.stringContaining('Restore it'),
    };
    expect([code, JSON.parse(stdout)]).toMatchObject([1, [{ error }, { state: 'done' }]]);
    expect(proxy.requests.filter(isRead)).toHaveLength(1);
  });

  it('works with a store that knows no checksum but Content-MD5', async () => {
    const [proxy, out] = [await testProxy(s3), s3.newLocation()];
    const isDelete = ({ url }: S3Request) => /[?&]delete\b/.test(url);
    proxy.spoil((request) =>
      isDelete(request) &&
      (!request.headers['content-md5'] ||
        /x-amz-.*checksum/.test(Object.keys(request.headers).join()))
        ? { status: 400, code: 'MissingContentMD5' }
        : undefined,
    );
    const args = ['run', temporaryFolder(FILES), '--out', out, '--s3-endpoint', proxy.endpoint];
    expect(await command(...args)).toMatchObject({ code: 0, stderr: '' });

    const storage = await testStorage(out, proxy.endpoint);
    await storage.remove(['é']);
    const body = `<?xml version="1.0" encoding="UTF-8"?><Delete xmlns="http://s3.amazonaws.com/doc/2006-03-01/"><Object><Key>${out.split('/').at(-1)}/é</Key></Object><Quiet>true</Quiet></Delete>`;
    expect(proxy.requests.findLast(isDelete)?.headers).toMatchObject({
      'content-md5': createHash('md5').update(body).digest('base64'),
      authorization: expect.stringContaining('content-md5'),
    });
  });

  it.each([
    [400, 'InvalidRequest', 2, 'refused a request (400, InvalidRequest)'],
    [405, 'MethodNotAllowed', 2, 'refused a request (405, MethodNotAllowed)'],
    [507, 'StorageFull', 1, 'failing or overloaded (507, StorageFull)'],
  ])('does not call a store that answers %d unreachable', async (status, code, exitCode, cause) => {
    const proxy = await testProxy(s3);
    proxy.spoil(({ method }) => (method === 'POST' ? { status, code } : undefined));
    const flags = ['--out', s3.newLocation(), '--s3-endpoint', proxy.endpoint];
    expect(await command('run', temporaryFolder(FILES), ...flags)).toMatchObject({
      code: exitCode,
      stderr: expect.stringContaining(cause),
    });
  });

  it.each(['if-match', 'if-none-match'])(
    'a store that ignores %s is found out at start-up',
    async (header) => {
      const service = await bucketService(s3);
      let seen = 0;
      // The first such write is meant to succeed.
      service.proxy.spoil(({ method, headers }) =>
        method === 'PUT' && header in headers && seen++ > 0 ? 'accept' : undefined,
      );
      const worker = service.work();
      expect(await worker.exited).toBe(2);
      expect(worker.log).toContain('ignores conditional writes');
      expect(await keysOf(service.storage.out)).toEqual([]);
    },
  );
});

it('loads no S3 code for folders', async () => {
  const service = await testService();
  const trace = join(service.folder, 'loaded');
  const hook = `import { appendFileSync } from 'node:fs'; import { createRequire } from 'node:module';
    process.on('exit', () => appendFileSync(${JSON.stringify(trace)}, Object.keys(createRequire('/').cache).join()));`;
  const env = { NODE_OPTIONS: `--import=data:text/javascript,${encodeURIComponent(hook)}` };
  service.drop('a.csv', FILES['a.csv']);
  const roles = [service.watch([], env), service.work([], env)];
  await service.reach('a.csv', 'done');
  await Promise.all(roles.map((role) => role.stop('SIGTERM')));
  await csvmill(['run', service.inbox, '--out', join(service.folder, 'other')], { env });
  expect(readFileSync(trace, 'utf8')).toContain('bullmq');
  expect(readFileSync(trace, 'utf8')).not.toMatch(/@aws-sdk|@smithy/);
});
