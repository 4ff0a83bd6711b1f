import { describe, expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const lines = (count, lineOf) =>
  Array.from({ length: count }, (_, at) => `${lineOf(at)}\n`).join('');
const rows = (count, delimiter = ',') =>
  lines(count, (at) => [at / 2, (20 + (at % 7) / 8).toFixed(3), (at * 37) % 101].join(delimiter));
const NAMES = ['t', 'level', 'count'];

describe('the data outrank', () => {
  it.each([
    [
      'settings of another width',
      lines(60, (at) => `KEY${at},NUMBER,${at % 3 ? at : 'off'},What key ${at} does`),
      8,
    ],
    [
      'settings with another delimiter',
      lines(150, (at) => `Option ${at}\t${at % 2 ? 'on' : at}`),
      20,
    ],
    [
      'a preamble that is longer than the sample',
      lines(900, (at) => `option_${at} = ${at % 9}`),
      3000,
    ],
    ['a long preamble with the same delimiter', lines(700, (at) => `option_${at},${at % 9}`), 3000],
    ['a small table of limits', 'limit,low,high,unit\nA,1,2,mm\nB,3,4,mm\nC,5,6,mm\n\n', 900],
  ])('%s', async (_, preamble, count) => {
    const { names, table } = await read(`${preamble}${NAMES}\n${rows(count)}`);
    expect([names, table.rows, table.rejectedRows]).toEqual([NAMES, count, 0]);
  });

  it('sections of settings around a wide table', async () => {
    const peaks = lines(60, (at) => `${at},1.5,2.5,3.5,4.5,5.5,6.5`);
    const top = `[Files]\nData File,a.gcd\nMethod File,b.gcm\n\n[Peaks]\nn,a,b,c,d,e,f\n${peaks}\n[Trace]\nInterval,40\nPoints,9000\nStart,0\n`;
    const { names } = await read(
      `${top}R.Time (min),Intensity\n${lines(9000, (at) => `${at / 8},${at % 91}`)}`,
    );
    expect(names).toEqual(['R.Time (min)', 'Intensity']);
  });

  it('padded settings with values, above rows that begin with a word', async () => {
    const settings = lines(8, (at) => `Option ${'ABCDEFGH'[at]},set,${at},,,,`);
    const body = lines(12, (at) => `well ${at},blue,${at},1.5,2.5,3.5,4.5`);
    const { names, table } = await read(`${settings}well,dye,n,a,b,c,d\n${body}`);
    expect([names.join(), table.rows]).toEqual(['well,dye,n,a,b,c,d', 12]);
  });

  it.each(['0:00:00', '0:00:00\t\t'])('the filler %j of readings never made', async (filler) => {
    const readings = lines(9, (at) => `0:0${at}:10\t1.${at}\t2.${at}`);
    const { table, issues } = await read(`Time\tA1\tA2\n${readings}${lines(300, () => filler)}`);
    expect([table.rows, table.repairedRows]).toEqual([9, 0]);
    expect(issues.filter(({ reason }) => reason === 'skipped: filler')).toHaveLength(300);
  });
});

it('keeps equal rows that have only the number of their group', async () => {
  expect((await read(`${NAMES}\n${rows(9)}0,,\n0,,\n0,,\n${rows(9)}`)).table.rows).toBe(21);
});

it('ends the table where no more rows come', async () => {
  const summary = lines(6, (at) => `${'ABCDEF'[at]},0:1${at}:00,0:2${at}:00,peak,${at},x,y`);
  const { table } = await read(`${NAMES}\n${rows(30)}\nResults\n${summary}`);
  expect([table.rows, table.rejectedRows]).toEqual([30, 0]);
});

it('skips a remark in the second cell of the last line', async () => {
  expect(
    (await read(`${NAMES}\n${rows(9)},Remark: levels before May are estimates,\n`)).table.rows,
  ).toBe(9);
});

it.each([',', '  '])(
  'gives a column to remarks that follow some rows after %j',
  async (delimiter) => {
    const late = lines(3, (at) => [900 + at, 20.5, 7, 'Provisional'].join(delimiter));
    const { table, columns } = await read(
      `${NAMES.join(delimiter)}\n${rows(600, delimiter)}${late}`,
      { partBytes: 4000 },
    );
    expect([table.rows, table.rejectedRows, columns[3].filter(Boolean).length]).toEqual([
      603, 0, 3,
    ]);
  },
);

it('skips the headings of sections among indented rows', async () => {
  const indented = rows(9).replace(/^(?=.)/gm, ',');
  const { names, table } = await read(`,${NAMES}\n${indented}2) Cooling\n${indented}`);
  expect([names, table.rows]).toEqual([NAMES, 18]);
});

it.each(['Zero', '数据来源：统计局', 'Fonte: IBGE,,'])(
  'skips the lone words %j among rows that begin with a word',
  async (line) => {
    const tagged = lines(9, (at) => `M${at % 2},${at},1.5`);
    const { table } = await read(`tag,n,level\n${tagged}${line}\n${tagged}`);
    expect([table.rows, table.repairedRows]).toEqual([18, 0]);
  },
);

it('skips keys above one line of values', async () => {
  const { names, table } = await read(
    `Sample,Channel,Set,Method,Vial\n14,UV 280,June,Long,3\n${rows(30)}`,
  );
  expect([names, table.rows]).toEqual([['column_1', 'column_2', 'column_3'], 30]);
});

it('skips records of another kind under the header', async () => {
  const scales = 'S,0,°C,0,100\nS,1,%,0,100\n';
  const { table } = await read(`H,${NAMES}\n${scales}${rows(30).replace(/^(?=.)/gm, 'D,')}`);
  expect([table.rows, table.rejectedRows]).toEqual([30, 0]);
});

it('skips the headings and the summary of rows that begin with a date', async () => {
  const day = (at) => `"March ${at}, 2025",,\n${lines(9, (hour) => `2025-03-${at},${hour},1.5`)}`;
  const { table, warnings } = await read(`day,hour,load\n${day(14)}${day(15)}% RSD,60.2,0.0\n`);
  expect([table.rows, warnings]).toEqual([18, ['footer-skipped']]);
});

it.each([
  [
    'a trailer with its own code',
    `I,a,b,c,d,e\n${lines(9, (at) => `D,x,y,${at},1.5,2`)}C,END OF REPORT,11\n`,
  ],
  [
    'a total without a label',
    `item,n,price\n${lines(9, (at) => `item ${at},${at},1.5`)},36,13.5\n`,
  ],
  ['extremes below numbered rows', `${NAMES}\n${rows(9)}Min,20,0\nMax,21,94\n`],
  [
    'extremes above dated rows',
    `day,a,b\nMin,1.5,0\nMax,1.5,8\n${lines(9, (at) => `2024-03-1${at},1.5,${at}`)}`,
  ],
  [
    'heights under the names',
    `day,a,b\n,10 m,2 m\n${lines(9, (at) => `2024-03-1${at},1.5,${at}`)}`,
  ],
  [
    'balances below',
    `n,id,type,sum,day,left\n${lines(9, (at) => `${at},t${at},Fee,1.5,2024-03-11,2.5`)},,Final amount,,,5.5\n`,
  ],
  [
    'a wider table right below',
    `${NAMES}\n${rows(9)}plate,end,heat,,\n1,12:39,29.9,,\n,,,,\nCounts,,,,\n1,2,3,4,5\n`,
  ],
  ['dashes for units', `${NAMES}\n-,-,-\n${rows(9)}`],
  ['the number of the rows', `Sample 12\n9\n${lines(9, (at) => `40${at}.5 ${at}.25`)}`],
])('takes %s for no row', async (_, text) => {
  const { table } = await read(text);
  expect([table.rows, table.rejectedRows]).toEqual([9, 0]);
});

it('keeps a last row without a label that is no total, and does not warn', async () => {
  const text = `item,n,price\n${lines(9, (at) => `item ${at},${at},1.5`)},3,2.5\n`;
  expect(await read(text)).toMatchObject({ table: { rows: 10 }, warnings: [] });
});

it('goes on after the messages of a restart', async () => {
  const restart = '\nLogger restarted\nBattery low\nClock set\nSampling resumed\n';
  expect((await read(`${NAMES}\n${rows(30)}${restart}${rows(30)}`)).table.rows).toBe(60);
});

it.each([undefined, 200])(
  'takes rows that all lack an empty last cell as they are (parts of %s bytes)',
  async (partBytes) => {
    const text = `${NAMES},remark\n${rows(40)}20,20.5,7,door open\n${rows(40)}`;
    const { table, columns, warnings } = await read(text, { partBytes });
    expect([table.rows, table.repairedRows, warnings]).toEqual([81, 0, []]);
    expect(columns[3].filter(Boolean)).toEqual(['door open']);
  },
);

describe('tables side by side', () => {
  const beside = (left, right, blank = ',') =>
    lines(
      Math.max(left.length, right.length),
      (at) => `${left[at] ?? blank},,${right[at] ?? blank}`,
    );
  const series = (names, count) => [
    names,
    ...Array.from({ length: count }, (_, at) => `${at},${(at * 7) % 5}.5`),
  ];

  it('are read apart, the larger first', async () => {
    const found = await read(beside(series('day,rain', 4), series('hour,flow', 9)), {
      table: 'table 1',
    });
    expect([found.names, found.table.rows, found.table.columns[1].missing]).toEqual([
      ['hour', 'flow'],
      9,
      0,
    ]);
  });

  it('are one table with --no-footer', async () => {
    const found = await read(beside(series('day,rain', 4), series('hour,flow', 9)), {
      footer: false,
    });
    expect(found.names).toEqual(['day', 'rain', 'hour', 'flow']);
  });

  it.each([
    ['has as many rows on both sides', series('low,high', 9)],
    ['parts it from sensors that failed', ['low,high', '5.5,2.5', '1.5,3.5', '4.5,1.5', '2.5,6.5']],
  ])('are not assumed where an empty column %s', async (_, right) => {
    expect((await read(beside(series('day,rain', 9), right))).names).toEqual([
      'day',
      'rain',
      'low',
      'high',
    ]);
  });
});
