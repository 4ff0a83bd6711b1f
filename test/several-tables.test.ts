import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { csvmill } from './support/command.js';
import { contentsOf, temporaryFolder } from './support/folder.js';
import { expectSameAsRun, testService } from './support/service-test.js';
import { until } from './support/service.js';

const lines = (count: number, row: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => `${row(at + 1)}\n`).join('');
const readings = (rows = 30) =>
  `well,absorbance,temperature\n${lines(rows, (n) => `A${n},0.${n},25.${n}`)}`;
const standards = (scale = 1) =>
  `concentration,signal\n${lines(40, (n) => `${n},${(((n * 17) % 23) + 1.5) * scale}`)}`;
const BLANKS = 'blank,low,high,drift\nB1,1,2,3\nB2,4,oops,6\nB3,7,8,9\n';
const plate = (scale = 1) => `Readings\n${readings(60)}\nStandards\n${standards(scale)}\n${BLANKS}`;

const profileOf = (folder: string) =>
  JSON.parse(readFileSync(join(folder, 'profile.json'), 'utf8'));
const sizesOf = ({ tables = [] }) =>
  tables.map(({ name, rows, columns }) => `${name} ${rows}x${columns}`);

async function run(text: string, args: string[] = []) {
  const cwd = temporaryFolder({ 'a.csv': text });
  const ended = await csvmill(['run', 'a.csv', '--no-fsync', ...args], { cwd });
  return { ...ended, cwd, results: join(cwd, 'a.csv.results') };
}

