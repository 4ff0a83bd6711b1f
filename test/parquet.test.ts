import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';
import { readByFormat } from './support/formats.js';
import { read } from './support/reading.js';
import { findTool } from './support/tools.js';

const CSV = `id,mass (kg),at,day,took,ok,note
9007199254740993,1.5,2024-03-01 10:00:00.123456,2024-03-01,10:30:00,true,"a, ""b""
c"
-5,,1969-12-31 23:59:59.5,1960-02-29,00:00:01.25,false,=1+1
,2.25,,,,,
`;

async function run(files, args) {
  const cwd = temporaryFolder(files);
  const { code, stderr } = await csvmill(['run', ...Object.keys(files), '--out', 'out', ...args], {
    cwd,
  });
  expect(code, stderr).toBe(0);
  return join(cwd, 'out');
}

async function written() {
  const out = await run({ 'a.csv': CSV }, ['--outputs', 'parquet']);
  return join(out, 'a.csv.results');
}

it('reads its own Parquet file back with the same values, types and units', async () => {
  const bytes = readFileSync(join(await written(), 'a.parquet'));
  const [{ names, types, units, lines }, again] = [await read(CSV), await read(bytes)];
  expect(again).toMatchObject({ names, types, units, lines });
  await run({ 'a.parquet': bytes }, []);
  await expect(read(bytes.subarray(0, -9))).rejects.toMatchObject({ code: 'damaged-parquet' });
  await expect(readByFormat(bytes, { growing: true })).rejects.toMatchObject({
    code: 'empty-file',
  });
});

it('writes ISO 8601 in the cleaned CSV when asked to', async () => {
  const { cleaned } = await read(CSV, { cleanedTimes: 'iso' });
  expect(cleaned).toContain(',2024-03-01T10:00:00.123456Z,2024-03-01,10:30:00,true,');
  expect(cleaned).toContain(',1969-12-31T23:59:59.5Z,1960-02-29,00:00:01.25,false,');
  expect(cleaned).toContain('\n,2.25,,,,,\n');
});

it('writes ISO 8601 and Parquet for combined files', async () => {
  const args = ['--combine', 'both', '--cleaned-times', 'iso', '--outputs', 'all'];
  const folder = join(await run({ 'a.csv': CSV, 'b.csv': CSV }, args), 'both.results');
  expect(
    readFileSync(join(folder, 'both_Cleaned.csv'), 'utf8').match(/T23:59:59.5Z/g),
  ).toHaveLength(2);
  expect((await read(readFileSync(join(folder, 'both.parquet')))).table.rows).toBe(6);
});

// Written by PyArrow, which gives such a column an empty dictionary.
it('reads a column of nulls that is compressed with LZ4', async () => {
  const bytes = readFileSync(new URL('./fixtures/empty-page-lz4.parquet', import.meta.url));
  expect((await readByFormat(bytes)).texts.data).toBe('n,none\n1,\n2,\n');
});

// Written by PyArrow with `write_page_checksum`, uncompressed, in two row groups of several pages.
describe.each([1, 2])('pages of version %i with checksums', (version) => {
  const bytes = readFileSync(new URL(`./fixtures/checksums-v${version}.parquet`, import.meta.url));
  const int32 = (value) => Buffer.from(Int32Array.of(value).buffer);

  it('are read', async () => {
    const rows = Array.from({ length: 40 }, (_, n) => `${1000 + n},${n % 2 ? 'south' : 'north'}\n`);
    expect((await readByFormat(bytes)).texts.data).toBe(`n,site\n${rows.join('')}`);
  });

  it.each([
    ['the first value', int32(1000)],
    ['the last value', int32(1039)],
    ['a dictionary', 'south'],
  ])('are refused if a bit of %s has changed', async (_, stored) => {
    const damaged = Buffer.from(bytes);
    damaged[bytes.indexOf(stored)] ^= 1;
    await expect(readByFormat(damaged)).rejects.toMatchObject({
      code: 'damaged-parquet',
      message: expect.stringContaining('fails its checksum'),
    });
  });
});

