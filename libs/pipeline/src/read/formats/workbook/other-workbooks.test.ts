import { gzipSync } from 'node:zlib';
import * as XLSX from '@e965/xlsx';
import { describe, expect, it } from 'vitest';
import { readByFormat } from '../../../../../../test/support/formats.js';
import { read } from '../../../../../../test/support/reading.js';
import { zipOf } from '../../../../../../test/support/workbooks.js';

function written(bookType: XLSX.BookType, date1904 = false): Buffer {
  const rows = Array.from({ length: 200 }, (_, n) => [
    { t: 'n', v: 45292.25 + n - (date1904 ? 1462 : 0), z: 'yyyy-mm-dd hh:mm' },
    n === 1 ? { t: 'e', v: 0x07 } : 1.234,
    { t: 'n', v: 0.07, z: '0%' },
    'Köln',
    true,
  ]);
  const sheet = XLSX.utils.aoa_to_sheet([['time', 'level', 'share', 'site', 'ok'], ...rows]);
  const book = { ...XLSX.utils.book_new(sheet, 'Data'), Workbook: { WBProps: { date1904 } } };
  return XLSX.write(book, { type: 'buffer', bookType });
}

describe.each(['xls', 'xlml', 'xlsb', 'xlsm'] as const)('%s', (bookType) => {
  it.each([false, true])('keeps the types of its cells (1904: %s)', async (date1904) => {
    const { rows, table } = await read(gzipSync(written(bookType, date1904)));
    expect(rows[0]).toEqual([1704088800, 1.234, 7, 'Köln', 'true']);
    expect([table.rows, table.columns[1].invalid]).toEqual([200, 1]);
  });

  it.each([0.1, 0.5, 0.9])('is refused when cut to %f of its size', async (share) => {
    const bytes = written(bookType);
    await expect(read(bytes.subarray(0, share * bytes.length))).rejects.toMatchObject({
      code: 'damaged-workbook',
    });
  });
});

it.each(['xls', 'xlml', 'xlsb', 'xlsx', 'ods'] as const)(
  'leaves the comment out of a cell of %s, and takes #N/A as missing',
  async (bookType) => {
    const sheet = XLSX.utils.aoa_to_sheet([
      ['site', 'level'],
      [{ t: 's', v: 'north', c: [{ a: 'Ann', t: 'check this' }] }, 1.5],
      ['south', { t: 'e', v: 0x2a, w: '#N/A' }],
      ['east', { t: 'n', v: 2.5, c: [{ a: 'Ann', t: '99' }] }],
    ]);
    const { rows, table } = await read(
      XLSX.write(XLSX.utils.book_new(sheet), { type: 'buffer', bookType }),
    );
    expect(rows).toEqual([
      ['north', 1.5],
      ['south', null],
      ['east', 2.5],
    ]);
    expect(table.columns[1]).toMatchObject({ missing: 1, invalid: 0 });
  },
);

it.each([
  ['EncryptedPackage', 'encrypted-workbook'],
  ['WordDocument', 'not-delimited-text'],
])('refuses a compound file that holds %s', async (stream, code) => {
  const file = XLSX.CFB.utils.cfb_new();
  XLSX.CFB.utils.cfb_add(file, stream, Buffer.alloc(5000, 1));
  await expect(read(XLSX.CFB.write(file, { type: 'buffer' }))).rejects.toMatchObject({ code });
});

