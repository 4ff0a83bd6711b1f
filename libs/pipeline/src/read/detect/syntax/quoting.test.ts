import { expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const quoted = (line: string) => `"${line.replaceAll('"', '""')}"`;
const LINES = ['id,site,level', '1,"Ely, east",2.5', '2,Rye,3.5', '3,"a ""b""",4.5', '4,Ayr,5.5'];
const ROWS = [
  [1, 'Ely, east', 2.5],
  [2, 'Rye', 3.5],
  [3, 'a "b"', 4.5],
  [4, 'Ayr', 5.5],
];

it.each([
  ['every row', LINES.map(quoted)],
  ['every row, with semicolons', LINES.map((line) => quoted(line.replace(/,(?! )/g, ';')))],
  ['every row, under a title', ['Wells', '', ...LINES.map(quoted)]],
  ['the rows that have quotes', LINES.map((line) => (line.includes('"') ? quoted(line) : line))],
  ['the header alone', LINES.with(0, quoted('id,"site",level'))],
])('reads within quotes around %s', async (_, lines) => {
  const { names, rows } = await read(`${lines.join('\r\n')}\r\n`);
  expect({ names, rows }).toEqual({ names: ['id', 'site', 'level'], rows: ROWS });
});

it('reads rows in quotes the same in many parts', async () => {
  const text = [LINES[0], ...Array(2000).fill(LINES.slice(1)).flat()].map(quoted).join('\n');
  const { rows } = await read(text, { partBytes: 20_000 });
  expect(rows).toEqual(Array(2000).fill(ROWS).flat());
});

it.each([
  ['decimal commas', ['1,5', '2,25', '3,75']],
  ['names', ['last, first', 'Doe, Jo', 'Roe, Al']],
  ['addresses', ['1 High St, Ely, 4410', '2 Low Rd, Rye, 5520']],
  ['lists under one name', ['tags', 'a,b,c', 'd,e,f', 'g,h,i', 'j,k,l', 'm,n,o']],
])('leaves quoted %s in one column', async (_, cells) => {
  expect((await read(cells.map(quoted).join('\n'))).names).toHaveLength(1);
});

it.each([
  [1, '\n'],
  [2, '\r\n'],
  [50, '\n'],
])('keeps %i rows whose surplus last cell is the line break %j', async (count, end) => {
  const found = await read(
    `"job","state","size"${end}` + `"a","done","30","${end}"${end}`.repeat(count),
  );
  expect(found.rows).toEqual(Array(count).fill(['a', 'done', 30]));
});

it('drops a surplus line break in one row among whole ones', async () => {
  const found = await read('k,n\n"a","1"\n"b","2","\n"\n"c","3"\n"d","4"\n');
  expect(found.columns[1]).toEqual([1, 2, 3, 4]);
});
