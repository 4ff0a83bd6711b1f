import { describe, expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const ALIGNED = Array.from(
  { length: 12 },
  (_, at) =>
    `${String(at).padStart(6)}${(at / 4).toFixed(2).padStart(12)}${(9 + (at % 5) / 8).toFixed(3).padStart(12)}\n`,
).join('');
const UNNAMED = ['column_1', 'column_2', 'column_3'];

describe('names that the preamble declares', () => {
  it.each([
    [
      'numbered from 0',
      '# name 0 = scan\n# name 1 = depth\n# name 2 = heat\n# span 0 = 0, 11\n# span 1 = 0, 3\n# span 2 = 9, 10\n*END*',
    ],
    ['numbered from 1', 'Cast 4\nColumn 1: scan\nColumn 2: depth\nColumn 3: heat\n'],
    ['as a bare list', '# Contents\n#  1. scan\n#  2. depth\n#  3. heat\n#'],
    [
      'in sections',
      '[Channel 1]\n  Name  =scan\n  Range  =10 m\n[Channel 2]\n  Name  =depth\n[Channel 3]\n  Name  =heat\n  Zero level  =0.0  K\n[Data]',
    ],
    [
      'with a key of their own',
      'Size 5.1 mg\nSig1 scan\nSig2 depth\nSig3 heat\nStartOfData'.replaceAll(' ', ': '),
    ],
    ['in brackets', '"report"\n("scan" "depth" "heat")'],
    ['after a letter that marks them', '~Other\n~A  scan  depth  heat'],
    ['by one key', 'Channel : scan\nID : 7\nChannel : depth\nID : 9\nChannel : heat\nID : 4'],
    ['after a key', '/begin\n/fields=scan,depth,heat\n/end'],
    ['in quotes', 'TITLE = "Cast 4"\nVARIABLES = "scan" "depth" "heat"\nZONE I=12'],
    [
      'by a keyword',
      '@relation cast\n@attribute scan numeric\n@attribute depth numeric\n@attribute heat numeric\n@data',
    ],
    [
      'under a heading',
      '# Columns\n# scan: its number\n# depth: below the keel\n# heat: of the water\n# -----',
    ],
    ['as the legend of a plot', '@ xaxis label "scan"\n@ s0 legend "depth"\n@ s1 legend "heat"'],
    ['after another comment mark', '% Cast 4\n% scan depth heat'],
    ['with another delimiter', '# scan, depth, heat'],
  ])('are used: %s', async (_, preamble) => {
    const { names, table } = await read(`${preamble}\n${ALIGNED}`);
    expect([names, table.rows]).toEqual([['scan', 'depth', 'heat'], 12]);
  });

  it.each([
    ['a sentence', '# Values are provisional\n#'],
    ['a list of another length', '# Column 1: scan\n# Column 2: depth'],
    ['numbered settings', '# gain 1 = 2.5\n# gain 2 = 3.5\n# gain 3 = 1.5'],
  ])('are not taken from %s', async (_, preamble) => {
    expect((await read(`${preamble}\n${ALIGNED}`)).names).toEqual(UNNAMED);
  });

  it('may leave out the columns of the time', async () => {
    const rows = [1, 2, 3, 4].map((n) => `${n}\t2024-05-1${n} 10:00\t${n}.5\t7.${n}\n`).join('');
    const { names } = await read(
      `#\tSensor\t0\theat\tred\n#\tSensor\t1\tsalt\tblue\n#\tEnd\n${rows}`,
    );
    expect(names).toEqual(['column_1', 'column_2', 'heat', 'salt']);
  });

  it('give way to --header 0', async () => {
    expect((await read(`/fields=scan,depth,heat\n${ALIGNED}`, { header: 0 })).names).toEqual(
      UNNAMED,
    );
  });
});

it.each([
  [
    '#              depth       water\n#                           heat',
    ['column_1', 'depth', 'water heat'],
  ],
  ['  scan  true depth  water heat', ['scan', 'true depth', 'water heat']],
])('places the words of %j over their columns', async (header, names) => {
  expect((await read(`${header}\n${ALIGNED}`)).names).toEqual(names);
});

it.each([
  ['a list', '/fields=scan,depth,heat\n/units=none,m,degC\n/end', [null, 'm', 'degC']],
  [
    'a legend',
    'depth: below the keel (m)\nheat: of the water (°C)\n\nscan depth heat',
    [null, 'm', '°C'],
  ],
  ['a line under each name', 'depth\nUNIT: m\nheat\nUNIT: °C\nscan depth heat', [null, 'm', '°C']],
])('takes units from %s', async (_, preamble, units) => {
  expect((await read(`${preamble}\n${ALIGNED}`)).units).toEqual(units);
});

it.each([
  ['# bad_flag = -1.5e-29', '-1.500e-29', null],
  ['# Missing values are shown as -7.5 since 1990.', '-7.50', null],
  ['# -7.5 = no data', '-7.5', null],
  ['# Number of missing values: -7.5', '-7.5', -7.5],
  ['# missing: 3', '3', 3],
])('under %j, reads %s as %s', async (line, cell, value) => {
  const { columns } = await read(`${line}\nn,x\n1,-6.5\n2,${cell}\n3,4.5\n4,-8.5\n5,0.5\n`);
  expect(columns[1][1]).toBe(value);
});

describe('a header of many labelled rows', () => {
  const body = Array.from({ length: 9 }, (_, at) => `2024-0${at + 1}-01,${at}.5,${at * 3}\n`).join(
    '',
  );

  it.each([
    [
      'the codes last',
      ',Wheat harvest,Barley harvest\nUnit,t,kg\nType,Original,Original\nMonths,9,9\nSeries ID,W100234A,B100871C',
    ],
    [
      'a repeated word first',
      ',Harvests,Harvests\n,Wheat harvest,Barley harvest\nunit,t,kg\nmultiplier,one,one\nupdated,2024-10-01,2024-10-02',
    ],
    [
      'a title row',
      'Title,Wheat harvest,Barley harvest\nCode,WH,BA\nUnit,t,kg\nRelease,2024-10-01,2024-10-01\nNotes,,',
    ],
  ])('is named by the descriptive one, with %s', async (_, header) => {
    const { names, units, table } = await read(`${header}\n${body}`);
    expect([names.slice(1), units, table.rows]).toEqual([
      ['Wheat harvest', 'Barley harvest'],
      [null, 't', 'kg'],
      9,
    ]);
  });
});
