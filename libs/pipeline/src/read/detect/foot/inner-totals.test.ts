import { expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const EAST = 'East,fig,12\nEast,plum,30\nEast,pear,8\n';
const WEST = 'West,fig,7\nWest,plum,21\n';
const PARTS = [12, 30, 8, 7, 21];

it.each([
  ['a total above', `Total,,78\n${EAST}${WEST}`, 1],
  ['subtotals below their rows', `${EAST}East total,,50\n${WEST}West total,,28\n`, 1],
  [
    'subtotals and a total',
    `${EAST}East,Subtotal,50\n${WEST}West,Subtotal,28\nGrand total,,78\n`,
    2,
  ],
  ['subtotals above their rows', `All,,78\nEast,Total,50\n${EAST}West,Total,28\n${WEST}`, 3],
  ['subtotals in German', `${EAST}East Ergebnis,,50\n${WEST}West Ergebnis,,28\n`, 1],
])('leaves out %s', async (_, body, inner) => {
  for (const partBytes of [undefined, 30]) {
    const { columns, issues, warnings } = await read(`area,fruit,sold\n${body}`, { partBytes });
    expect(columns[2]).toEqual(PARTS);
    expect(issues.filter(({ reason }) => reason === 'skipped: total')).toHaveLength(inner);
    expect(warnings).toContain('totals-skipped');
  }
});

it('leaves out yearly totals that lack a label which all rows have', async () => {
  const year = (at) => `,${at},fig,${at - 2000}\n,${at},plum,4\nTotal,${at},,${at - 1996}\n`;
  const { columns } = await read(`note,year,fruit,sold\n${[2021, 2022, 2023].map(year).join('')}`);
  expect(columns[3]).toEqual([21, 4, 22, 4, 23, 4]);
});

it('adds up numbers with thousands marks', async () => {
  const { columns } = await read('area;sold\nSumme;3.450,50\nOst;1.200\nWest;2.250\nNord;0,50\n');
  expect(columns[1]).toEqual([1200, 2250, 0.5]);
});

it('keeps a total that does not add up, and says so', async () => {
  const { table, warnings } = await read(`area,fruit,sold\nTotal,,99\n${EAST}${WEST}`);
  expect([table.rows, warnings]).toEqual([6, ['total-kept']]);
});

it.each([
  [
    'a name that begins as a label does',
    'what,amount\nNitrate,2\nTotal phosphorus,9\nSulphate,4\n',
    {},
    3,
  ],
  [
    'a series of totals over time',
    'year,sex,n\n2020,Total,5\n2020,F,2\n2020,M,3\n2021,Total,7\n2021,F,3\n2021,M,4\n',
    {},
    6,
  ],
  ['totals under --no-footer', `area,fruit,sold\nTotal,,78\n${EAST}${WEST}`, { footer: false }, 6],
])('keeps %s', async (_, text, settings, rows) => {
  expect(await read(text, settings)).toMatchObject({ table: { rows }, warnings: [] });
});