describe('blocks of a text file', () => {
  const small = 'site,depth\n1,2.5\n2,3.5\n3,4.5\n';
  const words = 'code,meaning,owner\nA,air,Ann\nB,bog,Bo\nC,clay,Cy\n';
  const wells = `,1,2,3,4\n${lines(8, (n) => `${'-ABCDEFGH'[n]},0.${n},0.7,0.${9 - n},0.2`)}`;
  const years = (first: number) =>
    `land,${first},${first + 1}\n${lines(4, (n) => `land ${'-abcd'[n]},${n}.5,${9 - n}`)}`;
  const cases: Record<string, [string, string[]]> = {
    'three, one untitled': [plate(), ['Readings 60x3', 'Standards 40x2', 'table 3 3x4']],
    'one above the main': [
      `Sites\n${small}\nReadings\n${readings()}`,
      ['Sites 3x2', 'Readings 30x3'],
    ],
    'above and below': [
      `${small}\n${readings()}\n${BLANKS}`,
      ['table 1 3x2', 'table 2 30x3', 'table 3 3x4'],
    ],
    'a title under a long block': [
      `Sites\n${small}\n${plate()}`,
      ['Sites 3x2', 'Readings 60x3', 'Standards 40x2', 'table 4 3x4'],
    ],
    'same width': [
      `${readings()}\nx,y,z\n${lines(5, (n) => `${n},${n},${n}`)}`,
      ['table 1 30x3', 'table 2 5x3'],
    ],
    'words only': [`${readings()}\nKey\n${words}`, ['table 1 30x3', 'Key 3x3']],
    'equal titles': [`Run\n${readings()}\nRun\n${small}`, ['Run 30x3', 'Run (2) 3x2']],
    'padded, as from a sheet': [
      `Readings,,\n${readings()},,\nSites,,\n${small.replaceAll('\n', ',\n')}`,
      ['Readings 30x3', 'Sites 3x2'],
    ],
    'long, with another after it': [
      `${readings(900)}\nLong\nt,v\n${lines(2500, (n) => `${n},${n % 7}`)}\n${BLANKS}`,
      ['table 1 900x3', 'Long 2500x2', 'table 3 3x4'],
    ],
    'one header under several titles': [
      `North\n${readings()}\nHarbour\n${readings(20)}\nWeir\n${readings(10)}`,
      ['North 30x3', 'Harbour 20x3', 'Weir 10x3'],
    ],
    'numbered wells': [`Absorbance\n${wells}\nBlank\n${wells}`, ['Absorbance 8x5', 'Blank 8x5']],
    'other years': [`Births\n${years(2020)}\nDeaths\n${years(2017)}`, ['Births 4x3', 'Deaths 4x3']],
    'numbered titles': [`Run 1\n${readings()}\nRun 2\n${readings()}`, []],
    'a next page': [`Wells\n${readings()}\nPage 2\n${readings()}\n(continued)\n${readings()}`, []],
    'a stated delimiter': [`sep=,\nSites\n${readings()}\nKey\n${words}`, ['Sites 30x3', 'Key 3x3']],
    notes: [`${readings()}\nSource: the lab, Oslo\nValues are raw, not corrected\n`, []],
    'a repeated header': [`${readings()}\n${readings()}`, []],
    'settings above': [`Instrument,Specord\nGain,4\nSlit,2\nAverages,10\n\n${readings()}`, []],
    'settings below': [`${readings()}\nOperator,Jane\nGain,4\nMode,fast\n`, []],
  };
  it('are tables, while notes, repeated headers and settings are not', async () => {
    const files = Object.entries(cases).map(([name, [text]]) => [`${name}.csv`, text]);
    const cwd = temporaryFolder(Object.fromEntries(files));
    const { stdout } = await csvmill(['inspect', '--json', '.'], { cwd });
    const found = JSON.parse(stdout).map((each) => [each.source.name.slice(0, -4), sizesOf(each)]);
    expect(Object.fromEntries(found)).toEqual(
      Object.fromEntries(Object.entries(cases).map(([name, [, sizes]]) => [name, sizes])),
    );
  });

  it('get complete, linked results with the line numbers of the file', async () => {
    const { results, stdout } = await run(plate().replace('B2,4,oops,6', 'B2,4,5,6,7,8'));
    expect(stdout).toContain('tables/Standards');
    const files = contentsOf(results);
    expect(files[join('tables', 'table_3', 'issues.csv')]).toMatch(/^109,,rejected/m);
    expect(files['report.html']).toContain('href="tables/Standards/report.html"');
    expect(files[join('tables', 'Standards', 'report.html')]).toContain('href="../../report.html"');
    expect(profileOf(join(results, 'tables/Standards')).columns[0].stats.mean).toBe(20.5);
  });

  it.each([[[]], [['--part-bytes', '200']]])(
    'are named in the issues and warnings of the tables beside them %j',
    async (args) => {
      const { results } = await run(`Sites\n${small}\n${plate()}\nSource: the lab\n`, args);
      const issues = readFileSync(join(results, 'issues.csv'), 'utf8');
      const linesOf = (name: string) =>
        [
          ...issues.matchAll(
            new RegExp(`^(\\d+),,"skipped: read as the table ""${name}"{3},`, 'gm'),
          ),
        ].map(([, line]) => Number(line));
      expect(profileOf(results).metadata).toEqual([{ key: 'Source', value: 'the lab', line: 118 }]);
      expect(linesOf('Sites')).toEqual([2, 3, 4, 5]);
      expect(linesOf('Standards')).toEqual(Array.from({ length: 41 }, (_, at) => 71 + at));
      expect(linesOf('table 4')).toEqual([113, 114, 115, 116]);
      expect(profileOf(results).warnings).toContainEqual({
        code: 'footer-skipped',
        message: expect.stringContaining('lines 71 to 111 were read as the table "Standards", and'),
      });
    },
  );

  it('get safe folders whatever their titles, and show no title under --redact', async () => {
    const text = `${readings()}\n../../Secret <b>\n${standards()}\nNUL\n${BLANKS}`;
    const folders = profileOf((await run(text)).results).tables.map(({ folder }) => folder);
    expect(folders).toEqual(['.', 'tables/Secret_b', 'tables/NUL_']);
    const { results, stdout } = await run(text, ['--redact', '--outputs', 'report']);
    const shown = Object.entries(contentsOf(results)).filter(([name]) =>
      /\.(json|html)$/.test(name),
    );
    expect(shown).toHaveLength(9);
    expect(shown.join() + stdout).not.toContain('Secret');
  });

  it('can be read alone, and an unknown name lists the known ones', async () => {
    const { results } = await run(plate(), ['--table', 'Standards']);
    expect(sizesOf(profileOf(results))).toEqual(['Standards 40x2']);
    expect(existsSync(join(results, 'tables'))).toBe(false);
    const { stderr } = await run(plate(), ['--table', 'Nope']);
    expect(stderr).toMatch(/unknown-table.*"Readings", "Standards", "table 3"/);
  });

  it('are passed over with a warning if they are too many', async () => {
    const limited = profileOf((await run(plate(), ['--max-tables', '2'])).results);
    expect(limited.passedOver).toMatchObject([{ code: 'too-many-tables' }]);
    expect(limited.warnings[0].code).toBe('tables-not-read');
  });

  it('are reached or named by read, compare, validate and --combine', async () => {
    const schema = JSON.stringify({
      fields: ['well', 'absorbance', 'temperature'].map((name) => ({ name })),
    });
    const cwd = temporaryFolder({ 'a.csv': plate(), 'b.csv': plate(50), 's.json': schema });
    const command = (line: string) => csvmill(line.split(' '), { cwd });
    expect((await command('read a.csv')).stderr).toContain('[Standards]: not printed');
    await command('read a.csv --out out');
    expect(readFileSync(join(cwd, 'out/a.csv.tables/Standards.csv'), 'utf8')).toMatch(
      /^concentration,signal/,
    );
    expect((await command('compare a.csv b.csv')).stdout).toMatch(
      /\[Standards\].*drift in 1 column/,
    );
    expect((await command('validate a.csv --schema s.json')).stdout).toContain(
      '"Standards" was not checked',
    );
    expect((await command('inspect --combine a.csv b.csv')).stdout).toContain(
      'Only the main table',
    );
  });

  it('get the same results from the workers as from `run`, and drift of their own', async () => {
    const service = await testService();
    service.drop('plate.csv', plate());
    service.work(['--part-bytes', '400']);
    service.watch(['--extensions', 'csv']);
    service.drop('kept-out.tsv', plate());
    const { sha256 } = await service.reach('plate.csv', 'done');
    expect(await service.status('kept-out.tsv')).toBeFalsy();
    await expectSameAsRun(service, ['plate.csv']);
    service.drop('plate.csv', plate(50));
    const { summary } = await until(async () => {
      const status = await service.status('plate.csv');
      return status?.state === 'done' && status.sha256 !== sha256 ? status : undefined;
    });
    expect(summary?.drift?.drifted).toEqual(['Standards: signal']);
  });
});
