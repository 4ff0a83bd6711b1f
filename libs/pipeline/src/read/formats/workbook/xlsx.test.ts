import * as XLSX from '@e965/xlsx';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readByFormat } from '../../../../../../test/support/formats.js';
import { read } from '../../../../../../test/support/reading.js';
import { xlsx, zipOf, type TestCell } from '../../../../../../test/support/workbooks.js';

const unix = (iso: string) => Date.parse(`${iso}Z`) / 1000;
const formatted = (format: string | number, ...values: number[]) =>
  values.map((value) => ({ value, format }));
const error = (value: string) => ({ xml: ` t="e"><v>${value}</v>` });
const beside = (cells: TestCell[]) => [['n', 'x'], ...cells.map((cell, row) => [row, cell])];

async function readColumn(cells: TestCell[], workbook = {}, settings = {}) {
  const result = await read(xlsx(beside(cells), workbook), settings);
  return { ...result, ...result.table.columns[1], values: result.columns[1] };
}

describe('cells keep their types', () => {
  it.each([{}, { decimal: ',' }, { delimiter: ';', quote: 'none' }])(
    'takes stored numbers as they are, with %j',
    async (settings) => {
      const rows = [
        [1.234, 20240131],
        [2.345, 20240201],
        [1e-7, 20240202],
      ];
      expect(await read(xlsx([['a', 'b'], ...rows]), settings)).toMatchObject({
        rows,
        types: ['number', 'integer'],
        warnings: [],
      });
    },
  );

  it('reads digits as a date if they are stored as text, or their name says so', async () => {
    const { types } = await read(
      xlsx([
        ['booked', 'date', 'amount'],
        ['20250101', 20250101, 20250101],
        ['20250214', 20250214, 20250214],
      ]),
    );
    expect(types).toEqual(['datetime', 'datetime', 'integer']);
  });

  it('keeps digits that are stored as text, unless every cell is text', async () => {
    expect((await readColumn(['007', '12'])).values).toEqual(['007', '12']);
    expect(await readColumn(['1001', '1002'])).toMatchObject({
      values: ['1001', '1002'],
      warnings: ['numbers-stored-as-text'],
    });
    expect((await readColumn(['1', '2'], {}, { type: { x: 'integer' } })).values).toEqual([1, 2]);
    const allText = xlsx([
      ['a', 'b'],
      ['1', '1,5'],
      ['2', '2,5'],
    ]);
    expect((await read(allText)).rows).toEqual([
      [1, 1.5],
      [2, 2.5],
    ]);
  });

  it('reads both date systems', async () => {
    const cells = formatted('d/m/yy h:mm', 45292.5, 45293 + 1.25 / 86400);
    expect((await readColumn(cells)).values).toEqual([
      unix('2024-01-01T12:00'),
      unix('2024-01-02T00:00:01.250'),
    ]);
    expect((await readColumn(formatted(14, 0, 43830), { is1904: true })).values).toEqual([
      unix('1904-01-01T00:00'),
      unix('2024-01-01T00:00'),
    ]);
  });

  it('knows that 29 February 1900 did not exist', async () => {
    const days = ['01-01', '02-28', '', '03-01', '03-02'];
    expect(await readColumn(formatted(14, 1, 59, 60, 61, 62))).toMatchObject({
      values: days.map((day) => (day ? unix(`1900-${day}T00:00`) : null)),
      invalid: 1,
    });
  });

  it.each([
    ['h:mm AM/PM', [0.25, 0.75], 'time', [21600, 64800], null],
    ['[h]:mm:ss', [1.5, 50, -0.25], 'time', [129600, 4320000, -21600], null],
    ['mm:ss.0', [1.5 / 86400, 61 / 86400], 'time', [1.5, 61], null],
    ['0.0%', [0.07, 0.01125, 1e-9], 'number', [7, 1.125, 1e-7], '%'],
    ['0.0"%"', [0.07, 0.5], 'number', [0.07, 0.5], null],
    ['[Red]0.0 "days";\\d0', [1.5, 2], 'number', [1.5, 2], null],
    ['0.00E+00', [1.5, 2], 'number', [1.5, 2], null],
    ['[$-409]mmmm;@', [45292, 45293], 'datetime', [1704067200, 1704153600], null],
  ])('reads the format %s', async (format, stored, type, values, unit) => {
    expect(await readColumn(formatted(format, ...stored))).toMatchObject({ type, values, unit });
  });

  it('warns of plain numbers among percentages', async () => {
    const { warnings } = await readColumn([...formatted(9, 0.1, 0.2, 0.3), 0.4]);
    expect(warnings).toContain('mixed-percentages');
  });

  it('takes #N/A as missing and other errors as invalid, however many there are', async () => {
    const errors = [...new Array(20).fill(error('#DIV/0!')), error('#N/A')];
    expect(await readColumn([1.5, ...errors, 2.5])).toMatchObject({
      type: 'number',
      count: 2,
      invalid: 20,
      missing: 1,
    });
    expect(await readColumn(['a', 'b', error('#REF!')])).toMatchObject({
      values: ['a', 'b', null],
      invalid: 1,
    });
    expect(await readColumn([true, false, error('#REF!')])).toMatchObject({
      type: 'boolean',
      invalid: 1,
    });
  });

  it('takes =NA() as missing, whatever result is stored for it', async () => {
    const formula = (xml: string) => ({ xml: `>${xml}<v>0</v>` });
    const { values } = await readColumn([
      1.5,
      formula('<f t="shared" si="0">NA()</f>'),
      formula('<f t="shared" si="0"/>'),
      formula('<f>IF(A5=3,0,NA())</f>'),
    ]);
    expect(values).toEqual([1.5, null, null, 0]);
  });

  it('joins rich text without its phonetic guide, and undoes escapes', async () => {
    const rich =
      ' t="inlineStr"><is><r><t>東</t></r><r><rPr><b/></rPr><t>京</t></r><rPh><t>トウ</t></rPh></is>';
    const { values } = await readColumn([
      { xml: rich },
      'a_x000D_\nb',
      '_x005F_x000D_',
      '"q", <r>',
    ]);
    expect(values).toEqual(['東京', 'a\r\nb', '_x000D_', '"q", <r>']);
  });

  it('warns of formulas without a result, or with a placeholder', async () => {
    const formula = (result: string) => ({ xml: `><f>A2*2</f>${result}` });
    expect(await readColumn([formula('<v>4</v>'), formula('<v/>'), formula(''), 1])).toMatchObject({
      values: [4, null, null, 1],
      warnings: ['formulas-without-result'],
    });
    const zeros = [formula('<v>0</v>'), formula('<v>0</v>')];
    const edit = (xml: string) => xml.replace('</sheets>', '$&<calcPr fullCalcOnLoad="1"/>');
    expect((await readColumn(zeros, { edit })).warnings).toEqual(['formulas-without-result']);
    expect((await readColumn(zeros)).warnings).toEqual([]);
  });
});

