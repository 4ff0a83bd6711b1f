import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { openStorage } from '@csvmill/pipeline';
import { parse } from 'csv-parse/sync';
import { describe, expect, it, onTestFinished } from 'vitest';
import { exportQuery, queryDatasets, UsageError } from '../../dist/library.js';
import { BIN, csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { hasS3, startS3 } from '../support/s3.js';
import { until } from '../support/service.js';
import { storeDataset } from '../support/stored-dataset.js';

const PLANT = [
  `select 'a' as id, 1.5::double as mass union all select 'b', null`,
  `select 'c' as id, -20::double as mass`,
];
const ENDLESS = 'select sum(hash(i)) from plant, range(1000000000000) t(i)';

/** A folder whose `results` hold the datasets `plant` and `order`. */
async function place() {
  const cwd = join(temporaryFolder(), "it's [a=1]*");
  const [out, tmp] = [join(cwd, 'results'), join(cwd, 'tmp')];
  mkdirSync(tmp, { recursive: true });
  const storage = await openStorage(out, {});
  await storeDataset(storage, 'plant-*.csv', PLANT);
  await storeDataset(storage, 'order-*.csv', [`select 'a' as id, 7::bigint as items`]);
  const env = { TZ: 'Asia/Kathmandu', TMPDIR: tmp };
  const query = (...args: string[]) => csvmill(['query', ...args], { cwd, env });
  return {
    cwd,
    out,
    query,
    json: async (sql: string) => {
      const { stdout, stderr } = await query(sql, '--format=json');
      expect(stderr).toBe('');
      return JSON.parse(stdout);
    },
    start(...args: string[]) {
      const options = { cwd, env: { ...process.env, ...env } };
      const child = spawn(process.execPath, [BIN, 'query', ...args], options);
      onTestFinished(() => void child.kill('SIGKILL'));
      return child;
    },
    scratch: () =>
      [cwd, tmp, join(out, 'datasets')]
        .flatMap((folder) => readdirSync(folder))
        .filter((name) => name.startsWith('.csvmill-')),
  };
}

describe('csvmill query', () => {
  it('prints a table of all parts of a dataset under results', async () => {
    const { query, scratch } = await place();
    expect((await query('from PLANT')).stdout).toBe(
      'id  mass\n--  ----\na    1.5\nb   NULL\nc    -20\n(3 rows)\n',
    );
    expect((await query('from plant where false')).stdout).toBe('id  mass\n--  ----\n(0 rows)\n');
    expect(scratch()).toEqual([]);
  });

  it('joins datasets and their revisions, in several statements', async () => {
    const { json } = await place();
    const sql = `create table t as from plant join "order" using (id);
      select mass, items, old from t join plant_revisions using (id); -- done`;
    expect(await json(sql)).toEqual([{ mass: 1.5, items: 7, old: '1' }]);
    expect(await json('from plant limit 0')).toEqual([]);
  });

  it('lists every dataset and its columns, but reads only those that the SQL names', async () => {
    const { json, query, out } = await place();
    rmSync(join(out, 'datasets/order/data'), { recursive: true });
    expect(await json('select count(*) as n from plant')).toEqual([{ n: 3 }]);
    expect((await json('show all tables')).map((one) => [one.name, one.column_names])).toEqual([
      ['order', ['id', 'items']],
      ['order_revisions', ['id', 'column', 'old', 'new']],
      ['plant', ['id', 'mass']],
      ['plant_revisions', ['id', 'column', 'old', 'new']],
    ]);
    const { stderr } = await query(`select count(*) as "show" from query_table('pl' || 'ant')`);
    expect(stderr).toContain('Write the name plant out');
  });

  it('reads a copy of the folder datasets', async () => {
    const { query, out } = await place();
    const copy = temporaryFolder();
    cpSync(join(out, 'datasets'), join(copy, 'datasets'), { recursive: true });
    expect((await query('from plant', '--out', copy)).stdout).toContain('(3 rows)');
  });

  it('gives every value exactly, as JSON and as CSV', async () => {
    const cases: [sql: string, json: unknown, csv?: string][] = [
      ['9007199254740991', 9007199254740991],
      ['-9007199254740993', '-9007199254740993'],
      ['sum(9223372036854775807)', '9223372036854775807'],
      ['100::decimal(38,0)', 100],
      ['10.00', 10],
      ['0.0', 0],
      ['0.1234567890123456789', '0.1234567890123456789'],
      ['0.1::float', 0.1],
      ['0.1::double + 0.2::double', 0.30000000000000004],
      [`'-inf'::double`, '-Infinity'],
      [`'2031-03-01 01:02:03.000450+02'::timestamptz`, '2031-02-28T23:02:03.00045Z'],
      [`'1969-12-31 23:59:59.5'::timestamp`, '1969-12-31T23:59:59.5Z'],
      [`'2031-03-01 00:00:00.123456789'::timestamp_ns`, '2031-03-01T00:00:00.123456789Z'],
      [`'2031-03-01'::timestamp_s`, '2031-03-01T00:00:00Z'],
      [`'infinity'::timestamp_ns`, 'infinity'],
      [`'0050-03-01'::date`, '0050-03-01'],
      [`'10:00:00.5'::time`, '10:00:00.5'],
      ['interval 2 day', '2 days'],
      ['null::int', null, ''],
      ['true', true],
      [`'a,"b"' || chr(10)`, 'a,"b"\n'],
      [
        `{'ids': [1, 9007199254740993, null], 'at': '2031-03-01'::timestamptz}`,
        { ids: [1, '9007199254740993', null], at: '2031-03-01T00:00:00Z' },
        '{"ids":[1,"9007199254740993",null],"at":"2031-03-01T00:00:00Z"}',
      ],
      [`map {'a': 1.5}`, [{ key: 'a', value: 1.5 }], '[{"key":"a","value":1.5}]'],
    ];
    const { json, query } = await place();
    const sql = `select ${cases.map(([one], at) => `${one} as c${at}`).join()}`;
    expect(Object.values((await json(sql))[0])).toEqual(cases.map(([, value]) => value));
    expect(parse((await query(sql, '--format=csv')).stdout)[1]).toEqual(
      cases.map(([, value, text]) => text ?? String(value)),
    );
  });

  it('keeps columns of the same name, and their order', async () => {
    const { query } = await place();
    const { stdout } = await query('select 1 a, 2 a, 3 "2031", 4 __proto__', '--format=json');
    expect(stdout).toBe('[\n{"a":1,"a:1":2,"2031":3,"__proto__":4}\n]\n');
  });

  it('guards formulas in CSV unless told not to, and tells a null from an empty text', async () => {
    const { query } = await place();
    const sql = `select '=1+1' as "@x", '-3' as b, '' as c, null as d`;
    expect((await query(sql, '--format=csv')).stdout).toBe(`'@x,b,c,d\n'=1+1,-3,"",\n`);
    expect((await query(sql, '--format=csv', '--no-formula-guard')).stdout).toBe(
      '@x,b,c,d\n=1+1,-3,"",\n',
    );
  });

  it('lets no cell or name steer the terminal, not even in an error', async () => {
    const { query } = await place();
    const cell = `chr(27) || '[2J' || chr(155) || chr(8238) || chr(13) || 'x'`;
    const table = await query(`select ${cell} as "\x1b]0;a"`);
    const error = await query(`select (${cell})::int`);
    expect(error.code).toBe(1);
    for (const text of [table.stdout, error.stderr]) {
      expect(text).toContain('[2J x');
      expect(text).toMatch(/^[ -~\n]*$/);
    }
  });

  it('writes Parquet to a file or a pipe, with sums as exact integers', async () => {
    const { query, json, start, cwd, scratch } = await place();
    const sql = 'select sum(9007199254740993) as total, [sum(1)] as nested from plant limit 1;';
    expect((await query(sql, '--to=new/total.parquet')).code).toBe(0);
    expect(await json(`from 'new/total.parquet'`)).toEqual([
      { total: '27021597764222979', nested: [3] },
    ]);
    const piped = Buffer.concat(await start(sql, '--format=parquet').stdout.toArray());
    expect(piped).toEqual(readFileSync(join(cwd, 'new/total.parquet')));
    await query('pivot plant on id using sum(mass)', '--to=wide.parquet');
    expect(await json(`from 'wide.parquet'`)).toEqual([{ a: 1.5, b: null, c: -20 }]);
    expect(scratch()).toEqual([]);
  });

  it('does not write Parquet to a terminal', () => {
    const asTerminal = 'data:text/javascript,process.stdout.isTTY = true';
    const args = ['--import', asTerminal, BIN, 'query', 'select 1', '--format=parquet'];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    expect([status, stdout]).toEqual([2, '']);
    expect(stderr).toContain('Add --to FILE');
  });

  it('leaves an earlier file as it was if the query fails after some rows', async () => {
    const { query, cwd, scratch } = await place();
    await query('select 1 as a', '--to=a.csv');
    const sql = `select if(i = 200000, error('late'), i) from range(300000) t(i)`;
    expect(await query(sql, '--to=a.csv')).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('late'),
    });
    expect(readFileSync(join(cwd, 'a.csv'), 'utf8')).toBe('a\n1\n');
    expect(scratch()).toEqual([]);
  });

  it.each([
    [['from plnt'], /no table plnt\. The datasets in .*results are: order, plant\./],
    [['from order'], /write "order" in double quotes/],
    [['select mas from plant'], /"mas" not found.*describe NAME/s],
    [['select mas from plant', '--to=a.parquet'], /LINE 1: select mas from plant/],
    [['select 1; select 2', '--to=a.parquet'], /single SELECT/],
    [[' -- nothing'], /The SQL is empty/],
    [['from plant', '--out=absent'], /no dataset in .*absent\. Name the folder/],
    [['from plant', '--to=a.xlsx'], /csv, json, parquet/],
    [['from plant', '--to=results', '--format=csv'], /not a plain file/],
  ])('says what is wrong with %j', async (args, message) => {
    const { query, cwd } = await place();
    const { code, stdout, stderr } = await query(...args);
    expect(stderr).toMatch(message);
    expect([code, stdout]).toEqual([2, '']);
    expect(readdirSync(cwd).sort()).toEqual(['results', 'tmp']);
  });

  it.each(['table', 'csv', 'json'])('streams a %s until its reader goes', async (format) => {
    const { start, scratch } = await place();
    const child = start('select i from range(1000000000000) t(i)', `--format=${format}`);
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect(await once(child, 'exit')).toEqual([0, null]);
    expect(scratch()).toEqual([]);
  });

  it.each([
    ['computes', `copy (select 1) to 'begun.csv'; ${ENDLESS}`, ['--to=a.csv']],
    ['waits for its reader', `copy (select 1) to 'begun.csv'; from plant, range(1e12::bigint)`, []],
  ])('ends on Ctrl-C while it %s, and leaves nothing', async (_, sql, flags) => {
    const { start, scratch, cwd } = await place();
    const child = start(sql, ...flags);
    await until(() => readdirSync(cwd).includes('begun.csv'));
    if (flags.length === 0) await once(child.stdout, 'readable');
    expect(scratch()).not.toEqual([]);
    child.kill('SIGINT');
    expect(await once(child, 'exit')).toEqual([130, null]);
    expect(readdirSync(cwd).sort()).toEqual(['begun.csv', 'results', 'tmp']);
    expect(scratch()).toEqual([]);
  });

  it.skipIf(!hasS3)('reads datasets in a bucket', async () => {
    const s3 = await startS3();
    onTestFinished(s3.close);
    const out = s3.newLocation();
    const storage = await openStorage(out, { s3Endpoint: s3.endpoint });
    await storeDataset(storage, 'plant-*.csv', PLANT).finally(() => storage.close());
    const query = (sql: string) => csvmill(['query', sql, '--out', out], { env: s3.variables });
    expect((await query('from plant')).stdout).toContain('(3 rows)');
    expect((await query('from other')).stderr).toContain(`${out} are: plant.`);
  });
});

describe('the library', () => {
  it('gives the rows at once, in batches, or as a file', async () => {
    const { out, cwd } = await place();
    expect(await queryDatasets('select count(*) as n from plant', { out })).toEqual({
      columns: [{ name: 'n', type: 'BIGINT' }],
      rows: [{ n: 3 }],
    });
    const sizes: number[] = [];
    const onRows = (rows: object[]) => void sizes.push(rows.length);
    expect((await queryDatasets('from range(10000)', { out, onRows })).rows).toEqual([]);
    expect(sizes.length).toBeGreaterThan(1);
    expect(sizes.reduce((sum, size) => sum + size)).toBe(10_000);
    await exportQuery('from "order"', join(cwd, 'order.txt'), { out, format: 'csv' });
    expect(readFileSync(join(cwd, 'order.txt'), 'utf8')).toBe('id,items\na,7\n');
    await expect(queryDatasets('from other', { out })).rejects.toThrow(UsageError);
  });

  it('stops at a signal', async () => {
    const { out, scratch } = await place();
    const querying = queryDatasets(ENDLESS, { out, signal: AbortSignal.timeout(1000) });
    await expect(querying).rejects.toMatchObject({ name: 'TimeoutError' });
    expect(scratch()).toEqual([]);
  });
});
