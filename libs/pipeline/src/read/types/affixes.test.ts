import { describe, expect, it } from 'vitest';
import { read, readCells } from '../../../../../test/support/reading.js';
import { validate } from '../../../../../test/support/validation.js';
import { csvRecord } from '../../core/text/csv-text.js';
import { tableSchemaOf } from '../../output/schema/table-schema.js';

describe('signs and multipliers', () => {
  it.each([
    [['1.50 DR', '2.00 CR', '-3.00 DR'], [-1.5, 2, -3], null],
    [['$1.50 Dr.', '$2.00Cr'], [-1.5, 2], '$'],
    [['1.50 (Dr)', '2.00 (Cr)'], [-1.5, 2], null],
    [['R 1 234,50', 'R 2,00'], [1234.5, 2], 'ZAR'],
    [['DR 1.50', 'CR 2.00'], [-1.5, 2], null],
    [['1.50 DR', '2.00'], [-1.5, 2], null],
    [['1,50 S', '2,00 H'], [-1.5, 2], null],
    [['1,50 € S', '2,00 € H'], [-1.5, 2], '€'],
    [['1,50D', '2,00C'], [-1.5, 2], null],
    [['33.9 S', '51.5 N'], [-33.9, 51.5], null],
    [['12,- €', '3,50 €'], [12, 3.5], '€'],
    [['721', '87.9K', '4.7M', '1.1B'], [721, 87900, 4.7e6, 1.1e9], null],
    [['$1.2M', '($300K)', '$5'], [1.2e6, -3e5, 5], '$'],
    [['£2.5m', '£1bn'], [2.5e6, 1e9], '£'],
    [['1,2 Mio. €', '5 Tsd. €'], [1.2e6, 5000], '€'],
    [['1.2万', '3億', '80'], [12000, 3e8, 80], null],
    [['273.1 K', '300 K', '280'], [273.1, 300, 280], 'K'],
    [['2700K', '6500K'], [2700, 6500], 'K'],
    [['0.1 M', '0.5 M'], [0.1, 0.5], 'M'],
    [['3 dB', '5 dB'], [3, 5], 'dB'],
    [['3.5 S', '5.5 S'], [3.5, 5.5], 'S'],
  ])('reads %j', async (cells, values, unit) => {
    expect(await readCells(cells)).toMatchObject({ values, unit, warnings: [] });
  });

  it.each([
    [
      ['12.5K', '900'],
      [12500, 900],
    ],
    [
      ['12.50', '3.00 CR', '8.00'],
      [12.5, -3, 8],
    ],
  ])('warns of its guess about %j', async (cells, values) => {
    expect(await readCells(cells)).toMatchObject({ values, warnings: ['ambiguous-affix'] });
  });

  it('lets the name say what K is', async () => {
    expect((await readCells(['12.5K', '9K'], {}, 'views')).values).toEqual([12500, 9000]);
    expect((await readCells(['300K', '290'], {}, 'T (K)')).values).toEqual([300, 290]);
    expect((await readCells(['300K', '290'], { unit: { x: 'K' } })).values).toEqual([300, 290]);
  });

  it.each([
    [['3M', '6M', '12M']],
    [['12B', '14B']],
    [['12 C', '14 D', '15 C', '16 D']],
    [['12', '12 a', '14 b', '15']],
    [['R1.10', 'R2.20']],
    [['1(a)', '1(b)']],
    [['£1.20', '1.5p', '2.5p']],
  ])('leaves %j text', async (cells) => {
    expect(await readCells(cells)).toMatchObject({ type: 'text', values: cells });
  });

  it('scales a number after its sign is applied', async () => {
    const remedies = [{ column: 'x', scale: 2 }];
    expect((await readCells(['1.50 DR', '2.00 CR'], { remedies })).values).toEqual([-3, 4]);
  });
});

describe('flags', () => {
  it.each([
    [['12.3 p', '4.5', '6.7 be']],
    [['12.3p', '4.5', '6.7e']],
    [['12.3 b', '4.5', '6.7 u']],
    [['12.3*', '4.5', '6.7**']],
    [['12.3 (e)', '4.5', '6.7[p]']],
    [['12.3 % p', '4.5 %', '6.7%*']],
    [['~12.3', '4.5', '6.7 E']],
  ])('are taken off %j, and listed', async (cells) => {
    expect(await readCells(cells)).toMatchObject({
      values: [12.3, 4.5, 6.7],
      warnings: ['flagged-values'],
      issues: [{ text: cells[0], reason: 'flagged: read without its flag' }, { text: cells[2] }],
    });
  });
});

it('takes one letter after a few whole numbers for a flag, but not after house numbers', async () => {
  const cells = ['120 b', '45', '67 b', '80', '95'];
  expect((await readCells(cells)).values).toEqual([120, 45, 67, 80, 95]);
  expect((await readCells(cells, {}, 'house number')).values).toEqual(cells);
});

