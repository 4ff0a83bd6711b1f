import { expect, it } from 'vitest';
import { read } from '../../../../../../test/support/reading.js';

const TABLE = `t,a,b,c\n${'1.5,2,3,4\n2.5,3,4,5\n'.repeat(10)}`;

async function entriesOf(text: string, settings = {}) {
  const { metadata = [] } = (await read(text, settings)).table;
  return metadata.map(({ key, value, line }) => `${line} ${key}=${value}`);
}

it.each([
  ['Serial,0071\nLamp,"on, warm"', ['1 Serial=0071', '2 Lamp=on, warm']],
  ['Title,,,\nLot:,7,,\n,Room,B2,', ['2 Lot=7', '3 Room=B2']],
  [
    'Start: 2024-01-02 10:30\nPlace: Ely, Fens,,',
    ['1 Start=2024-01-02 10:30', '2 Place=Ely, Fens'],
  ],
  ['# gain = 2\n// site: https://example.org/a', ['1 gain=2', '2 site=https://example.org/a']],
  ['# sample rate=5 n=7; mode=fast', ['1 sample rate=5', '1 n=7', '1 mode=fast']],
  ['Day: Monday    Run by: Ann', ['1 Day=Monday', '1 Run by=Ann']],
  ['Gain,2,Offset,0.5,Mode,fast', ['1 Gain=2', '1 Offset=0.5', '1 Mode=fast']],
  ['User,Ann,,Room,B2', ['1 User=Ann', '1 Room=B2']],
  ['Exposure,250,ms\nScale,1,2', ['1 Exposure=250 ms', '2 Scale=1, 2']],
  ['Lamp\tdeuterium', ['1 Lamp=deuterium']],
  ['sep=,\nParameter,Value\nGain,2', ['3 Gain=2']],
  ['Sales, by region\n# taken at 10:30\n# see https://example.org', []],
  ['shop,low,high\nEly,1,2\nRye,3,4', []],
])('finds the settings in %j', async (top, entries) => {
  expect(await entriesOf(`${top}\n\n${TABLE}`)).toEqual(entries);
});

it('finds settings above aligned text, and in lines that are skipped on request', async () => {
  const text = `Scan speed    fast\nSlit: 2 nm\n\n${TABLE.replaceAll(',', '   ')}`;
  const entries = ['1 Scan speed=fast', '2 Slit=2 nm'];
  expect(await entriesOf(text)).toEqual(entries);
  expect(await entriesOf(text, { skipLines: 3 })).toEqual(entries);
});

it.each([{}, { partBytes: 20_000 }])(
  'gives the lines of settings below, with %j',
  async (settings) => {
    const text = `Lot,7\n${TABLE}${'1.5,2,3,4\n'.repeat(9000)}\nOperator,Ann\n# stopped = 12:00\n\n`;
    expect(await entriesOf(text, settings)).toEqual([
      '1 Lot=7',
      '9024 Operator=Ann',
      '9025 stopped=12:00',
    ]);
  },
);

it('takes neither a total nor a second table for settings', async () => {
  expect(await entriesOf('k,n\na,4\nb,5\nTotal,9\n')).toEqual([]);
  expect(await entriesOf(`${TABLE}\nmonth,visits\nJan,4\nFeb,5\n`)).toEqual([]);
});

it('keeps a bounded number of settings', async () => {
  expect(await entriesOf('# gain = 2\n'.repeat(5000) + TABLE)).toHaveLength(250);
});
