import { describe, expect, it } from 'vitest';
import { read, readCells } from '../../../../../test/support/reading.js';

const unix = (iso) => Date.parse(iso) / 1000;
const two = (number) => String(number).padStart(2, '0');
const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));

describe('layouts', () => {
  it.each([
    ...['14 03 2025 06:10', '2025 03 14 06 10', '2025_03_14_06_10_00', '2025-03-14-06-10-00'],
    ...['14_03_2025 06:10', '14/03-2025 06:10', '14 03 25 06:10', '06:10 14 03 2025'],
    ...[
      '2025031406:10',
      '202503140610-202503140625',
      '20250314:0610',
      '20250314T061000',
      '20250314 0610',
      '20250314_06-10-00',
    ],
    ...['14MAR2025:06:10:00', '14/03/2025 0610', '14.03.2025. 06h10', '2025-073T06:10'],
    ...['Friday 14th March 2025, 6:10 am', '2025-03-14 Fri 06:10', '14 Mar 2025 @ 06:10'],
    ...['14.03.2025 06:10 - 14.03.2025 06:25', '2025-03-14T06:10Z/2025-03-14T07:10Z'],
    ...['14/03/2025 06:10 to 06:25', '2025-03-14 06:10 – 06:25', '2025-03-14 07:10 (CET)'],
    ...['[2025-03-14 06:10:00, 2025-03-14 06:25:00)', '2025-03-14 01:10 (UTC-05:00)'],
  ])('reads %s', async (text) => {
    const values = new Array(2).fill(unix('2025-03-14T06:10Z'));
    expect(await readCells([text, text])).toMatchObject({ values, warnings: [] });
  });

  it.each([
    ...['Jan-25', "Jan '25", '2025 JAN', 'FY2025', 'FY25', 'FY 2025-26', '2025/2026'],
    ...[
      'Jan-Mar 2025',
      '2025年度',
      '20250101-20250107',
      'Jan 2025 - Mar 2025',
      '2025-01-01/2025-01-07',
      '2025–26',
    ],
  ])('reads %s as its first day', async (text) => {
    expect((await readCells([text, text])).values[0]).toBe(unix('2025-01-01'));
  });

  it.each([
    ...[
      '12 34 5678',
      '10 11 3456',
      '2025-073',
      '20250101-12345678',
      '2001-2005',
      '20259999:0010',
      '5 of 10',
    ],
    ...['2025-03-14 server restarted', '1.2.10 (beta)', '123/45/67', '10.10.10.123'],
  ])('leaves %s text', async (text) => {
    expect((await readCells([text, text])).type).toBe('text');
  });

  it('lists the notes that it drops', async () => {
    const column = await readCells(['2025-03-14 (estimated)', '2025-03-15 p', '2025Q2*']);
    expect(column).toMatchObject({
      values: ['2025-03-14', '2025-03-15', '2025-04-01'].map(unix),
      warnings: ['flagged-values'],
      issues: [{ text: '2025-03-14 (estimated)' }, { text: '2025-03-15 p' }, { text: '2025Q2*' }],
    });
  });

  it('tells hours from offsets by their column', async () => {
    const hours = times(24, (hour) => `2025-03-14 ${two(hour)}:00-${two(hour + 1)}:00`);
    expect((await readCells(hours)).values).toEqual(
      times(24, (hour) => unix('2025-03-14') + 3600 * hour),
    );
    const days = times(5, (day) => `2025-03-1${day} 06:00-07:00`);
    expect((await readCells(days)).values[0]).toBe(unix('2025-03-10T13:00Z'));
  });

  it('reads an interval of clocks as a time', async () => {
    expect(await readCells(['06:00-06:15', '06:15 - 06:30'])).toMatchObject({
      type: 'time',
      values: [21600, 22500],
    });
  });

  it('reads dotted clocks beside a date, but not versions', async () => {
    const table = (name, cells) =>
      read(`day;${name}\n${cells.map((cell) => `14/03/2025;${cell}\n`).join('')}`);
    expect((await table('x', ['18.00.00', '10.10.10'])).columns[1]).toEqual([64800, 36610]);
    expect((await table('Time', ['10.10.10', '10.10.11'])).types[1]).toBe('time');
    expect((await table('due', ['10.10.10', '11.10.10'])).types[1]).toBe('datetime');
    expect((await table('version', ['1.00.00', '2.00.10'])).types[1]).toBe('text');
  });
});

describe('years', () => {
  it.each([
    [['2001-02', '2002-03'], 'x', ['2001', '2002']],
    [['1990/91', '1999/00'], 'x', ['1990', '1999']],
    [['2011-12', '2011-12'], 'fiscal year', ['2011', '2011']],
    [['2011-12', '2011-12'], 'x', ['2011-12', '2011-12']],
    [['2001-01', '2001-02'], 'year', ['2001-01', '2001-02']],
    [['Dec-67', 'Dec-68', 'Dec-69'], 'x', ['1967-12', '1968-12', '1969-12']],
    [['Nov-Jan 2025'], 'x', ['2024-11']],
    [['Dec-99', 'Dec-00', 'Dec-25'], 'x', ['1999-12', '2000-12', '2025-12']],
  ])('reads %j under %s', async (cells, name, isos) => {
    expect((await readCells(cells, {}, name)).values).toEqual(isos.map(unix));
  });
});

