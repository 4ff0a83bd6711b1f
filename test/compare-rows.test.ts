import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SettingsInput } from '@csvmill/settings';
import { describe, expect, it } from 'vitest';
import { compareFiles } from '../apps/cli/src/local/compare-files.js';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';
import { randomSource } from './support/random.js';

const table = (header: string, rows: number, row: (at: number) => unknown[]) =>
  `${[header, ...Array.from({ length: rows }, (_, at) => row(at).join())].join('\n')}\n`;
const hour = (at: number) => new Date(Date.UTC(2025, 2, 3, at)).toISOString();
const name = (at: number) => `Zq${String.fromCharCode(97 + (at % 26), 97 + at / 26)}`;

function compare(old: string, now: string, options: SettingsInput = {}) {
  const folder = temporaryFolder({ 'a.csv': old, 'b.csv': now });
  return compareFiles(join(folder, 'a.csv'), join(folder, 'b.csv'), { jobs: 1, ...options });
}

const OLD = 'code,town,mass (g)\nA1,Zqbath,1100\nA2,Zqyork,70\nA3,Zqhull,5\nA4,Zqely,9\n';
const NEW = 'Code,town,mass (kg)\nA4,Zqely,\nA1,Zqbath,1.1\nA2,Zqyork,0.08\nA5,Zqrye,2\n';

describe('rows by key', () => {
  it('are added, removed or changed, whatever the order, the spelling and the unit', async () => {
    const mass = { column: 'mass (kg)' };
    expect((await compare(OLD, NEW)).rows).toEqual({
      key: ['Code'],
      ...{ added: 1, removed: 1, changed: 2, unchanged: 1, repeated: { old: 0, new: 0 } },
      columns: [{ ...mass, changed: 2 }],
      notCompared: [],
      examples: {
        added: [{ key: ['A5'], line: 5 }],
        removed: [{ key: ['A3'], line: 4 }],
        changed: [
          { key: ['A4'], ...mass, old: 0.009, new: null, oldLine: 5, newLine: 2 },
          { key: ['A2'], ...mass, old: 0.07, new: 0.08, oldLine: 3, newLine: 4 },
        ],
      },
    });
  });

  it('are printed alike for files and results, and without cells under --redact', async () => {
    const cwd = temporaryFolder({ 'a.csv': OLD, 'b.csv': NEW });
    const printed = async (line: string) => (await csvmill(line.split(' '), { cwd })).stdout;
    const text = await printed('compare a.csv b.csv --key town');
    expect(text).toContain('; 2 rows changed, 1 added, 1 removed\n');
    expect(text).toMatch(/changed +3 +4 +Zqyork +mass \(kg\) +0\.07 +0\.08\n/);
    await printed('run a.csv b.csv');
    const ofResults = await printed('compare a.csv.results b.csv.results --key town');
    expect(ofResults.replaceAll('.results', '')).toBe(text);
    const redacted = await printed('compare a.csv b.csv --key town --redact');
    expect(redacted).toMatch(/changed +3 +4 +mass \(kg\)\n/);
    expect(redacted + (await printed('compare a.csv b.csv --redact --json'))).not.toMatch(
      /Zq|A\d|0\.0[78]/,
    );
  });

  it('follow the axis and the series of a long table', async () => {
    const day = (from: number, revised: number) =>
      table('time,sensor,value', 48, (at) => {
        const row = 2 * from + at;
        return [hour(row >> 1), name(row % 2), row === revised ? 0.5 : Math.sin(row).toFixed(3)];
      });
    const { rows } = await compare(day(0, -1), day(20, 43));
    expect(rows).toMatchObject({ key: ['time', 'sensor'], added: 40, removed: 40, unchanged: 7 });
    expect(rows?.examples.changed).toMatchObject([{ key: ['2025-03-03T21:00:00Z', 'Zqba'] }]);
  });

  it('are not matched by row numbers that start again', async () => {
    const ranking = (first: number) =>
      table('rank,coin,price', 30, (at) => [
        at + 1,
        `The ${name(at + first)}`,
        900.5 - 7 * (at + first),
      ]);
    const { rows } = await compare(ranking(0), ranking(1));
    expect(rows).toMatchObject({ key: ['coin'], added: 1, removed: 1 });
    expect(rows?.columns).toEqual([{ column: 'rank', changed: 29 }]);
  });

  it('lose no row whose key repeats or is missing, and pair equal ones first', async () => {
    const old = 'k,v\n7,1\n7,2\n7,3\n,4\n8,5\n';
    const { rows } = await compare(old, 'k,v\n7,3\n7,9\n,4\n8,5\n8,5\n', { key: ['k'] });
    expect(rows).toMatchObject({ added: 1, removed: 1, changed: 1, unchanged: 3 });
    expect(rows?.repeated).toEqual({ old: 2, new: 2 });
  });

  it('keep long integers exact, and leave out columns that cannot or need not be compared', async () => {
    const { rows } = await compare(
      'id,n,cost ($),note\n1,9007199254740993,5,a\n2,1,6,b\n',
      'id,n,cost (€),note\n1,9007199254740992,7,c\nx2,1,8,d\ny,1,9,e\n',
      { key: ['id'], driftIgnore: ['note'] },
    );
    expect(rows?.examples.changed).toMatchObject([{ column: 'n', old: '9007199254740993' }]);
    expect(rows?.notCompared.map(({ column }) => column)).toEqual(['cost (€)', 'note']);
  });

  it('are compared in each table of a file', async () => {
    const both = (level: number) =>
      `${table('well,absorbance,temperature', 24, (at) => [name(at), at / 7, 20.5])}\nStandards\n${table('standard,signal', 8, (at) => [name(at), at === 2 ? level : at + 0.5])}`;
    const { rows, otherTables } = await compare(both(1.25), both(1.75));
    expect([rows?.changed, otherTables?.[0].rows?.changed]).toEqual([0, 1]);
  });

  it('say why they were not compared', async () => {
    const draws = table('x,y', 40, (at) => [Math.sin(at), Math.cos(3 * at)]);
    expect((await compare(draws, draws)).rowsNotCompared).toContain('--key');
    expect((await compare(OLD, NEW, { key: ['sku'] })).rowsNotCompared).toContain('"sku"');
    expect((await compare(OLD, 'code,town\n')).rowsNotCompared).toContain('none');
  });

  it('are left out where DuckDB cannot be loaded, and the columns are still compared', async () => {
    const cwd = temporaryFolder({ 'a.csv': OLD, 'b.csv': NEW });
    const preload = join(cwd, 'no-addons.cjs');
    writeFileSync(preload, "process.dlopen = () => { throw new Error('no such binary'); };");
    const env = { NODE_OPTIONS: `--require=${preload}` };
    const { code, stdout } = await csvmill(['compare', 'a.csv', 'b.csv'], { cwd, env });
    expect(code).toBe(0);
    expect(stdout).toMatch(/mass \(kg\) +unit[^]*Rows not compared: .*DuckDB.*no such binary/);
  });
});