const duckdb = findTool('duckdb');
describe.skipIf(!duckdb)('DuckDB', () => {
  const query = (cwd, sql) =>
    execFileSync(duckdb ?? '', ['-json', '-c', sql], { cwd, encoding: 'utf8' });
  function parquetOf(select, options = '') {
    const cwd = temporaryFolder();
    query(cwd, `copy (${select}) to 'a.parquet' (format parquet${options})`);
    return readFileSync(join(cwd, 'a.parquet'));
  }

  it('reads the same values and types', async () => {
    const folder = await written();
    const described = JSON.parse(
      query(folder, "select column_type from (describe from 'a.parquet')"),
    );
    expect(described.map((column) => column.column_type).join()).toBe(
      'BIGINT,DOUBLE,TIMESTAMP WITH TIME ZONE,TIMESTAMP WITH TIME ZONE,DOUBLE,BOOLEAN,VARCHAR',
    );
    const sql = `select id::text as id, #2, epoch_us("at") as us, took, ok::text as ok, note from 'a.parquet'`;
    expect(JSON.parse(query(folder, sql)).map(Object.values)).toEqual([
      ['9007199254740993', 1.5, 1709287200123456, 37800, 'true', 'a, "b"\nc'],
      ['-5', null, -500000, 1.25, 'false', '=1+1'],
      [null, 2.25, null, null, null, null],
    ]);
  });

  const VALUES = [
    ['9223372036854775807::bigint', '9223372036854775807'],
    ['18446744073709551615::ubigint', '18446744073709551615'],
    ['4294967295::uinteger', '4294967295'],
    ['(-0.05)::decimal(4,2)', '-0.05'],
    ["'-12345678901234567890.123'::decimal(30,3)", '-12345678901234567890.123'],
    ['0.1::float', '0.1'],
    ["'nan'::double", ''],
    ["date '1960-02-29'", '1960-02-29'],
    ["'2024-03-01 10:00:00.12'::timestamp_ms", '2024-03-01T10:00:00.12'],
    ["'1969-12-31 23:59:59.999999'::timestamp", '1969-12-31T23:59:59.999999'],
    ["'2024-03-01 10:00:00.123456789'::timestamp_ns", '2024-03-01T10:00:00.123456789'],
    ["'2024-03-01 10:00:00+02'::timestamptz", '2024-03-01T08:00:00Z'],
    ["time '10:30:00.5'", '10:30:00.5'],
    ['interval 3 day', 'P0M3DT0S'],
    ['true', 'true'],
    ["'\\xFF\\x00'::blob", '\\xff00'],
    ["'00000000-0000-0000-0000-00000000000a'::uuid", '00000000-0000-0000-0000-00000000000a'],
    ['[9007199254740993, null]', '"[9007199254740993,null]"'],
    ["{'a': 'x', 'b': 1.5}", '"{""a"":""x"",""b"":1.5}"'],
    ["map {'k': 1}", '"{""k"":1}"'],
  ];
  it('writes every logical type so that it is read exactly', async () => {
    const row = VALUES.map(([sql], at) => `case when range = 0 then ${sql} end as c${at}`);
    const { texts } = await readByFormat(parquetOf(`select ${row.join()} from range(2)`));
    expect(texts.data.split('\n').slice(1, 3)).toEqual([
      VALUES.map(([, text]) => text).join(),
      VALUES.map(() => '').join(),
    ]);
  });

  it.each(['uncompressed', 'snappy', 'gzip', 'zstd', 'brotli', 'lz4_raw'])(
    'writes row groups in %s that are read',
    async (codec) => {
      const options = `, compression ${codec}, row_group_size 2048`;
      const { texts } = await readByFormat(
        parquetOf('select range as n from range(5000)', options),
      );
      expect(texts.data).toBe(`n\n${Array.from({ length: 5000 }, (_, n) => `${n}\n`).join('')}`);
    },
  );

  it('states types, which are then not guessed', async () => {
    const { types } = await read(
      parquetOf(
        'select range::text as code, 20240101 + range as n, range::double as x from range(9)',
      ),
    );
    expect(types).toEqual(['text', 'integer', 'number']);
  });
});
