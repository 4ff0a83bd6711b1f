import { join } from 'node:path';
import { checkSettings, settingsFor, type SettingsInput } from '@csvmill/settings';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../../../test/support/folder.js';
import { randomSource } from '../../../../../test/support/random.js';
import { read } from '../../../../../test/support/reading.js';
import { validate } from '../../../../../test/support/validation.js';
import { csvRecord } from '../../core/text/csv-text.js';
import { analyseFile } from '../../run/local/analyse-file.js';
import { readProfile } from '../../store/stored-table.js';
import { ThreadPool } from '../../run/threads/thread-pool.js';
import { rowTypeOf } from './row-type.js';
import { tableSchemaOf } from './table-schema.js';

async function schemaOf(content: string, options: SettingsInput = {}) {
  const folder = temporaryFolder({ 'data.csv': content });
  const [input, destination] = [join(folder, 'data.csv'), join(folder, 'results')];
  const settings = settingsFor(checkSettings(options), 'data.csv');
  await analyseFile({ input, destination, settings, threads: new ThreadPool(1) });
  return tableSchemaOf(readProfile(destination));
}

/** Each list is one way to write a column. */
const NOTATIONS = [
  ['1', '-20', '+3', '12345678901234567890', '5.'],
  ['1.5', '.5', '1e3', '1.5D+02', '−4.5', '-0.0'],
  ['1,5', '1.234,5', '1 234,5', '12', '1.234'],
  ['1,234', '12,345,678', '12', '1,23,456'],
  ["1'234.5", '1 234.5', '7'],
  ['$1,200.50', '($3.00)', '$4', '5.25-'],
  ['1.5 km', '300 m', '20 m', '4 kg'],
  ['12%', '7.5 %', '3'],
  ['3', '4', '-999', '-999.0', '5', 'n.d.'],
  ['2024-01-31', '2024-2-3', '2023-02-29'],
  ['31/01/2024', '01/02/2024', '1/2/24'],
  ['01/31/2024 1:05 PM', '02/01/2024 11:00 a.m.'],
  ['2024-01-31T10:00:00Z', '2024-01-31T10:00:00.25+01:00', '2024-01-31 24:00:00'],
  ['Jan 5th, 2024', 'Mon, 05 Feb 2024 10:00:00 GMT', '5. März 2024', '2024年1月5日'],
  ['20240131', '20240201', '202401311200'],
  ['2024-01', 'Jan 2024', 'Jan-24'],
  ['10:00', '23:59:59', '26:10:00', '-0:30', '1:05.5', '2 days, 01:00:00', '3 pm'],
  ['Yes', 'no', 'TRUE', 'wahr'],
  ['Y', 'N'],
  ['DE', 'NA', 'FR', 'US'],
  ['None', 'some', '-999', ' padded ', 'two\nlines', '007', '\u3000wide'],
];
const GAPS = ['', ' ', 'NA', 'n/a', '--', 'None', 'NaN', '?', 'oops', 'inf'];

it('is passed by the file that it came from, but for the cells reported invalid', async () => {
  const column = fc
    .constantFrom(...NOTATIONS)
    .chain((forms) => fc.subarray(forms, { minLength: 1 }))
    .chain((forms) => {
      const cell = fc.oneof(
        { arbitrary: fc.constantFrom(...forms), weight: 12 },
        fc.constantFrom(...GAPS),
      );
      return fc.array(cell, { minLength: 24, maxLength: 24 });
    });
  const property = fc.asyncProperty(fc.tuple(column, column, column, column), async (columns) => {
    const rows = columns[0].map((_, row) => [`${row}`, ...columns.map((cells) => cells[row])]);
    const text = [['n', 'a', 'b', 'c', 'd'], ...rows].map((row) => csvRecord(row)).join('');
    const { table, issues, columns: values } = await read(text);
    const withRanges = table.columns.map((found, at) => {
      const numbers = values[at].filter((value) => typeof value === 'number');
      return { ...found, stats: { min: Math.min(...numbers), max: Math.max(...numbers) } };
    });
    const schema = tableSchemaOf({ ...table, columns: withRanges });
    const { violations, unsupported } = await validate(text, schema);
    const reported = new Set(issues.map(({ line, column }) => `${line} ${column}`));
    const surprises = violations.filter(({ line, column }) => !reported.has(`${line} ${column}`));
    expect([...surprises, ...unsupported]).toEqual([]);
  });
  await fc.assert(property, { seed: 7, numRuns: 60, endOnFailure: true });
});