describe('values against the wrong keys', () => {
  /** Regions of very different sizes that grow unevenly. `source` says whose values a row gets. */
  function regions(day: number, source = (at: number) => at) {
    const { normal } = randomSource(day);
    return table('date,region,cases,tests,beds,calls', 21, (at) => {
      const size = 3 * 1.4 ** ((8 * source(at)) % 21) * 1.2 ** day;
      const values = [1, 9, 0.7, 3].map((share) => size * share * Math.exp(0.15 * normal()));
      return [hour(24 * day), name(at), ...values.map(Math.round)];
    });
  }
  const misplaced = async (old: string, now: string) =>
    (await compare(old, now)).changes.filter(({ kind }) => kind === 'misplaced').length;

  it('fail --fail-on-drift, which the next day of the same regions does not', async () => {
    const shifted = regions(2, (at) => at + 1);
    const cwd = temporaryFolder({ 'a.csv': regions(1), 'b.csv': regions(2), 'c.csv': shifted });
    const next = await csvmill(['compare', 'a.csv', 'b.csv', '--fail-on-drift'], { cwd });
    expect(next.stdout).toMatch(/no drift; 21 rows changed[^]*by region:[^]*not count in date/);
    const wrong = await csvmill(['compare', 'a.csv', 'c.csv', '--fail-on-drift'], { cwd });
    expect(wrong.stdout).toMatch(/drift in 4 columns[^]*wrong keys/);
    expect([next.code, wrong.code]).toEqual([0, 1]);
  });

  it('are found in one column that hardly moves, if only some rows have slipped', async () => {
    const stock = (day: number, slipsFrom: number) =>
      table('article,on hand', 200, (at) => {
        const source = at >= slipsFrom ? at + 1 : at;
        return [name(at), Math.round(50_000 + 40_000 * Math.sin(source ** 2)) - day];
      });
    expect(await misplaced(stock(1, 200), stock(2, 200))).toBe(0);
    expect(await misplaced(stock(1, 200), stock(2, 160))).toBe(1);
  });

  it('are not sought under a key that many rows share', async () => {
    const from = (first: number) =>
      table('depot,load,seen', 60, (at) => ['Ely', Math.sin((at + first) ** 2), first]);
    const { changes } = await compare(from(0), from(1), { key: ['depot'] });
    expect(changes.map(({ kind }) => kind)).not.toContain('misplaced');
  });

  it('are only a note where each delivery has new draws', async () => {
    const rain = (day: number) => {
      const { normal } = randomSource(day);
      return table('gauge,rain', 100, (at) => [name(at), Math.exp(normal()).toFixed(3)]);
    };
    for (let day = 1; day <= 5; day++) {
      const { drifted, notes } = await compare(rain(day), rain(day + 1));
      expect([drifted, notes]).toEqual([[], [expect.stringContaining('new in each delivery')]]);
    }
  });
});