describe('ods', () => {
  const ods = (rows: string, manifest = '', styles = '') =>
    zipOf({
      mimetype: 'application/vnd.oasis.opendocument.spreadsheet',
      'META-INF/manifest.xml': `<m:manifest>${manifest}</m:manifest>`,
      'content.xml': `<o:document-content>${styles}<o:body><o:spreadsheet><t:table t:name="Data">${rows}</t:table></o:spreadsheet></o:body></o:document-content>`,
    });
  const cell = (attributes: string, text = '') =>
    `<t:table-cell ${attributes}><x:p>${text}</x:p></t:table-cell>`;
  const row = (cells: string, attributes = '') =>
    `<t:table-row ${attributes}>${cells}</t:table-row>`;

  it('reads what another program wrote', async () => {
    expect((await read(written('ods'))).rows[0]).toEqual([1704088800, 1.234, 7, 'Köln', 'true']);
  });

  it.each([
    ['', 45292],
    ['<t:null-date t:date-value="1904-01-01"/>', 43830],
  ])(
    'reads floats by the style of their cell, its parent or their column %s',
    async (zero, day) => {
      const style = (name: string, rest: string) =>
        `<s:style s:name="${name}" s:family="table-cell" ${rest}/>`;
      const styles =
        '<n:date-style s:name="N1"/><n:time-style s:name="N2"/><n:percentage-style s:name="N3"/>' +
        style('day', 's:data-style-name="N1"') +
        style('clock', 's:data-style-name="N2"') +
        style('share', 's:data-style-name="N3"') +
        style('bold', 's:parent-style-name="share"');
      const float = (value: number, name?: string) =>
        cell(`o:value-type="float" o:value="${value}" ${name ? `t:style-name="${name}"` : ''}`);
      const rows =
        '<t:table-column t:default-cell-style-name="day"/>' +
        row([...'abcd'].map((name) => cell('', name)).join('')) +
        row(float(day) + float(0.25, 'clock') + float(0.07, 'bold') + float(0.07));
      expect((await read(ods(rows, '', styles + zero))).rows).toEqual([
        [1704067200, 21600, 7, 0.07],
      ]);
    },
  );

  it('reads repeats, dates, durations, percentages and errors, and leaves out comments', async () => {
    const values =
      cell('o:value-type="date" o:date-value="2024-01-01T06:00:00"') +
      cell('o:value-type="time" o:time-value="PT26H30M00S"') +
      cell('o:value-type="percentage" o:value="0.07" t:number-columns-repeated="2"') +
      '<t:table-cell><o:annotation><x:p>note</x:p></o:annotation><x:p>a<x:s x:c="2"/>b</x:p></t:table-cell>' +
      cell('t:formula="of:=1/0" o:value-type="string" o:string-value=""', '#DIV/0!');
    const rows =
      row([...'abcdef'].map((name) => cell('', name)).join('')) +
      row(values, 't:number-rows-repeated="3" t:visibility="collapse"') +
      row('<t:table-cell t:number-columns-repeated="16384"/>', 't:number-rows-repeated="1048000"');
    expect(await read(ods(rows))).toMatchObject({
      rows: new Array(3).fill([1704088800, 95400, 7, 7, 'a  b', null]),
      warnings: ['hidden-rows', 'invalid-cells'],
    });
  });

  it('leaves out the text of shapes', async () => {
    const shapes = ['rect', 'connector', 'g'].map((shape, at) =>
      row(
        `<t:table-cell><d:${shape}><x:p>see here</x:p></d:${shape}><x:p>site ${at}</x:p></t:table-cell>`,
      ),
    );
    const { texts } = await readByFormat(ods(shapes.join('')));
    expect(texts.Data).toBe('site 0\nsite 1\nsite 2\n');
  });

  it('knows errors in any language, but not labels that look like them', async () => {
    const typed = 'o:value-type="string" o:string-value="" c:value-type="error"';
    const zero = (formula: string) => `t:formula="of:=${formula}" o:value-type="float" o:value="0"`;
    const cells = [
      ...['#NV', '#Н/Д', 'Fehler:502', '#ЗНАЧ!'].map((shown) => cell(typed, shown)),
      cell(zero('[.A9]'), '#WERT!'),
      cell(zero('NA()'), '0'),
      cell('o:value-type="string"', '#NV'),
    ];
    const { texts } = await readByFormat(ods(row(cells.join(''))));
    expect(texts.Data).toBe('#N/A,#N/A,Err:502,#ERROR!,#WERT!,#N/A,#NV\n');
  });

  it('refuses encryption, and repeats that would fill a disk', async () => {
    await expect(read(ods('', '<m:encryption-data/>'))).rejects.toMatchObject({
      code: 'encrypted-workbook',
    });
    const repeated = row(cell('', 'x'.repeat(1e6)), 't:number-rows-repeated="1000000"');
    await expect(read(ods(repeated))).rejects.toMatchObject({ code: 'workbook-too-large' });
  });
});

describe('HTML', () => {
  const table =
    '<table><tr><th rowspan=2>site<th colspan=2>Pump<tr><th>in<th>out<tr><td rowspan=2>Köln &amp;\n Bonn<td>1,5<td>2<tr><td>3,5<td>&nbsp;<tr><td>a<br>b<td>4,5<td><b>6</b></table>';

  it.each([
    ['UTF-8', Buffer.from(`<div>${table}</div>`)],
    ['Windows-1252', Buffer.from(`<html><meta charset="iso-8859-1">${table}`, 'latin1')],
    ['UTF-16', Buffer.from(`\ufeff<html><table><tr><td>${table}</table>`, 'utf16le')],
  ])('reads a table in %s', async (_, bytes) => {
    expect(await read(bytes)).toMatchObject({
      names: ['site', 'Pump in', 'Pump out'],
      rows: [
        ['Köln & Bonn', 1.5, 2],
        ['Köln & Bonn', 3.5, null],
        ['a\nb', 4.5, 6],
      ],
      warnings: ['web-page-table'],
    });
  });

  it.each([
    [
      'a sign-in form',
      '<html><table><tr><th>User<td>Name<tr><td>Password<td><input type=password></table>',
      'not-delimited-text',
    ],
    [
      'an error page',
      '<html><title>Server Error</title><table><tr><th>Module<td>Core<tr><th>Code<td>500</table>',
      'not-delimited-text',
    ],
    ['a table that is cut short', table.slice(0, -30), 'damaged-workbook'],
  ])('refuses %s', async (_, page, code) => {
    await expect(read(page)).rejects.toMatchObject({ code });
  });
});