it('takes a status phrase for missing even if it occurs once', async () => {
  expect(await readCells(['21.2', '9.5', 'Out of range', '14.5', '20'])).toMatchObject({
    missing: 1,
    invalid: 0,
  });
});

it('reads a sign that a space parts from an amount', async () => {
  expect((await readCells(['- $25.00', '+ $1,010.50', '- 3.50'])).values).toEqual([
    -25, 1010.5, -3.5,
  ]);
});

describe('wrappers', () => {
  it.each([
    [
      ['="007"', '="A1"', '=""'],
      ['007', 'A1', null],
    ],
    [
      ['="14.2"', '="3"'],
      [14.2, 3],
    ],
    [['="2025-03-14"'], [1741910400]],
    [
      ["'007", '123'],
      ['007', '123'],
    ],
    [
      ["'14.2", "'-3"],
      [14.2, -3],
    ],
    [
      ["'tis", "'90s", "'99"],
      ["'tis", "'90s", "'99"],
    ],
    [['="a"&"b"'], ['="a"&"b"']],
  ])('reads %j', async (cells, values) => {
    expect((await readCells(cells)).values).toEqual(values);
  });

  it('still guards a formula within one', async () => {
    expect((await readCells(['="=1+2"', 'a'])).cleaned).toContain("'=1+2");
  });
});

describe('words in place of a value', () => {
  const numbers = ['1.5', '2.5', '3.5', '4.5', '5.5', '6.5'];

  it.each([
    [['unavailable', 'unknown']],
    [['Bad Input', 'I/O Timeout', 'Scan Off', 'Scan Off']],
    [[':', ': c']],
    [['#DIV/0!', '#VALUE!']],
    [['defekt', 'defekt', 'Wartung', 'Wartung']],
  ])('takes %j as missing, and lists them', async (words) => {
    const column = await readCells([...numbers, ...words]);
    expect(column).toMatchObject({ missing: words.length, warnings: ['sentinel-as-missing'] });
    expect(column.issues.map(({ text }) => text)).toEqual(words);
  });

  it('leaves labels among whole numbers', async () => {
    const cells = ['1', '2', '3', '4', '5', '6', '7', 'X', 'X', 'Y', 'Y'];
    expect((await readCells(cells)).type).toBe('text');
  });

  it('counts non-detects as censored', async () => {
    const cells = ['0.5', '<LOD', 'n.d.', 'Below detection limit', 'TNTC', 'ND (0.1)'];
    expect(await readCells(cells)).toMatchObject({
      values: [0.5, null, null, null, null, 0.1],
      censored: { below: 4, above: 1 },
      warnings: ['censored-values'],
    });
    expect((await readCells(cells, { censored: 'zero' })).values).toEqual([0.5, 0, 0, 0, null, 0]);
  });

  it('honours the codes that the file declares, unless told', async () => {
    const preamble = '# Missing value: -9.99\n# No data = m\n';
    const text = `${preamble}a,b\n-20.5,1.5\n-9.990,2.5\n3.5,-9.99e0\n-8.5,-12.5\n4.5,M\n`;
    const found = await read(text);
    expect(found.table.columns).toMatchObject([{ missing: 1 }, { missing: 2, invalid: 0 }]);
    expect(found.issues.slice(2).map(({ text }) => text)).toEqual(['-9.990', '-9.99e0', 'M']);
    expect(found.warnings).toContain('sentinel-as-missing');
    expect((await read(text, { sentinels: false })).columns[0][1]).toBe(-9.99);
  });

  it('lists fill values', async () => {
    expect((await readCells([...numbers, '-9999', '-9999.0'])).issues).toMatchObject([
      { line: '8', reason: 'missing: a fill value', text: '-9999' },
      { line: '9', text: '-9999.0' },
    ]);
  });
});

describe('the schema that is written', () => {
  it.each([
    [['1.50 DR', '2.00 CR']],
    [['721', '87.9K', '4.7M']],
    [['$1.2M', '$5']],
    [['12.3*', '4.5 p', '5.5', ':', '<LOD']],
    [['NGN 3,000.00', '₦500.00']],
    [['="14.2"', '=""', '="3"']],
    [['2001-02', '2002-03', '2012-13']],
    [['2001-02', '2002-03']],
    [['14.03.2025 06:00 - 14.03.2025 06:15']],
    [['14 03 2025 06:00']],
    [['20250314:0610']],
    [['14/03/2568']],
    [['令和7年3月14日']],
    [['14/03/2025 6:00:00 p. m.']],
    [['18.00.00', '19.00.00']],
  ])('fits %j, and gives the same values', async (cells) => {
    const first = await readCells(cells, {}, 'time');
    const schema = tableSchemaOf(first.table);
    const file = `n,time\n${cells.map((cell, row) => csvRecord([String(row), cell])).join('')}`;
    expect((await validate(file, schema)).violations).toEqual([]);
    const again = await readCells(cells, { schema }, 'time');
    expect(again.values).toEqual(first.values);
    expect(again.type).not.toBe('text');
  });
});
