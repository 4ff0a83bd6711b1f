import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@csvmill/pipeline';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { analyseFile, validateFile } from '../../apps/cli/src/local/file-api.js';
import { csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';

const SCHEMA = {
  fields: [
    { name: 'id', type: 'integer' },
    { name: 'site', type: 'string', constraints: { enum: ['north', 'south'] } },
  ],
};
const GOOD = 'id,site\n1,north\n2,south\n3,north\n';
const BAD = 'id,site\n1,north\n2,=secret\n3,SOUTH\nx,south\n5,north\n';

function place(files: Record<string, string | object> = {}) {
  const all = { 'good.csv': GOOD, 'bad.csv': BAD, 's.json': SCHEMA, ...files };
  const texts = Object.entries(all).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : JSON.stringify(content),
  ]);
  const cwd = temporaryFolder(Object.fromEntries(texts));
  return {
    cwd,
    command: (line: string) => csvmill(line.split(' '), { cwd }),
    text: (name: string) => readFileSync(join(cwd, name), 'utf8'),
  };
}

describe('validate', () => {
  it('names line, column, value and rule, and exits 1', async () => {
    const { code, stdout } = await place().command('validate good.csv bad.csv --schema s.json');
    expect(code).toBe(1);
    expect(stdout.trimEnd().split('\n')).toEqual([
      'good.csv: valid, 3 rows',
      'bad.csv:3: column site: "=secret" is none of "north", "south" [enum]',
      'bad.csv:4: column site: "SOUTH" is none of "north", "south" [enum]',
      'bad.csv:5: column id: "x" is not an integer [type]',
      'bad.csv: 3 violations; 3 of 5 rows bad',
    ]);
  });

  it('lists and writes --max-errors violations, and counts all', async () => {
    const { command, text } = place();
    const line = 'validate bad.csv --schema s.json --json --errors out/e.csv';
    const outcome = JSON.parse((await command(`${line} --max-errors 1`)).stdout);
    expect(outcome).toMatchObject({ valid: false, violationCount: 3, violations: [{ line: 3 }] });
    expect(parse(text('out/e.csv'), { columns: true })).toMatchObject([
      { file: 'bad.csv', line: '3', column: 'site', value: "'=secret", rule: 'enum' },
    ]);
    await command(line);
    expect(parse(text('out/e.csv'), { columns: true })).toHaveLength(3);
  });

  it('passes a file by the schema.json of its results, or by that of a data package', async () => {
    const { command } = place({ 'package.json': { resources: [{ name: 'a', schema: SCHEMA }] } });
    await command('run good.csv');
    for (const schema of ['good.csv.results/schema.json', 'package.json'])
      expect((await command(`validate good.csv --schema ${schema}`)).code).toBe(0);
  });

  it('does not pass a file while a constraint went unchecked, unless told to', async () => {
    const fields = [{ name: 'id', constraints: { multipleOf: 2 } }, { name: 'site' }];
    const { command } = place({ 's.json': { fields } });
    const stderr = expect.stringContaining('fields[0].constraints.multipleOf');
    const line = 'validate good.csv --schema s.json';
    expect(await command(line)).toMatchObject({ code: 2, stderr });
    expect(await command(`${line} --allow-unsupported`)).toMatchObject({ code: 0, stderr });
  });

  it.each([
    ['good.csv', 2, 'There is no schema for good.csv'],
    ['good.csv --schema good.csv', 2, '--schema: cannot read good.csv as JSON'],
    ['good.csv --schema s.json --max-errors many', 2, 'whole number'],
    ['good.csv --schema s.json --errors ./good.csv', 2, 'it is an input'],
    ['none.csv --schema s.json', 1, 'none.csv: '],
  ])('answers "%s" with %i', async (line, code, message) => {
    const { command, text } = place();
    const stderr = expect.stringContaining(message);
    expect(await command(`validate ${line}`)).toMatchObject({ code, stderr });
    expect(text('good.csv')).toBe(GOOD);
  });
});

describe('a feed', () => {
  const remedies = [{ column: 'site', case: 'lower' }];
  const FEED = { files: [{ match: '*.csv', schema: 's.json', maxBadRows: 1, remedies }] };

  it('fails a file above its threshold, and still writes its report', async () => {
    const { command, text } = place({ 'csvmill.json': FEED });
    const { code, stdout } = await command('run bad.csv good.csv --json');
    expect(code).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject([
      { state: 'failed', error: { code: 'too-many-bad-rows' }, results: 'bad.csv.results' },
      { state: 'done' },
    ]);
    const report = text('bad.csv.results/report.html').replace(/\s+/g, ' ');
    for (const said of ['2 of 5 rows (40%) are bad', '1 cell changed', 'put in lower case'])
      expect(report).toContain(said);
  });

  it('leaves the cells out of a redacted profile and report, and the counts in', async () => {
    const { command, text } = place({ 'csvmill.json': FEED });
    await command('run bad.csv --redact');
    const [profile, report] = ['profile.json', 'report.html'].map((name) =>
      text(`bad.csv.results/${name}`),
    );
    expect(profile + report).not.toMatch(/secret|south|north/i);
    expect(JSON.parse(profile).rules).toMatchObject({
      remedies: [{ column: 'site', remedy: 'case', message: 'put in lower case', count: 1 }],
      violations: [{ column: 'site', rule: 'enum', line: 3 }, { rule: 'type' }],
      failure: { code: 'too-many-bad-rows' },
    });
  });

  it('is validated after its remedies, and read without them', async () => {
    const { command } = place({ 'csvmill.json': FEED });
    expect((await command('validate bad.csv')).stdout).toContain('2 violations');
    expect((await command('read bad.csv')).stdout).toBe(BAD);
  });

  it.each(['run good.csv', 'inspect good.csv', 'start'])(
    'with a wrong rule stops "%s" before it does anything',
    async (line) => {
      const { command, cwd } = place({
        'csvmill.json': FEED,
        's.json': { ...SCHEMA, primaryKey: 'key' },
      });
      const stderr = expect.stringContaining('files[0].schema primaryKey: there is no field "key"');
      expect(await command(line)).toMatchObject({ code: 2, stderr });
      expect(['good.csv.results', 'results'].some((name) => existsSync(join(cwd, name)))).toBe(
        false,
      );
    },
  );
});

it('prints a row type for each file', async () => {
  const { stdout } = await place().command('inspect --types good.csv bad.csv');
  expect(stdout.match(/^export type \w+/gm)).toEqual(['export type GoodRow', 'export type BadRow']);
});

it('validates, and fails a file by its rules, in the library', async () => {
  const { cwd, text } = place();
  const [input, schema] = [join(cwd, 'bad.csv'), join(cwd, 's.json')];
  const lines: number[] = [];
  const onViolations = (found) => void lines.push(...found.map(({ line }) => line));
  const validation = await validateFile(input, { schema: SCHEMA, maxErrors: 1, onViolations });
  expect([validation.violations.length, lines]).toEqual([1, [3, 4, 5]]);
  await expect(analyseFile(input, { schema, maxBadRows: 0 })).rejects.toThrow(InputError);
  expect(JSON.parse(text('bad.csv.results/profile.json')).rules.badRows).toBe(3);
});
