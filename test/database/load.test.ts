import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { findOutdated, loadDataset } from '@csvmill/database';
import { readDataset, type DatasetType, type Position } from '@csvmill/datasets';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { hasPostgres, startPostgres, type TestPostgres } from '../support/postgres.js';
import { until } from '../support/service.js';
import { madeDataset, type Content } from './made-dataset.js';

const COLUMNS: Content['columns'] = [
  ['id', 'int64'],
  ['value', 'int64'],
];
const numbered = (count: number, value = '1'): Content => ({
  columns: COLUMNS,
  rows: `select range, ${value} from range(${count})`,
  froms: [100, 200],
});
const TOTALS = 'select count(*)::int, sum(value)::int from readings';
const lasting = (message: RegExp) => ({
  name: 'LastingError',
  message: expect.stringMatching(message),
});

describe.skipIf(!hasPostgres)('loading a dataset', () => {
  let postgres: TestPostgres;
  beforeAll(async () => void (postgres = await startPostgres()));
  afterAll(() => postgres.close());

  async function setUp(first?: Content) {
    const [database, dataset] = await Promise.all([postgres.newDatabase(), madeDataset()]);
    const load = async (content?: Content, silenceSeconds?: number) => {
      if (content) await dataset.write(content);
      return loadDataset({ url: database.url, silenceSeconds }, dataset.out, dataset.name);
    };
    const isOutdated = async () => {
      const { name, feed, revision } = await readDataset(dataset.out, dataset.name);
      return (await findOutdated(database, dataset.out, [{ name, feed, revision }]))[0];
    };
    /** Makes each COPY end with this SQL. */
    const afterCopy = (sql: string) =>
      database.query(`
        create function pause() returns trigger language plpgsql as $$ begin ${sql}; return null; end $$;
        create trigger pause after insert on readings execute function pause()`);
    const untilPaused = () =>
      until(
        async () =>
          (
            await database.query(
              "select from pg_stat_activity where wait_event = 'PgSleep' and datname = current_database()",
            )
          ).length,
      );
    if (first) await load(first);
    return { ...database, ...dataset, load, isOutdated, afterCopy, untilPaused };
  }

  describe('values and names', () => {
    const CASES: [DatasetType, string[], (string | null)[]][] = [
      [
        'text',
        ["''", 'null', `'a,"b"' || chr(10) || '\\.' || chr(13)`, "'a' || chr(0)", "'\\N 😀 '"],
        ['', null, 'a,"b"\n\\.\r', 'a\uFFFD', '\\N 😀 '],
      ],
      [
        'number',
        [
          "'5e-324'",
          "'1.7976931348623157e308'",
          "'-0.0'",
          "'0.30000000000000004'",
          "'nan'",
          "'-inf'",
        ],
        ['5e-324', '1.7976931348623157e+308', '-0', '0.30000000000000004', 'NaN', '-Infinity'],
      ],
      ['int64', ["'-9223372036854775808'"], ['-9223372036854775808']],
      ['int128', [`'${'9'.repeat(38)}'`], ['9'.repeat(38)]],
      ['boolean', ['true', 'null'], ['true', null]],
      ['date', ["'2024-02-29'", "'0001-01-01 (BC)'"], ['2024-02-29', '0001-01-01 BC']],
      [
        'datetime',
        [
          "'2024-03-31 02:30:00.000001'",
          "'0001-01-01 (BC)'",
          "'1582-10-10'",
          "'200000-01-01'",
          "'9000-01-01 (BC)'",
        ],
        [
          '2024-03-31 02:30:00.000001+00',
          '0001-01-01 00:00:00+00 BC',
          '1582-10-10 00:00:00+00',
          '200000-01-01 00:00:00+00',
          '-infinity',
        ],
      ],
    ];
    it.each(CASES)('keeps extreme values of the type %s', async (type, values, texts) => {
      const rows = `values ${values.map((value, at) => `(${at}, ${value})`).join()}`;
      const { query } = await setUp({
        columns: [
          ['id', 'int64'],
          ['value', type],
        ],
        rows,
      });
      const found = await query(
        "set timezone = 'UTC'; select value::text from readings order by id",
      );
      expect(found.flat()).toEqual(texts);
    });

    it('gives awkward columns distinct names of at most 63 bytes', async () => {
      const long = 'é'.repeat(40);
      const names = ['select', 'a "b"; --', 'xmin', 'xmin_', 'Xmax', `${long}1`, `${long}2`];
      const { query, load } = await setUp();
      const loadNames = async () => {
        await load({
          columns: names.map((name) => [name, 'int64']),
          rows: `values (${[...names.keys()]})`,
        });
        const [[row]] = await query('select to_json(readings) from readings');
        expect(Object.values(row as object)).toEqual([...names.keys()]);
        return Object.keys(row as object);
      };
      const given = await loadNames();
      expect(given.slice(0, 5)).toEqual(['select', 'a "b"; --', 'xmin_', 'xmin__', 'Xmax']);
      expect(given[5]).toMatch(/^é{26}~[\da-f]{10}$/);
      names.push(given[5]);
      expect((await loadNames()).slice(0, -1)).toEqual(given);
    });

    it('loads a dataset without rows', async () => {
      const { query, isOutdated } = await setUp({ ...numbered(0), froms: [] });
      expect(await query(TOTALS)).toEqual([[0, null]]);
      expect(await isOutdated()).toBe(false);
    });

    it('refuses rows that are wider than a page of the table', async () => {
      const columns = Array.from({ length: 1100 }, (_, at): Content['columns'][0] => [
        `c${at}`,
        'number',
      ]);
      const { load } = await setUp();
      const rows = `values (${[...columns.keys()]})`;
      await expect(load({ columns, rows })).rejects.toMatchObject(lasting(/too wide/));
    });

    it('refuses more columns than a table can have', async () => {
      const columns = Array.from({ length: 1601 }, (_, at): Content['columns'][0] => [
        `c${at}`,
        'boolean',
      ]);
      const { load } = await setUp();
      await expect(load({ columns, rows: '(c0) values (true)' })).rejects.toMatchObject(
        lasting(/1601 columns/),
      );
    });
  });

  describe('a change of rows', () => {
    it('copies only the span that changed, and needs no other part', async () => {
      const { query, load, write, folder } = await setUp(numbered(300));
      await write({ ...numbered(300, 'if(range between 150 and 159, 2, 1)'), span: [150, 159] });
      rmSync(join(folder, 'data/part-0.parquet'));
      expect(await load()).toMatchObject({ rows: 300, copiedRows: 10 });
      expect(await query(TOTALS)).toEqual([[300, 310]]);
      expect(await load()).toMatchObject({ copiedRows: 0 });
    });

    it('copies the whole part after a change that it missed', async () => {
      const { query, load, write } = await setUp(numbered(300));
      await write({ ...numbered(300, 'if(range = 110, 2, 1)'), span: [110, 110] });
      const last = await load({
        ...numbered(300, 'if(range in (110, 190), 2, 1)'),
        span: [190, 190],
      });
      expect(last).toMatchObject({ copiedRows: 100 });
      expect(await query(TOTALS)).toEqual([[300, 302]]);
    });

    it('follows parts that are split or vanish', async () => {
      const { query, load } = await setUp(numbered(300));
      expect(await load({ ...numbered(400), froms: [100, 200, 300] })).toMatchObject({
        copiedRows: 200,
      });
      expect(await load({ ...numbered(200), froms: [100] })).toMatchObject({ copiedRows: 100 });
      expect(await query(TOTALS)).toEqual([[200, 200]]);
    });

    const LONG = `'b' || (select string_agg(md5(range::text), '' order by range) from range(200))`;
    const same = 'x'.repeat(300);
    const FAR = 2 ** 60;
    /** A type, its values in order, where the second part begins, and spans with the indexes of their values. */
    const ORDERS: [DatasetType, string[], Position, [Position, Position, number[]][]][] = [
      [
        'text',
        ['null', "''", "'B'", "'a'", LONG, `'${same}1'`, `'${same}2'`, "'\uFFFD'", "'😀'"],
        `${same}2`,
        [
          ['', '', [0, 1]],
          ['B', 'B', [2]],
          ['a', `${same}1`, [3, 4, 5]],
          [`${same}2`, '\uFFFD', [6, 7]],
        ],
      ],
      [
        'number',
        ['null', "'-0.1'", "'0.3'", "'0.30000000000000004'"],
        0.1 + 0.2,
        [
          [-Number.MAX_VALUE, -0.1, [0, 1]],
          [0.3, 0.3, [2]],
          [0.3, 1e21, [2, 3]],
        ],
      ],
      [
        'int64',
        ['null', '0', ...[-65, -64, 128, 129].map((more) => `${BigInt(FAR) + BigInt(more)}`)],
        FAR,
        [
          [-Number.MAX_VALUE, -Number.MAX_VALUE, [0]],
          [FAR, FAR, [3, 4]],
          [0, FAR - 128, [1, 2]],
        ],
      ],
      [
        'datetime',
        ['null', "'1969-12-31 23:59:59.999999'", "'1970-01-01'", "'9999-12-31 00:00:00.000001'"],
        0,
        [
          [-1, -1, [1]],
          [-Number.MAX_VALUE, 0, [0, 1, 2]],
          [253402214400e6, 253402214400e6, [3]],
        ],
      ],
      [
        'date',
        ["'1970-01-01'", "'1970-01-02'", "'1970-01-03'"],
        86400e6,
        [[86400e6, 86400e6, [1]]],
      ],
      [
        'boolean',
        ['null', 'false', 'true'],
        1,
        [
          [0, 0, [1]],
          [1, 1, [2]],
        ],
      ],
    ];
    it.each(ORDERS)('finds rows by a position of the type %s', async (type, keys, from, spans) => {
      const values = keys.map(() => 0);
      const content = (): Content => ({
        columns: [
          ['key', type],
          ['id', 'int64'],
          ['value', 'int64'],
        ],
        rows: `values ${keys.map((key, at) => `(${key}, ${at}, ${values[at]})`).join()}`,
        froms: [from],
      });
      const { query, load } = await setUp(content());
      for (const [low, high, changed] of spans) {
        for (const at of changed) values[at]++;
        expect(await load({ ...content(), span: [low, high] })).toMatchObject({
          copiedRows: changed.length,
        });
        expect((await query('select value::int from readings order by id')).flat()).toEqual(values);
      }
    });

    it('replaces all rows where a NUL has moved one out of its range', async () => {
      const content = (value: number): Content => ({
        columns: [
          ['key', 'text'],
          ['value', 'int64'],
        ],
        rows: `values ('a' || chr(0), ${value}), ('ab', 0), ('b' || chr(0), 0), ('bb', 0)`,
        froms: ['ab'],
      });
      const { query, load } = await setUp(content(1));
      expect(await load(content(2))).toMatchObject({ copiedRows: 4 });
      expect(await query(TOTALS)).toEqual([[4, 2]]);
    });

    it.each<[DatasetType, string, Position]>([
      ['text', "'k' || lpad(range::text, 6, '0')", 'k000005'],
      ['datetime', 'to_timestamp(range)', 5e6],
    ])('deletes through an index on a column of the type %s', async (type, key, position) => {
      const content = (value: string): Content => ({
        columns: [
          ['key', type],
          ['value', 'int64'],
        ],
        rows: `select ${key}, ${value} from range(50000)`,
      });
      const { query, load } = await setUp(content('1'));
      await load({ ...content('if(range = 5, 2, 1)'), span: [position, position] });
      await until(
        async () => (await query('select from pg_stat_user_indexes where idx_scan > 0')).length,
        20,
      );
    });
  });

  describe('a change of columns', () => {
    const WIDER: Content = {
      columns: [
        ['id', 'text'],
        ['level', 'number', 'value'],
        ['note', 'text'],
      ],
      rows: "values ('a', 1.5, 'new')",
    };

    it("keeps users' grants, indexes and columns", async () => {
      const { query, load } = await setUp({
        columns: [...COLUMNS, ['gone', 'text']],
        rows: "values (1, 2, '')",
      });
      await query(`grant select on readings to public; create index mine on readings (value);
        alter table readings add remark text default 'mine'`);
      await load(WIDER);
      expect(await query('select to_json(readings) from readings')).toEqual([
        [{ id: 'a', level: 1.5, note: 'new', remark: 'mine' }],
      ]);
      expect(
        await query(
          "select pg_get_indexdef('mine'::regclass), has_table_privilege('public', 'readings', 'select')",
        ),
      ).toEqual([[expect.stringContaining('(level)'), true]]);
      expect(await query("select from pg_indexes where tablename = 'readings'")).toHaveLength(2);
    });

    it('keeps a view through a new name, and names one that blocks a new type', async () => {
      const { query, load } = await setUp(numbered(3));
      await query('create view panel as select sum(value)::int from readings');
      await load({
        columns: [
          ['id', 'int64'],
          ['level', 'int64', 'value'],
          ['note', 'text'],
        ],
        rows: "values (1, 7, '')",
      });
      await expect(load(WIDER)).rejects.toMatchObject(lasting(/view panel.*Drop what depends/));
      expect(await query('table panel')).toEqual([[7]]);
      await query('drop view panel');
      expect(await load()).toMatchObject({ rows: 1 });
    });

    it("leaves a user's column of the same name alone", async () => {
      const { query, load } = await setUp(numbered(3));
      await query('alter table readings add note int');
      await expect(load(WIDER)).rejects.toMatchObject(lasting(/"note".*did not make/));
    });

    it('gives up on a table that a reader holds, so that other readers go on', async () => {
      const { query, load, untilPaused } = await setUp(numbered(3));
      const reading = query('select pg_sleep(600) from readings').catch(() => undefined);
      await untilPaused();
      await expect(load(WIDER)).rejects.toMatchObject({
        name: 'Error',
        message: expect.stringMatching(/holding/),
      });
      await query(
        "select pg_cancel_backend(pid) from pg_stat_activity where wait_event = 'PgSleep'",
      );
      await reading;
      expect(await load()).toMatchObject({ rows: 1 });
    });
  });

  describe('what others do to the database', () => {
    it.each([
      'drop table readings',
      'truncate readings',
      'delete from readings where id = 7',
      'alter table readings drop value',
      'alter table readings alter value type text',
      'alter table readings rename to kept',
    ])('loads again after: %s', async (sql) => {
      const { query, load, isOutdated } = await setUp(numbered(300));
      expect(await isOutdated()).toBe(false);
      await query(sql);
      expect(await isOutdated()).toBe(true);
      await load();
      expect(await query(TOTALS)).toEqual([[300, 300]]);
    });

    it('replaces all rows of a large table if some are missing where it changes', async () => {
      const { query, load } = await setUp(numbered(101_000));
      await query('delete from readings where id = 7');
      await load({ ...numbered(101_000, 'if(range = 7, 2, 1)'), span: [7, 7] });
      expect(await query(TOTALS)).toEqual([[101_000, 101_001]]);
    });

    it('catches up on a table that was restored from a dump', async () => {
      const { query, load, run } = await setUp(numbered(250));
      const dump = join(temporaryFolder(), 'dump.sql');
      await run('pg_dump', '--clean', '--table=readings', `--file=${dump}`);
      await load(numbered(300));
      await run('psql', `--file=${dump}`);
      expect(await load()).toMatchObject({ copiedRows: 100 });
      expect(await query(TOTALS)).toEqual([[300, 300]]);
    });

    it.each(['table', 'view'])('never touches a %s that took the name', async (kind) => {
      const { query, load } = await setUp(numbered(3));
      await query(`drop table readings; create ${kind} readings as select 1 as id, 5 as value`);
      await expect(load()).rejects.toMatchObject(lasting(/not made by csvmill/));
      expect(await query(TOTALS)).toEqual([[1, 5]]);
    });

    it("never touches another feed's table, nor another service's until it is handed over", async () => {
      const { query, load, url } = await setUp(numbered(3));
      await expect(load({ ...numbered(4), feed: 'other' })).rejects.toMatchObject(
        lasting(/the feed readings-/),
      );
      const other = await madeDataset();
      await other.write(numbered(5));
      const refusal = await loadDataset({ url }, other.out, other.name).catch((error) => error);
      expect(refusal).toMatchObject(lasting(/other results/));
      expect(await query(TOTALS)).toEqual([[3, 3]]);
      await query(refusal.message.split('with: ')[1]);
      await loadDataset({ url }, other.out, other.name);
      expect(await query(TOTALS)).toEqual([[5, 5]]);
    });

    it('uses the schema that the URL names', async () => {
      const { query, write, url, out, name } = await setUp();
      await Promise.all([query('create schema feeds'), write(numbered(3))]);
      await loadDataset({ url: `${url}?options=-csearch_path%3Dfeeds` }, out, name);
      expect(await query('table feeds.readings')).toHaveLength(3);
    });

    it("rolls back, and quotes no cell, when a user's constraint refuses a row", async () => {
      const { query, load } = await setUp(numbered(3));
      await query('alter table readings add check (value < 10)');
      const error = await load(numbered(200_000, '987654')).catch((error) => error);
      expect(error).toMatchObject(lasting(/Drop that constraint/));
      expect(error.message).not.toContain('987654');
      expect(await query(TOTALS)).toEqual([[3, 3]]);
    });
  });

  describe('failures', () => {
    it('lets no load of an older snapshot replace a newer one', async () => {
      const { query, load, write, out, url, name } = await setUp(numbered(300));
      await write(numbered(300, '2'));
      // The slow loader has fetched all of its parts when the dataset changes and is loaded.
      let stats = 0;
      const slow = Object.assign(Object.create(out), {
        async stat(key: string) {
          if (key.endsWith('.parquet') && ++stats === 3) await load(numbered(300, '3'));
          return out.stat(key);
        },
      });
      expect(await loadDataset({ url }, slow, name)).toMatchObject({ copiedRows: 0 });
      expect(await query(TOTALS)).toEqual([[300, 900]]);
    });

    it('loads once when several loaders start together', async () => {
      const { query, load, write } = await setUp();
      await write(numbered(300));
      const loads = await Promise.all([load(), load(), load()]);
      expect(loads.map((one) => one?.copiedRows).sort()).toEqual([0, 0, 300]);
      expect(await query(TOTALS)).toEqual([[300, 300]]);
    });

    it('keeps the old rows when the server is killed in the midst of a COPY', async () => {
      const { query, load, write } = await setUp(numbered(300));
      await write(numbered(1_000_000, '2'));
      const failure = load().catch((error) => error);
      await until(
        async () =>
          (await query('select from pg_stat_progress_copy where tuples_processed > 1000')).length,
      );
      expect(await query(TOTALS)).toEqual([[300, 300]]);
      await postgres.crash();
      expect(await failure).toMatchObject({ name: 'Error' });
      await expect(load()).rejects.toMatchObject({
        name: 'Error',
        message: expect.stringContaining('ECONNREFUSED'),
      });
      await postgres.start();
      expect(await query(TOTALS)).toEqual([[300, 300]]);
      await load();
      expect(await query(TOTALS)).toEqual([[1_000_000, 2_000_000]]);
    });

    it('waits for a server that is silent because it is at work', async () => {
      const { load, afterCopy } = await setUp(numbered(3));
      await afterCopy('perform pg_sleep(5)');
      expect(await load(numbered(4), 2)).toMatchObject({ rows: 4 });
    });

    it('gives up on a frozen server, in a load and before one', async () => {
      const { load, afterCopy, untilPaused } = await setUp(numbered(3));
      await afterCopy('perform pg_sleep(5)');
      const failure = load(numbered(4), 2).catch((error) => error);
      await untilPaused();
      postgres.signal('SIGSTOP');
      const errors = [await failure, await load(undefined, 1).catch((error) => error)];
      postgres.signal('SIGCONT');
      for (const error of errors) {
        expect(error).toMatchObject({
          name: 'Error',
          message: expect.stringContaining('no answer'),
        });
      }
    });

    it('tells what waiting will not cure, and never the password', async () => {
      const { url, out, name, write, afterCopy, asAdmin } = await setUp(numbered(3));
      await Promise.all([write(numbered(4)), afterCopy("raise 'no SECRET/p@ss'")]);
      const latin = await postgres.newDatabase("encoding 'LATIN1'");
      const bare = url.replace(/:SECRET[^@]*/, '');
      const expectRefusal = async (url: string, message: RegExp) => {
        const error = await loadDataset({ url }, out, name).catch((error) => error);
        expect(error).toMatchObject(lasting(message));
        expect(`${error.stack} ${error.cause}`).not.toContain('SECRET');
      };
      await expectRefusal(url, /no \*\*\*/);
      await expectRefusal(`${bare}?password=SECRET%2Fp%40ss`, /no \*\*\*/);
      await expectRefusal(url.replace('SECRET', 'SECRETS'), /authentication failed/);
      await expectRefusal(`${url}x`, /does not exist/);
      await expectRefusal(`${url}?sslmode=verify-full`, /SSL/);
      await expectRefusal(latin.url, /LATIN1/);
      await asAdmin('drop table readings; alter schema public owner to admin');
      await expectRefusal(url, /needs the right/);
    });
  });
});
