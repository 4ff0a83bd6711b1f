import { expect, it } from 'vitest';
import { read } from '../../../../../test/support/reading.js';

const lines = (count, lineOf) =>
  Array.from({ length: count }, (_, at) => `${lineOf(at)}\n`).join('');
const rows = (count) => lines(count, (at) => `${at}.25,${20 + (at % 7)}.5,${(at * 37) % 11}.75`);
const column = (name, cellOf) => `n,${name}\n${lines(12, (at) => `${at},"${cellOf(at + 10)}"`)}`;

async function doubtsOf(text, settings = {}) {
  const { warnings } = (await read(text, settings)).table;
  return warnings.filter(({ code }) => code === 'doubtful-reading').map(({ message }) => message);
}

it.each([
  [
    'numbers below the table',
    `a,b,c\n${rows(20)}\nSpectrum\n${lines(9, (at) => `${at}01 ${at}02 ${at}03`)}`,
    /numbers below line 21 are in no table.*--skip-lines/,
  ],
  [
    'dates in an unknown layout',
    column('seen', (at) => `${at}~2024~03`),
    /"seen".*dates or times.*--date-formats/,
  ],
  [
    'several numbers in a cell',
    column('place', (at) => `${at}.5|${at}.25`),
    /several numbers.*--delimiter/,
  ],
  [
    'numbers with an unknown sign',
    column('load', (at) => `{${at}.5}`),
    /look like numbers.*--type/,
  ],
  [
    'a setting taken for a row',
    `4096,2,1\n${rows(20)}`,
    /first row, on line 1.*--header 1.*--skip-lines 1/,
  ],
  [
    'words above unnamed columns',
    `# time/depth heat\n# ------\n# lag,rise\n${rows(20)}`,
    /no names.*line 3.*--skip-lines 2 --header 1/,
  ],
  [
    'decimal commas between commas',
    `time,heat\n${lines(9, (at) => `10:0${at},21,5`)}`,
    /decimals of "heat"/,
  ],
  [
    'rows of words taken for data',
    `a,b,c\nlid,up,3.5\nfan,low,4.5\n${rows(30)}`,
    /first row, on line 2/,
  ],
  [
    'a header that lacks a name',
    `b,c\n${lines(12, (at) => `${at % 2},${at}.5,${at}.25`)}`,
    /header lacks one name/,
  ],
  [
    'times beside their zones',
    `start,time zone\n${lines(9, (at) => `2024-05-1${at} 07:30,UTC-0${4 + (at % 2)}:00`)}`,
    /"start" were read as UTC.*"time zone".*--timezone/,
  ],
  ['dates in six digits', column('date', (at) => `2507${at}`), /--date-formats %y%m%d/],
  [
    'many rejected rows',
    `a,b,c\n${rows(20)}${lines(4, () => '1,2,3,4,5')}${rows(20)}`,
    /4 rows did not fit.*--delimiter/,
  ],
  [
    'rows in comments',
    `a,b,c\n${rows(5)}# 1.5,2.5,3.5\n${rows(5)}`,
    /1 line among the rows, from line 7/,
  ],
])('doubts %s, and names the setting', async (_, text, message) => {
  expect(await doubtsOf(text)).toEqual([expect.stringMatching(message)]);
});

it.each([
  ['a plain table', `a,b,c\n${rows(20)}`],
  ['a table without a header', `Run 7\n${rows(20)}`],
  ['many settings', `${lines(80, (at) => `k${at} = ${at}00.125`)}a,b,c\n${rows(5)}`],
  ['a second table', `a,b,c\n${rows(20)}\nd,e\n${lines(30, (at) => `${at},${at}.5`)}`],
  ['row labels without a name', `b,c\n${lines(12, (at) => `${at},${at}.5,${at}.25`)}`],
  [
    'times with their own offset',
    `start,zone\n${lines(9, (at) => `2024-05-1${at}T07:30-04:00,EDT`)}`,
  ],
  ['codes', column('part', (at) => `AB-${at}07`)],
  ['codes with zeros', column('part', (at) => `00${at}`)],
  ['versions', column('build', (at) => `1.${at}.3`)],
  ['classes', column('years', (at) => `${at}-${at + 4}`)],
  ['a remark among the rows', `a,b,c\n${rows(5)}# checked on day 3\n${rows(5)}`],
])('does not doubt %s', async (_, text) => {
  expect(await doubtsOf(text)).toEqual([]);
});

it('does not doubt what a setting states', async () => {
  expect(
    await doubtsOf(
      column('load', (at) => `{${at}.5}`),
      { type: { load: 'text' } },
    ),
  ).toEqual([]);
  expect(await doubtsOf(`4096,2,1\n${rows(20)}`, { header: 0 })).toEqual([]);
});
