import { describe, expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

describe.each(['§', '¦', '；', '‖', '•', '¬'])('the delimiter %s', (sign) => {
  const text = `id,place,depth\n1,Å °N ¶,1.5\n2,"a,b",2.5\n3,„Süd“ ‰（,3.5\n`.replaceAll(',', sign);
  const rows = [
    [1, 'Å °N ¶', 1.5],
    [2, `a${sign}b`, 2.5],
    [3, '„Süd“ ‰（', 3.5],
  ];

  it.each([{}, { delimiter: sign }, { delimiter: sign, strict: true }])(
    'is read with %j',
    async (settings) => {
      expect(await read(text, settings)).toMatchObject({
        rows,
        table: { dialect: { delimiter: sign } },
      });
    },
  );
});

it('does not cut text at a sign that it often holds', async () => {
  expect((await read('law,year\n§ 1 a,1990\n§ 2 b,1991\n§ 3 c,1995\n')).names).toEqual([
    'law',
    'year',
  ]);
});

describe('numbers of fixed width that touch', () => {
  const print = (rows) =>
    `    n       x       y\n${rows.map(([n, x, y]) => String(n).padStart(5) + x.toFixed(3).padStart(8) + y.toFixed(3).padStart(8)).join('\n')}\n`;
  const rowsOf = (count, y) => Array.from({ length: count }, (_, n) => [n, n / 8, y(n)]);

  it.each([
    ['in some rows', rowsOf(20, (n) => (n % 3 ? 1.5 : -123.125))],
    ['in all rows', rowsOf(20, (n) => -100.5 - n)],
    ['without a sign', rowsOf(20, (n) => (n % 3 ? 1.5 : 1234.125))],
    ['only far below the sample', rowsOf(900, (n) => (n > 800 ? -123.125 : 1.5))],
  ])('are cut apart %s', async (_, rows) => {
    expect(await read(print(rows), { sentinels: false })).toMatchObject({
      names: ['n', 'x', 'y'],
      rows,
    });
  });

  it('are cut apart beside text that is flush left', async () => {
    const found = await read(
      'B14   NRM  -1.01  1.02  28\nM5    A10   2.01-14.17 157\nS127  A100 -3.15  0.72  48\n',
    );
    expect(found.rows[1]).toEqual(['M5', 'A10', 2.01, -14.17, 157]);
  });

  it('are not assumed in numbers that are flush left', async () => {
    const { columns } = await read(
      ['0.125', '0.4', '0.1875', '0.25'].map((x) => `${x.padEnd(9)}1.50 2.50\n`).join(''),
    );
    expect(columns[0]).toEqual([0.125, 0.4, 0.1875, 0.25]);
  });

  it('are not assumed in ranges', async () => {
    const { columns } = await read('n    range\n1  1.5-2.5\n2  2.5-3.5\n3  3.5-4.5\n');
    expect(columns[1]).toEqual(['1.5-2.5', '2.5-3.5', '3.5-4.5']);
  });
});

it.each(['Mon, D Mar 2024 10:00:00 GMT', 'March D, 2024'])(
  'joins dates such as %s that lack their quotes',
  async (form) => {
    const rows = [4, 11, 18, 25].map((day) => `up,${form.replace('D', String(day))},${day}.5\n`);
    const { names, types, table } = await read(`state,seen,load\n${rows.join('')}`);
    expect([names, types, table.repairedRows]).toEqual([
      ['state', 'seen', 'load'],
      ['text', 'datetime', 'number'],
      4,
    ]);
  },
);

it('unwraps names, and dates in digits', async () => {
  const { names, types } = await read('="day"\t="sum"\n="20230212"\t1.5\n="20230213"\t2.5\n');
  expect([names, types]).toEqual([
    ['day', 'sum'],
    ['datetime', 'number'],
  ]);
});

it('drops the delimiter of names that stand above spaces', async () => {
  expect((await read('a; b; c;\n1 2 3 4\n5 6 7 8\n9 1 2 3\n')).names.join()).not.toContain(';');
});

it('passes over tabs after a closing quote', async () => {
  expect((await read('n,sum,at\n1,"-1,099.14"\t,HK\n2,"18.00"\t\t,CN\n')).columns[1]).toEqual([
    -1099.14, 18,
  ]);
});

it.each([
  [
    'Sample name  Peak area\nstd 1        100.5\nstd 2        101.5\nstd 3        102.5\n',
    ['text', 'number'],
  ],
  [
    '  1950  1952\n 1950 -3.25  1.25  0.50\n 1951  2.25  1.25  0.50\n 1952 -1.25  1.25  0.50\n',
    ['integer', 'number', 'number', 'number'],
  ],
])('cuts the aligned text %j into its columns', async (text, types) => {
  expect((await read(text)).types).toEqual(types);
});

it('keeps a date and a time apart under a header that lacks the first name', async () => {
  const { names } = await read(
    'day,hour\n1,2024-03-04,10:00\n2,2024-03-05,11:00\n3,2024-03-06,12:00\n',
  );
  expect(names).toEqual(['column_1', 'day', 'hour']);
});
