import { once } from 'node:events';
import { readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { get, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { openStorage } from '@csvmill/pipeline';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { parquetMetadata, parquetReadObjects } from 'hyparquet';
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest';
import { openDashboard, type Dashboard } from '../support/dashboard.js';
import { startRedis, type TestRedis } from '../support/redis.js';
import { hasS3, startS3 } from '../support/s3.js';
import { openService, until, type Service } from '../support/service.js';
import { storeDataset } from '../support/stored-dataset.js';

const PARTS = [
  `select '=cmd()' as "@id", 1.5::double as mass, 9007199254740993 as serial`,
  `select null::text as "@id", -2::double as mass, 1::bigint as serial`,
];
const CSV = `'@id,mass,serial\n'=cmd(),1.5,9007199254740993\n,-2,1\n`;
/** As long as a name gets, and three times that in a URL. */
const FOREIGN = '温度'.repeat(8);

let redis: TestRedis;
let service: Service;
let dashboard: Dashboard;

const scratch = () => readdirSync(join(service.out, 'datasets')).filter((name) => name[0] === '.');

beforeAll(async () => {
  redis = await startRedis();
  service = await openService(redis.url);
  const out = await openStorage(service.out, {});
  await storeDataset(out, 'plant-*.csv', PARTS);
  await storeDataset(out, `${FOREIGN}"\r\nx: y.csv`, PARTS);
  // More than the buffers of a socket hold.
  await storeDataset(out, 'large-*.csv', [`select repeat('x', 1000) as text from range(20000)`]);
  dashboard = await openDashboard(service);
});

afterAll(async () => {
  await service.close();
  await redis.close();
});

it('gives the rows and the revisions as CSV, with formulas guarded', async () => {
  const { text, headers } = await dashboard.call('GET', '/api/datasets/plant/data.csv');
  expect(text).toBe(CSV);
  expect(headers).toMatchObject({
    'content-type': 'text/csv; charset=utf-8',
    'content-length': String(CSV.length),
    'x-content-type-options': 'nosniff',
  });
  const revisions = await dashboard.call('GET', '/api/datasets/plant/revisions.csv');
  expect(revisions.text).toBe(`id,column,old,new\na,mass,1,'=2\n`);
  expect(decodeURIComponent(revisions.headers['content-disposition'])).toBe(
    "attachment; filename*=UTF-8''plant_revisions.csv",
  );
  await until(() => scratch().length === 0);
  expect(dashboard.role.log).not.toMatch(/"level":"?(error|warn|50|40)/);
});

it('gives all parts as one Parquet file, with the units', async () => {
  const file = await (
    await fetch(`${dashboard.url}/api/datasets/plant/data.parquet`)
  ).arrayBuffer();
  expect(await parquetReadObjects({ file })).toEqual([
    { '@id': '=cmd()', mass: 1.5, serial: 9007199254740993n },
    { '@id': null, mass: -2, serial: 1n },
  ]);
  const [{ key, value }] = parquetMetadata(file).key_value_metadata;
  expect([key, JSON.parse(value).columns[1]]).toEqual([
    'csvmill',
    { name: 'mass', type: 'number', unit: 'kg' },
  ]);
});

it('takes a name in any script, and encodes it in the header', async () => {
  const path = `/api/datasets/${encodeURIComponent(FOREIGN)}/data.csv`;
  const { text, headers } = await dashboard.call('GET', path);
  expect(text).toBe(CSV);
  expect(headers['content-disposition']).toMatch(/^attachment; filename\*=UTF-8''(%\w\w)+$/);
});

it.each([
  ['other', 404],
  ['other/data.csv', 404],
  ['plant/data.xlsx', 400],
  ['plant/dataset.json', 400],
  ['..%2Fdatasets%2Fplant/data.csv', 400],
  ["plant'%3Bselect%201/data.csv", 400],
])('refuses %s', async (path, status) => {
  expect((await dashboard.call('GET', `/api/datasets/${path}`)).status).toBe(status);
});

it('answers as its OpenAPI document says', async () => {
  const { paths } = await dashboard.get('/api/openapi.json');
  const { schema } = paths['/api/datasets/{name}'].get.responses[200].content['application/json'];
  const ajv = new Ajv2020();
  ajv.validate(schema, await dashboard.get('/api/datasets/plant'));
  expect(ajv.errors).toBeNull();
  expect(Object.keys(paths['/api/datasets/{name}/{file}'].get.responses[200].content)).toEqual([
    'text/csv',
    'application/vnd.apache.parquet',
  ]);
});

it('serves the report in a sandbox, and nothing else of the folder', async () => {
  expect(await dashboard.get('/api/datasets/plant')).toMatchObject({ report: null });
  writeFileSync(join(service.out, 'datasets/plant/report.html'), '<p>plant');
  writeFileSync(join(service.folder, 'private.json'), '{}');
  symlinkSync(
    join(service.folder, 'private.json'),
    join(service.out, 'datasets/plant/profile.json'),
  );
  const { report } = await dashboard.get('/api/datasets/plant');
  const { text, headers } = await dashboard.call('GET', report);
  expect(text).toBe('<p>plant');
  expect(headers['content-security-policy']).toMatch(/^default-src 'none';.* sandbox/);
  for (const path of ['profile.json', 'dataset.json', 'data/0.parquet', '../plant/report.html']) {
    expect((await dashboard.call('GET', `/results/datasets/plant/${path}`)).status, path).toBe(404);
  }
});

it('limits the downloads under way, and frees the places of callers that go', async () => {
  const url = `${dashboard.url}/api/datasets/large/data.csv`;
  const start = () => get(url, { agent: false }).on('error', () => undefined);
  const requests = Array.from({ length: 9 }, start);
  const answers = (await Promise.all(requests.map((one) => once(one, 'response')))).flat();
  expect(answers.map((one: IncomingMessage) => one.statusCode).sort()).toEqual([
    ...Array(8).fill(200),
    429,
  ]);
  for (const request of requests) request.destroy();
  await until(() => scratch().length === 0);

  // These go before their files are made.
  const impatient = Array.from({ length: 8 }, start);
  await until(() => scratch().length === 8);
  for (const request of impatient) request.destroy();
  await until(() => scratch().length === 0);
  expect((await dashboard.call('GET', '/api/datasets/plant/data.csv')).text).toBe(CSV);
  expect(dashboard.role.log).not.toMatch(/"level":"?(error|warn|50|40)/);
});

it.skipIf(!hasS3)('serves a dataset in a bucket', async () => {
  const s3 = await startS3();
  onTestFinished(s3.close);
  const location = s3.newLocation();
  const out = await openStorage(location, { s3Endpoint: s3.endpoint });
  onTestFinished(() => out.close());
  await storeDataset(out, 'plant-*.csv', PARTS);
  await out.write('datasets/plant/report.html', '<p>plant');
  const { call } = await openDashboard(service, { ...s3.variables, CSVMILL_OUT: location });
  expect((await call('GET', '/api/datasets/plant/data.csv')).text).toBe(CSV);
  expect((await call('GET', '/results/datasets/plant/report.html')).text).toBe('<p>plant');
});
