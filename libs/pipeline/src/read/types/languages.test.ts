// All that rests on `Intl`, whose words differ between versions of Node.
import { describe, expect, it, vi } from 'vitest';
import { readCells } from '../../../../../test/support/reading.js';
import { CellReader } from '../cells/cell-reader.js';

const unix = (iso) => Date.parse(iso) / 1000;

describe('dates in other languages', () => {
  it.each([
    ['14/03/2025 6:00:00 p. m.', '2025-03-14T18:00Z'],
    ['14/03/2025 12:00:00\u00a0a.\u00a0m.', '2025-03-14T00:00Z'],
    ['14/3/2025 6:00:00 μ.μ.', '2025-03-14T18:00Z'],
    ['14/3/2025 6:00:00 μμ', '2025-03-14T18:00Z'],
    ['14/03/2025 6:00:00 CH', '2025-03-14T18:00Z'],
    ['14/03/2025 06:00:00 م', '2025-03-14T18:00Z'],
    ['2025-03-14 오후 6:00:00', '2025-03-14T18:00Z'],
    ['2025. 3. 14. 오전 12:30:00', '2025-03-14T00:30Z'],
    ['2025/3/14 下午 06:00:00', '2025-03-14T18:00Z'],
    ['2025年3月14日午後6時05分', '2025-03-14T18:05Z'],
    ['2025年3月14日(金) 6:00', '2025-03-14T06:00Z'],
    ['2025年3月10日月曜日', '2025-03-10'],
    ['2025年03月14日 06时05分09秒', '2025-03-14T06:05:09Z'],
    ['2025년 3월 14일 6시 5분', '2025-03-14T06:05Z'],
    ['14 marca 2025', '2025-03-14'],
    ['14 Şubat 2025', '2025-02-14'],
    ['14. maaliskuuta 2025', '2025-03-14'],
    ['14 марта 2025 г.', '2025-03-14'],
    ['14 сен 2025', '2025-09-14'],
    ['2025. március 14.', '2025-03-14'],
    ['1er fevrier 2025', '2025-02-01'],
    ['14-OKT-25', '2025-10-14'],
    ['14 de marzo de 2025', '2025-03-14'],
    ['mar, 15 abr 2025', '2025-04-15'],
    ['sexta-feira, 14 de março de 2025', '2025-03-14'],
    ['Freitag, 14. März 2025 um 06:00', '2025-03-14T06:00Z'],
    ['Fr, 14.03.2025', '2025-03-14'],
    ['janvier 2025', '2025-01-01'],
    ['2025 januari', '2025-01-01'],
    ['Okt-24', '2024-10-01'],
    ['Mrz-24', '2024-03-01'],
    ['janv.-24', '2024-01-01'],
    ['août-24', '2024-08-01'],
    ['令和7年3月14日', '2025-03-14'],
    ['令和元年5月1日', '2019-05-01'],
    ['令和7年', '2025-01-01'],
    ['平成31年4月', '2019-04-01'],
    ['昭和64年1月7日 6時', '1989-01-07T06:00Z'],
    ['R7.3.14', '2025-03-14'],
    ['H31/04/30', '2019-04-30'],
    ['民國114年3月14日', '2025-03-14'],
    ['14 มีนาคม พ.ศ. 2568', '2025-03-14'],
  ])('reads %s', async (text, iso) => {
    expect(await readCells([text, text])).toMatchObject({
      values: [unix(iso), unix(iso)],
      warnings: [],
    });
  });

  it.each([
    ['114/03/14', '2025-03-14'],
    ['29/02/2567', '2024-02-29'],
    ['14 มี.ค. 2568', '2025-03-14'],
  ])('warns that it takes %s to be of another era', async (text, iso) => {
    const column = await readCells([text, ...new Array(9).fill(text.replace('29', '28'))]);
    expect(column.values[0]).toBe(unix(iso));
    expect(column.warnings).toEqual(['ambiguous-year']);
  });

  it('leaves one mistyped year in its own era', async () => {
    const { values } = await readCells(['14/03/2025', '15/03/2525', '16/03/2025']);
    expect(values[1]).toBe(unix('2525-03-15'));
  });

  it.each(['led-12', 'Report 2024', '12 Main Street 2020', 'R1.2.3', '港区1丁目2番3号', '3月14日'])(
    'leaves %s text',
    async (text) => {
      expect((await readCells([text, text])).type).toBe('text');
    },
  );

  it('asks `Intl` nothing about ordinary cells', () => {
    const formats = vi.spyOn(Intl, 'DateTimeFormat');
    const cell = new CellReader({ dateFormats: [] });
    const cells =
      'site-12|SKU-12|2000 kg|5 pg|14 Mar 2025|2025年3月14日|3/4/25 6:00 p. m.|V1.2.10|12,north,2020|2025-03-14,north|Oslo,2025-03-14';
    for (const text of cells.split('|')) cell.readText(text);
    const calls = formats.mock.calls.length;
    formats.mockRestore();
    expect(calls).toBe(0);
  });
});

describe('currencies', () => {
  it.each([
    [['NGN 3,000.00', '₦500.00', 'NGN 20'], [3000, 500, 20], 'NGN'],
    [['12,50 PLN', '3,00 zł'], [12.5, 3], 'PLN'],
    [['$5.00 USD', 'US$6.00', '$7.00'], [5, 6, 7], 'USD'],
    [['Rs. 95.00', '₹5.00', 'INR 1.00'], [95, 5, 1], 'INR'],
    [['THB1,200.00', 'THB (3.50)'], [1200, -3.5], 'THB'],
  ])('reads %j as one', async (cells, values, unit) => {
    expect(await readCells(cells)).toMatchObject({ values, unit, warnings: [] });
  });

  it.each([
    [['USD 5.00', 'CAD 6.00', '$7.00', 'CAD 8.00']],
    [['€5.00', '$6.00']],
    [['TOP 10', 'TOP 20']],
    [['PHP 7.4', 'PHP 8.1']],
  ])('leaves %j text', async (cells) => {
    expect((await readCells(cells)).type).toBe('text');
  });
});
