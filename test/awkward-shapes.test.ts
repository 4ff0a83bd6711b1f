// Shapes of input whose work once grew faster than the file. These tests count the work or check the
// results. A pattern that backtracks would keep them from ending at all.
import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DuckDBInstance } from '@duckdb/node-api';
import { checkSettings, settingsFor } from '@csvmill/settings';
import { describe, expect, it } from 'vitest';
import { analyseFile } from '../libs/pipeline/src/run/local/analyse-file.js';
import { ThreadPool } from '../libs/pipeline/src/run/threads/thread-pool.js';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';
import { readByFormat } from './support/formats.js';
import { read } from './support/reading.js';
import { expectSameAsRun, testService } from './support/service-test.js';

const lines = (count: number, row: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => `${row(at)}\n`).join('');
const numbers = (width: number, row: number) =>
  Array.from({ length: width }, (_, column) => ((row * 7919 + column * 31) % 9973) / 8).join();
const table = (prefix: string, width: number, rows: number) =>
  `${Array.from({ length: width }, (_, at) => prefix + at).join()}\n${lines(rows, (row) => numbers(width, row))}`;

describe('long tables below one another', () => {
  const ROWS = 5000;
  const TITLES = ['North', 'Harbour', 'Weir', 'Mill'];
  const blocks = TITLES.map((title, at) => `${title}\n${table(title, 3 + (at % 2), ROWS)}`);
  const text = `${blocks.join('\n')}\nSource: the lab\n`;
  const LINES = TITLES.length * (ROWS + 3) + 1;

  it.each([[[]], [['--part-bytes', '30000']]])(
    'list the next one in a single entry, and keep the line numbers of the file %j',
    async (args) => {
      const cwd = temporaryFolder({ 'a.csv': text });
      await csvmill(['run', 'a.csv', '--no-fsync', ...args], { cwd });
      TITLES.forEach((title, at) => {
        const folder = join(cwd, 'a.csv.results', at > 0 ? `tables/${title}` : '.');
        const profile = JSON.parse(readFileSync(join(folder, 'profile.json'), 'utf8'));
        const [top, next] = [at * (ROWS + 3) + 1, (at + 1) * (ROWS + 3) + 1];
        expect(profile).toMatchObject({
          ...{ table: title, rows: ROWS, rejectedRows: 0, records: LINES - top + 1 },
          metadata: [{ key: 'Source', value: 'the lab', line: LINES }],
        });
        const rest = `${(LINES - next + 1).toLocaleString('en')} lines from here on`;
        expect(readFileSync(join(folder, 'issues.csv'), 'utf8').split('\n').slice(1, -1)).toEqual([
          `${top},,skipped: above the table,${title}`,
          `${next - 1},,skipped: blank line,`,
          at < TITLES.length - 1
            ? `${next},,"skipped: ${rest}, where the next table begins",`
            : `${next},,skipped: below the table,Source: the lab`,
        ]);
      });
    },
  );

  it('keep their line numbers when a byte-order mark stands before a small one above', async () => {
    const cwd = temporaryFolder({ 'a.csv': `\uFEFF${table('top', 2, 5)}\n${blocks[0]}` });
    const { dialect, otherTables } = JSON.parse(
      (await csvmill(['inspect', '--json', 'a.csv'], { cwd })).stdout,
    );
    expect([dialect.skipLines, otherTables[0].dialect.skipLines]).toEqual([8, 0]);
  });

  it.each(['\r', '\r\n', '\r\r\n'])(
    'give a note its line when lines end in %j and the last is blank',
    async (end) => {
      const { table: first } = await read(`${text}\n`.replaceAll('\n', end));
      expect(first.metadata).toEqual([{ key: 'Source', value: 'the lab', line: LINES }]);
    },
  );

  it('are each cut into parts of their own, and read once', async () => {
    const { tasks } = await read(text, { partBytes: 60_000 });
    const parts = tasks.filter((id) => id.includes('clean-'));
    expect(parts.length).toBeLessThanOrEqual(text.length / 60_000 + TITLES.length);
  });

  it('of one width end where reading finds the next, also in a copy of the text', async () => {
    const alike = TITLES.map((title) => `${title}\n${table(title, 3, ROWS)}`).join('\n');
    const { table: first, issues } = await read(gzipSync(alike), { partBytes: 60_000 });
    expect([first.rows, first.records, issues.length]).toEqual([ROWS, LINES - 2, 3]);
  });

  it('are each read with quotes of their own, however late these come', async () => {
    const late = lines(20, (n) => `${n},'one, two'`);
    const quoted = `Quoted\nid,note\n${lines(120_000, (n) => `${n},plain words`)}${late}`;
    const cwd = temporaryFolder({
      'a.csv': [table('a', 3, 100_000), quoted, blocks[1]].join('\n'),
    });
    const { otherTables } = JSON.parse(
      (await csvmill(['inspect', '--json', 'a.csv'], { cwd })).stdout,
    );
    expect(otherTables[0]).toMatchObject({ rows: 120_020, dialect: { quote: "'" } });
  });

  it('get the same results from the workers as from `run`', async () => {
    const service = await testService();
    service.drop('a.csv', text);
    service.work(['--part-bytes', '50000']);
    service.watch();
    await service.reach('a.csv', 'done');
    await expectSameAsRun(service, ['a.csv']);
  });
});