describe('the order of day and month', () => {
  const sixHourly = times(12, (at) => `${two(1 + (at >> 2))}/04/2025 ${two(6 * (at % 4))}:00`);
  const monthly = times(24, (at) => `01/${two(1 + (at % 12))}/${20 + Math.floor(at / 12)}`);
  const acrossMonths = ['10/04', '11/04', '12/04', '01/05', '02/05', '03/05'].map(
    (day) => `${day}/2025`,
  );

  it.each([
    ['a clock that runs past midnight', sixHourly, '2025-04-01'],
    ['the same, newest first', sixHourly.toReversed(), '2025-04-03T18:00Z'],
    ['stamps that repeat', sixHourly.flatMap((cell) => [cell, cell]), '2025-04-01'],
    ['series that follow each other', [...sixHourly, ...sixHourly], '2025-04-01'],
    ['months of two years', monthly.slice(1), '2020-02-01'],
    ['days in order', acrossMonths, '2025-04-10'],
    ['a short year first', ['25/03/14 23:00', '25/03/15 00:00'], '2025-03-14T23:00Z'],
  ])('follows from %s', async (_, cells, first) => {
    const { values, warnings } = await readCells(cells);
    expect([values[0], warnings]).toEqual([unix(first), []]);
  });

  it.each([
    ['days of one month', times(9, (at) => `${two(at + 2)}/04/2025`), '2025-04-02'],
    ['months of one year', times(12, (at) => `01/${two(at + 1)}/2025`).toReversed(), '2025-12-01'],
    ['rows in no order', ['03/07/2025', '11/02/2025', '05/09/2025', '02/01/2025'], '2025-03-07'],
  ])('stays doubtful for %s', async (_, cells, first) => {
    const { values, warnings } = await readCells(cells);
    expect([values[0], warnings]).toEqual([unix(first), ['ambiguous-date-order']]);
  });

  it('does not take the ends of years for days with the year first', async () => {
    const { values } = await readCells(times(12, (at) => `31/12/${10 + at}`));
    expect(values[0]).toBe(unix('2010-12-31'));
  });

  it('is the same however the file is cut', async () => {
    const rows = sixHourly.flatMap((cell) => times(200, (at) => `${cell},${at}\n`));
    const [whole, cut] = [
      await read(`t,v\n${rows.join('')}`),
      await read(`t,v\n${rows.join('')}`, { partBytes: 4096 }),
    ];
    expect(cut.tasks.length).toBeGreaterThan(whole.tasks.length);
    expect(cut.table.dialect).toEqual(whole.table.dialect);
    expect(cut.columns).toEqual(whole.columns);
  });
});

describe('a zone that the file states', () => {
  const rows = '2025-07-14 06:00,1.5\n2025-07-14 07:00,2.5\n2025-07-14 08:00,3.5\n';

  it.each([
    ['"Date Time, GMT-05:00",v\n', '11:00', 'UTC-5'],
    ['time (GMT 120 mins),v\n', '04:00', 'UTC+2'],
    ['time (UTC+5:30),v\n', '00:30', 'UTC+5:30'],
    ['MTU (CET/CEST),v\n', '04:00', 'Europe/Berlin'],
    ['time,v\n[UTC+1],[m]\n', '05:00', 'UTC+1'],
    ['Site: A\nTime zone: America/Denver\n\ntime,v\n', '12:00', 'America/Denver'],
    ['Site: A\nUTC offset: -3\n\ntime,v\n', '09:00', 'UTC-3'],
    ['Site: A\nUTC offset: -3\n\ntime_utc,v\n', '06:00', 'UTC'],
    ['Site: A\nExported: 2025-08-01 10:00 GMT+2\n\ntime,v\n', '06:00', 'UTC'],
    ['time (est.),v\n', '06:00', 'UTC'],
  ])('is honoured in %j', async (head, clock, zone) => {
    const { columns, table } = await read(head + rows);
    expect([columns[0][0], table.dialect.timezone]).toEqual([unix(`2025-07-14T${clock}Z`), zone]);
  });

  it('yields to --timezone, even to UTC', async () => {
    const { columns } = await read(`time (UTC+1),v\n${rows}`, { timezone: 'UTC' });
    expect(columns[0][0]).toBe(unix('2025-07-14T06:00Z'));
  });

  it('can be given as a setting in the form in which it is shown', async () => {
    const { columns } = await read(`time,v\n${rows}`, { timezone: 'UTC+5:30' });
    expect(columns[0][0]).toBe(unix('2025-07-14T00:30Z'));
  });

  it('moves days only if a column gives their time', async () => {
    const apart = await read(`day,time (UTC+1),v\n${rows.replaceAll(' ', ',')}`);
    expect(apart.columns[0][0]).toBe(unix('2025-07-13T23:00Z'));
    const alone = await read(`day (UTC+1),v\n${rows.replace(/ ..:00/g, '')}`);
    expect(alone.columns[0][0]).toBe(unix('2025-07-14'));
  });
});