describe('sheets', () => {
  it.each([{}, { partBytes: 1024 }])(
    'gives positions as rows of the sheet, with %j',
    async (settings) => {
      const body = Array.from(
        { length: 300 },
        (_, n) => [null, n, 'two\nlines', n + 0.5] as TestCell[],
      );
      body[100] = [];
      body[200][3] = error('#NUM!');
      const rows = [[], [null, 'Pump\nlog'], [], [null, 'n', 'remark', 'flow'], ...body];
      const { names, issues, table } = await read(xlsx(rows), settings);
      expect([names, table.rows]).toEqual([['n', 'remark', 'flow'], 299]);
      expect(issues.map(({ line }) => Number(line))).toEqual([1, 2, 3, 105, 205]);
    },
  );

  it('repeats merged headings and labels, but neither titles nor numbers', async () => {
    const rows = [
      ['Pumps'],
      [],
      ['site', 'Pump', null, 'cost'],
      [null, 'in', 'out'],
      ['Oslo', 1, 2, 9],
      [null, 3, 4],
      ['Rome', 5, 6, 7],
    ];
    const merges = ['A1:D1', 'A3:A4', 'B3:C3', 'D3:D4', 'A5:A6', 'D5:D6'];
    expect(await read(xlsx(rows, { merges }))).toMatchObject({
      names: ['site', 'Pump in', 'Pump out', 'cost'],
      rows: [
        ['Oslo', 1, 2, 9],
        ['Oslo', 3, 4, null],
        ['Rome', 5, 6, 7],
      ],
    });
  });

  it('reads one column whose cells hold commas', async () => {
    const { columns } = await read(xlsx([['name'], ['Doe, J'], ['Roe, R']]), { header: 1 });
    expect(columns).toEqual([['Doe, J', 'Roe, R']]);
  });

  it('keeps what is hidden, and says so', async () => {
    const edit = (xml: string) =>
      xml
        .replace('sheetId', 'state="veryHidden" $&')
        .replace('<row r="3"', '$& hidden="1"')
        .replace('<sheetData>', '<cols><col min="2" max="16384" hidden="1"/></cols>$&');
    expect(await readColumn([5, 6, 7], { edit })).toMatchObject({
      values: [5, 6, 7],
      warnings: ['hidden-sheet', 'hidden-rows', 'hidden-columns'],
    });
  });

  it('reads strict workbooks, prefixed elements and cells without references', async () => {
    const edit = (xml: string) =>
      xml
        .replace(/<(\/?)(?=\w)/g, '<$1x:')
        .replace('xmlns=', 'xmlns:x=')
        .replace(/ r="\w+"/g, '')
        .replaceAll(
          'schemas.openxmlformats.org/officeDocument/2006',
          'purl.oclc.org/ooxml/officeDocument',
        );
    const cells = [{ xml: ' t="d"><v>2024-01-01T06:00:00</v>' }, ...formatted(22, 45293)];
    expect((await readColumn(cells, { edit })).values).toEqual([1704088800, 1704153600]);
  });

  it('finds its parts by their relationships, whatever their names', async () => {
    const bytes = xlsx(
      [
        ['day', 'site'],
        [...formatted(14, 45292), 'Ashby'],
      ],
      {
        rename: (name) => name.replace(/^xl/, 'My data').replace('workbook', 'book'),
        edit: (xml) =>
          xml
            .replace('"xl/workbook.xml"', '"/my%20data/book.xml"')
            .replace('worksheets/sheet1.xml"/>', 'worksheets\\sheet1.xml"/>'),
      },
    );
    expect((await read(bytes)).rows).toEqual([[unix('2024-01-01T00:00'), 'Ashby']]);
  });

  it('shortens the empty stretch before a stray cell, and says how its row is numbered', async () => {
    const stray = '<row r="1048576"><c r="XFD1048576"><v>7</v></c></row></sheetData>';
    const bytes = xlsx(beside([1.5, 2.5, 3.5]), {
      edit: (xml) => xml.replace('</sheetData>', stray),
    });
    expect((await readByFormat(bytes)).texts.Data).toMatch(/^n,x,{33}\n(.*\n){13},{34}7\n$/);
    expect((await read(bytes)).table.warnings).toContainEqual({
      code: 'far-rows',
      message: expect.stringMatching(/row 1,048,576.*line 15\./),
    });
  });

  it('renders text in proportion to the filled cells, however they are strewn', async () => {
    const strays = ['BA9000', 'DA18000', 'XFD27000'].map(
      (place) => `<row r="${place.replace(/\D+/, '')}"><c r="${place}"><v>7</v></c></row>`,
    );
    const bytes = xlsx(beside([1.5, 2.5, 3.5]), {
      edit: (xml) => xml.replace('</sheetData>', `${strays.join('')}</sheetData>`),
    });
    const text = (await readByFormat(bytes)).texts.Data;
    expect(text.split('\n')).toHaveLength(27_001);
    expect(text.length).toBeLessThan(28_000);
  });

  it('finds a table that begins a million rows down', async () => {
    const bytes = xlsx(beside([1.5, 2.5, 3.5]), {
      edit: (xml) => xml.replace(/(?<= r="[A-Z]*)(?=\d")/g, '100000'),
    });
    const { columns, warnings } = await read(bytes);
    expect([columns[1], warnings]).toEqual([[1.5, 2.5, 3.5], ['far-rows']]);
  });

  it('reads a sheet that is too long to be held in memory at once', async () => {
    const texts = Array.from({ length: 3000 }, (_, n) => `é${n}`.padEnd(800, 'ß'));
    expect((await readColumn(texts)).values).toEqual(texts);
  });
});