it('is passed by a file whose settings make dates of numbers', async () => {
  const text = 'at,day\n1700000000,45000\n2024-01-01,45001.5\n1700000120,45002\n';
  const options = { type: { at: 'datetime' as const }, serialDates: ['day'] };
  const schema = await schemaOf(text, options);
  expect((await validate(text, schema, options)).found).toEqual([]);
  expect((await validate(text, schema)).violationCount).toBe(5);
});

it('tells types, formats, units and missing values', async () => {
  const { fields, missingValues } = await schemaOf(
    'day;price;mass (kg);ok;country\n' +
      '31.01.2024;1.234,50 €;3;Yes;DE\n01.02.2024;2,50 €;NA;Yes;NA\n02.02.2024;3,00 €;5;Yes;FR\n',
  );
  expect(missingValues).toEqual(['', 'NA']);
  expect(fields).toEqual([
    { name: 'day', type: 'date', format: '%d.%m.%Y' },
    {
      name: 'price',
      type: 'number',
      decimalChar: ',',
      groupChar: '.',
      bareNumber: false,
      unit: '€',
    },
    { name: 'mass (kg)', type: 'integer', unit: 'kg' },
    { name: 'ok', type: 'boolean', trueValues: ['Yes'], falseValues: ['No'] },
    { name: 'country', type: 'string', missingValues: [''] },
  ]);
});

it('states only what further deliveries of the same source meet', async () => {
  const delivery = (seed: number) => {
    const { uniform, normal } = randomSource(seed);
    const pick = (count: number) => Math.floor(uniform() * count);
    const rows = Array.from({ length: 300 }, (_, i) => [
      ...[seed * 300 + i, pick(20_000), ['north', 'south', 'west'][pick(3)]],
      ...[`kind ${Math.floor(-2 * Math.log(uniform()))}`, `batch ${seed}`, pick(1e5)],
      ...[['Mon', 'Tue', 'Wed', 'Thu'][(seed % 3) + pick(2)], `0${(seed % 8) + pick(2)}`],
      `crew ${'abcdefghijklm'[seed + Math.floor(i / 100)]}`,
      uniform() < 0.002 ? '' : normal().toFixed(3),
    ]);
    return `order_id,customer_id,site,kind,batch,amount,day,hour,crew,level\n${rows.join('\n')}\n`;
  };
  const schema = await schemaOf(delivery(1));
  expect(schema.primaryKey).toEqual(['order_id']);
  expect(schema.fields[2].constraints).toEqual({ enum: ['north', 'south', 'west'] });
  for (let seed = 1; seed <= 10; seed++)
    expect((await validate(delivery(seed), schema)).found).toEqual([]);
});

it('types a row for TypeScript, whatever its names', async () => {
  const { table } = await read(
    'id,"a ""b""",when,ok,T [*/K]\n1,x,2024-01-01,yes,1.5\n2,,2024-01-02,no,\n',
  );
  const source = { ...table.source, name: '2024 sales_q1.csv.gz' };
  const taken = new Set<string>();
  expect(rowTypeOf({ ...table, source }, taken).split('\n')).toEqual([
    'export type Table2024SalesQ1Row = {',
    '  /** Integer. */',
    '  id: number;',
    '  "a \\"b\\"": string | null;',
    '  /** Unix time in seconds. */',
    '  when: number;',
    '  ok: boolean;',
    '  /** In * /K. */',
    '  "T [*/K]": number | null;',
    '};',
  ]);
  expect(rowTypeOf({ ...table, source }, taken)).toContain('type Table2024SalesQ1Row2 =');
});