it('reads a table beside another through quoted, short and commented lines', async () => {
  const left = (n: number) => `${n},${n === 30 ? '"a ""b"",\nc"' : 'x'}`;
  const right = (n: number) => (n === 40 ? '# pause,,' : `${n},"${n}.5","say ""${n}"""`);
  const rows = lines(500, (n) => (n < 490 ? `${left(n)},,${right(n)}` : left(n)));
  const found = await read(`t,note,,t,v,text\n${rows}`);
  const expected = Array.from({ length: 490 }, (_, n) => [n, n + 0.5, `say "${n}"`]);
  expect(found.rows).toEqual(expected.toSpliced(40, 1));
});

const LONG = 1_000_000;
const ROWS = lines(30, (row) => numbers(3, row));
const LONG_TEXTS = {
  'a name of words': `a,${'ab c '.repeat(LONG / 5)},c\n${ROWS}`,
  'a name of blanks': `a,b${' '.repeat(LONG)}b,c\n${ROWS}`,
  'a title of blanks': `a${' '.repeat(LONG)}b\n\na,b,c\n${ROWS}`,
  'a title of dashes': `a${'-'.repeat(LONG)}b\n\n\n\na,b,c\n${ROWS}`,
  'a cell of digits and points': `n,note,v\n${lines(30, (n) => `${n},${n === 2 ? '1.'.repeat(LONG / 2) : 'ok'},1`)}`,
};
it.each(Object.entries(LONG_TEXTS))('analyses a file with %s a megabyte long', async (_, text) => {
  const cwd = temporaryFolder({ 'a.csv': text });
  await csvmill(['run', 'a.csv', '--no-fsync'], { cwd });
  const profile = JSON.parse(readFileSync(join(cwd, 'a.csv.results/profile.json'), 'utf8'));
  expect([profile.rows, profile.columns.length]).toEqual([30, 3]);
});

describe('one large row group of Parquet', () => {
  const COLUMNS = `range as n, range % 7 as few, 'site ' || (range % 5) as site, md5(range::text) as code,
    case when range % 3 > 0 then range / 8 end as gaps, (range / 4)::decimal(30, 2) as exact,
    range % 2 = 0 as even, [range] as list, timestamp '2024-01-01' + to_seconds(range) as "at"`;
  async function parquetFile(groupRows: number): Promise<string> {
    const path = join(temporaryFolder(), 'a.parquet');
    const connection = await (await DuckDBInstance.create()).connect();
    await connection.run(
      `copy (select ${COLUMNS} from range(30000)) to '${path}' (row_group_size ${groupRows})`,
    );
    connection.closeSync();
    return path;
  }

  it('gives the same text as small groups do', async () => {
    const [large, small] = [await parquetFile(100_000), await parquetFile(2048)];
    expect(statSync(large).size).not.toBe(statSync(small).size);
    const { texts } = await readByFormat(readFileSync(large));
    expect(texts.data.split('\n')).toHaveLength(30_002);
    expect(texts).toEqual((await readByFormat(readFileSync(small))).texts);
  });

  it('is refused if the type of a page is damaged', async () => {
    const bytes = readFileSync(await parquetFile(100_000));
    // The first field of the first page's header.
    bytes['PAR1'.length + 1] = 0x10;
    await expect(readByFormat(bytes)).rejects.toMatchObject({ code: 'unsupported-parquet' });
  });

  it('counts for the progress of a run, which never goes back', async () => {
    const input = await parquetFile(100_000);
    const shown: { stage: string; done: number }[] = [];
    await analyseFile({
      ...{ input, destination: `${input}.results`, threads: new ThreadPool(1), fsync: false },
      settings: settingsFor(checkSettings({}), 'a.parquet'),
      onProgress: (progress) => shown.push(progress),
    });
    const done = shown.map((each) => each.done);
    expect(shown.findLast(({ stage }) => stage === 'detect')?.done).toBeGreaterThanOrEqual(0.5);
    expect(done).toEqual(done.toSorted((a, b) => a - b));
  });
});