describe('refusals', () => {
  const table = beside([1, 2, 3]);
  const edited = (from: string | RegExp, to: string) =>
    xlsx(table, { edit: (xml) => xml.replace(from, to) });
  it.each([
    ['a file that is cut short', xlsx(table).subarray(0, -200), 'damaged-workbook'],
    ['a sheet that is cut short', edited(/<row r="4".*/, ''), 'damaged-workbook'],
    ['rows out of order', edited('<row r="4"', '<row r="2"'), 'damaged-workbook'],
    ['lost strings', edited(/<si>.*<\/si>/, ''), 'damaged-workbook'],
    ['a row beyond any sheet', edited('<row r="4"', '<row r="99999999"'), 'workbook-too-large'],
    [
      'a letter that names its text',
      edited(/(?<=<\/?)workbook\b/g, 'document'),
      'not-delimited-text',
    ],
    ['an empty workbook', xlsx([]), 'empty-file'],
    [
      'a letter',
      zipOf({ '[Content_Types].xml': '', 'word/document.xml': '' }),
      'not-delimited-text',
    ],
  ])('refuses %s', async (_, bytes, code) => {
    await expect(read(bytes)).rejects.toMatchObject({ code, remedy: expect.stringMatching(/\w/) });
  });
});

it('reads the same values as SheetJS', async () => {
  const word = fc
    .string({ unit: fc.constantFrom(...'ab é東,;"<&\n😀'), maxLength: 8 })
    .map((text) => `w${text}w`);
  const serial = fc
    .integer({ min: 62 * 86400, max: 60_000 * 86400 })
    .map((seconds) => seconds / 86400);
  const date = fc.record({
    value: serial,
    format: fc.constantFrom(14, 22, 'yyyy\\-mm\\-dd hh:mm', '[$-407]d/ mmm yy'),
  });
  const number = fc.record({
    value: fc.double({ min: -1e30, max: 1e30, noNaN: true }),
    format: fc.constantFrom(0, 4, 11, '0.0 "h"'),
  });
  const cells = [word, date, number, fc.boolean()].map((cell) => fc.option<TestCell>(cell));
  const rows = fc.array(fc.tuple(...cells), { minLength: 1, maxLength: 30 });
  const property = fc.asyncProperty(rows, fc.boolean(), async (body, is1904) => {
    const bytes = xlsx(
      [['n', 'word', 'date', 'number', 'flag'], ...body.map((row, n) => [n, ...row])],
      { is1904 },
    );
    const book = XLSX.read(bytes, { dense: true, nodim: true, cellNF: true });
    const valueOf = (cell?: XLSX.CellObject) => {
      if (!cell) return null;
      if (cell.t !== 'n') return String(cell.v);
      if (!XLSX.SSF.is_date(cell.z)) return Number(cell.v) + 0;
      const { y, m, d, H, M, S, u } = XLSX.SSF.parse_date_code(cell.v, book.Workbook?.WBProps);
      return Math.round(Date.UTC(y, m - 1, d, H, M, S) / 1000 + u);
    };
    const expected = (book.Sheets.Data['!data'] ?? [])
      .slice(1)
      .map((row) => [0, 1, 2, 3, 4].map((at) => valueOf(row[at])));
    expect((await read(bytes, { header: 1, sentinels: false })).rows).toEqual(expected);
  });
  await fc.assert(property, { seed: 13, numRuns: 30 });
});
