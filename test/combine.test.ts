import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { combineFiles } from '../apps/cli/src/local/combine-files.js';
import { analyseFile } from '../apps/cli/src/local/file-api.js';
import { csvmill } from './support/command.js';
import { delivery, ORDERS } from './support/deliveries.js';
import { temporaryFolder } from './support/folder.js';

type Files = Record<string, string | Uint8Array>;

/** Combines files, and checks that the cleaned table, the column files and the arrays agree. */
async function combine(files: Files, options = {}) {
  const folder = temporaryFolder(files);
  const { results, profile } = await combineFiles('all', [folder], { jobs: 1, ...options });
  const text = (name: string) => readFileSync(join(results, name), 'utf8');
  const [names, ...rows] = parse(text('all_Cleaned.csv')) as string[][];
  profile.columns.forEach(({ file, array, count, missing, invalid }, at) => {
    const cells = rows.map((row) => row[at]);
    expect(cells.filter(Boolean).length).toBe(count);
    expect(count + missing + invalid).toBe(profile.rows);
    expect(text(file).split('\n').length).toBe(rows.length + 2);
    if (!array) return;
    const values = new Float64Array(new Uint8Array(readFileSync(join(results, array))).buffer, 128);
    expect([...values]).toEqual(cells.map((cell) => (cell === '' ? NaN : Number(cell))));
  });
  const { records, rejectedRows, skippedRecords, dialect, combined } = profile;
  expect(records).toBe(rows.length + rejectedRows + skippedRecords + dialect.headerRows);
  return {
    profile,
    names,
    rows,
    cells: (name: string) => rows.map((row) => row[names.indexOf(name)]),
    column: (name: string) => profile.columns[names.indexOf(name)],
    issues: parse(text('issues.csv'), { columns: true }),
    found: combined?.disagreements.map(({ kind, column, files }) =>
      [kind, column, ...files].filter(Boolean).join(' '),
    ),
  };
}

const column = (name: string, ...cells: unknown[]) =>
  `key,${name}\n${cells.map((cell, row) => `k${'abcdefghijklmnopqrstuvwxyz'[row]},${cell}\n`).join('')}`;
const unix = (date: string) => String(Date.parse(date) / 1000);

describe('run --combine', () => {
  it('reads and converts a unit in full-width brackets', async () => {
    const { cells, column: of } = await combine({
      'a.csv': column('質量（kg）', 1, 2, 4),
      'b.csv': column('質量［g］', 500, 250),
    });
    expect(of('質量（kg）').unit).toBe('kg');
    expect(cells('質量（kg）')).toEqual(['1', '2', '4', '0.5', '0.25']);
  });

  it.each([{ redact: true }, { files: [{ match: '**/b.csv', redact: true }] }])(
    'keeps a word of the cells out of the names with %j',
    async (options) => {
      const files = {
        'a.csv': column('load', '1 crates', '2 crates', '4 crates'),
        'b.csv': column('load', '3 pallets', '5 pallets', '8 pallets'),
      };
      expect((await combine(files)).names).toContain('load (pallets)');
      const { names, profile } = await combine(files, options);
      expect(names).toEqual(expect.arrayContaining(['load (unit 1)', 'load (unit 2)']));
      expect(JSON.stringify(profile)).not.toMatch(/crates|pallets/);
    },
  );

  it('gives the pieces of a table the statistics of the whole', async () => {
    const whole = delivery(ORDERS, 1, 5000);
    const [header, ...lines] = whole.trimEnd().split('\n');
    const piece = (from: number, to?: number) =>
      `${[header, ...lines.slice(from, to)].join('\n')}\n`;
    const files = {
      'day-2.csv': piece(0, 7),
      'day-9.csv': piece(7, 3000),
      'day-10.csv': piece(3000),
    };
    const { profile, found, cells } = await combine(files, { partBytes: 100_000 });
    const input = join(temporaryFolder({ 'whole.csv': whole }), 'whole.csv');
    const single = (await analyseFile(input, { jobs: 1 })).profile;
    const figures = ({
      name,
      type,
      unit,
      count,
      missing,
      stats,
      histogram,
    }: (typeof single.columns)[0]) => [
      [name, type, unit, count, missing, histogram],
      { ...stats, outliers: stats?.outliers.count },
    ];
    expect(profile.columns.slice(0, -1).map(figures)).toEqual(single.columns.map(figures));
    expect(found).toEqual([]);
    expect([0, 7, 3000].map((row) => cells('source_file')[row])).toEqual(Object.keys(files));
  });

  it('merges by name across dialects, locales, encodings and orders', async () => {
    const { rows, names, found } = await combine({
      'a.csv':
        'day,town,price,paid\n01/31/2025,Bath,"1,234.5",yes\n02/01/2025,"Ely, Cambs",2.5,no\n',
      'b.csv': Buffer.from(
        'price;Town;day\n1.234,5;Köln;01.02.2025\n0,25;Düren;13.02.2025\n',
        'latin1',
      ),
      'c.tsv': 'day\ttown\tprice\tpaid\tnote\n2025-03-01\t=Oslo\t7\ttrue\t"a ""b""\nc\\d"\n',
    });
    expect(names).toEqual(['day', 'town', 'price', 'paid', 'note', 'source_file']);
    expect(rows).toEqual([
      [unix('2025-01-31'), 'Bath', '1234.5', 'true', '', 'a.csv'],
      [unix('2025-02-01'), 'Ely, Cambs', '2.5', 'false', '', 'a.csv'],
      [unix('2025-02-01'), 'Köln', '1234.5', '', '', 'b.csv'],
      [unix('2025-02-13'), 'Düren', '0.25', '', '', 'b.csv'],
      [unix('2025-03-01'), "'=Oslo", '7', 'true', 'a "b"\nc\\d', 'c.tsv'],
    ]);
    expect(found).toEqual(
      expect.arrayContaining([
        'name town b.csv',
        'absent paid b.csv',
        'extra note c.tsv',
        'dialect b.csv',
        'order b.csv',
      ]),
    );
  });

  it('converts units exactly, wherever they are written', async () => {
    const merged = await combine({
      'a.csv': column('mass (g)', 500, 20),
      'b.csv': column('mass (kg)', 1.1, ''),
      'c.csv': column('mass', '3 g', '4 g'),
      'd.csv': column('mass [mg]', 250, 1000),
    });
    expect(merged.cells('mass (g)')).toEqual(['500', '20', '1100', '', '3', '4', '0.25', '1']);
    expect(merged.column('mass (g)')).toMatchObject({ type: 'number', unit: 'g' });
    expect(merged.found).toEqual([
      'unit mass (g) b.csv',
      'unit mass (g) d.csv',
      'name mass (g) c.csv',
    ]);
  });

  it('keeps apart what does not convert, and says so', async () => {
    const money = await combine({
      'a.csv': column('price', '$1', '$2'),
      'b.csv': column('price', '€3', '€4'),
      'c.csv': column('price', 5, 6),
    });
    expect(money.names).toEqual([
      'key',
      'price ($)',
      'price (€)',
      'price (no unit)',
      'source_file',
    ]);
    expect(money.cells('price (€)')).toEqual(['', '', '3', '4', '', '']);
    const heat = await combine({
      'a.csv': column('heat (°C)', 1, 2),
      'b.csv': column('heat (°F)', 3, 4),
    });
    expect(heat.names).toEqual(['key', 'heat (°C)', 'heat (°F)', 'source_file']);
    expect(heat.profile.warnings.map(({ code }) => code)).toEqual(['files-disagree']);
  });

  it('warns where bare numbers take the unit of the others', async () => {
    const { cells, found } = await combine({
      'a.csv': column('price', '$1', '$2'),
      'b.csv': column('price', 3, 4),
    });
    expect([cells('price'), found]).toEqual([['1', '2', '3', '4'], ['unit price b.csv']]);
  });

  it.each([
    ['codes', [12345, '1.50'], ['01234', '00501'], 'text', ['12345', '1.50', '01234', '00501']],
    [
      'words',
      ['2025-01-02', '2025-01-03'],
      ['soon', 'late'],
      'text',
      ['2025-01-02', '2025-01-03', 'soon', 'late'],
    ],
    [
      'dates and numbers',
      ['2025-01-02', '2025-01-03'],
      [45_659, 45_660],
      'text',
      ['2025-01-02', '2025-01-03', '45659', '45660'],
    ],
    [
      'a zero among dates',
      [1, 2, 3, 4].map((day) => `2025-01-0${day}`),
      ['2025-01-05', 0],
      'text',
      [...[1, 2, 3, 4, 5].map((day) => `2025-01-0${day}`), '0'],
    ],
    ['one stray word', [1, 2, 3, 4], [5, 'oops'], 'integer', ['1', '2', '3', '4', '5', '']],
    ['flags', ['yes', 'no'], [0, 1], 'boolean', ['true', 'false', 'false', 'true']],
    [
      'flags that are all one',
      ['Y', 'N'],
      ['Y', 'Y'],
      'boolean',
      ['true', 'false', 'true', 'true'],
    ],
  ])('settles types on all files: %s', async (_, a, b, type, cells) => {
    const merged = await combine({
      'a.csv': column('value', ...a),
      'b.csv': column('value', ...b),
    });
    expect([merged.column('value').type, merged.cells('value')]).toEqual([type, cells]);
    expect(merged.found).toEqual(['type value b.csv']);
  });

  it('lets an empty column, and whole numbers, agree with any', async () => {
    const merged = await combine({
      'a.csv': column('mass (g)', '', 'NA'),
      'b.csv': column('mass (g)', '9007199254740993', 2),
      'c.csv': column('mass (g)', 0.5, 3),
      'd.csv': 'key,mass (g)\n',
    });
    expect(merged.cells('mass (g)')).toEqual(['', '', '9007199254740993', '2', '0.5', '3']);
    expect([merged.column('mass (g)').type, merged.found]).toEqual(['number', []]);
  });

  it('takes the order of doubtful dates from the files that show it', async () => {
    const files = {
      'a.csv': column('day', '01/02/2025', '02/02/2025'),
      'b.csv': column('day', '13/02/2025', '14/02/2025'),
    };
    const agreed = await combine(files);
    expect(agreed.cells('day')[0]).toBe(unix('2025-02-01'));
    expect(agreed.found).toEqual(['notation day a.csv']);
    const torn = await combine({ ...files, 'c.csv': column('day', '02/15/2025', '02/16/2025') });
    expect(torn.cells('day').slice(2)).toEqual(
      [13, 14, 15, 16].map((day) => unix(`2025-02-${day}`)),
    );
    expect(torn.profile.warnings).toContainEqual(
      expect.objectContaining({
        code: 'ambiguous-date-order',
        message: expect.stringMatching(/^a\.csv: /),
      }),
    );
  });

  it('takes a doubtful decimal mark from the files that show it', async () => {
    const { cells, found } = await combine({
      'a.csv': 'key;sum\nka;1.234\nkb;2.500\n',
      'b.csv': 'key;sum\nka;1.234,5\nkb;0,5\n',
    });
    expect([cells('sum'), found]).toEqual([
      ['1234', '2500', '1234.5', '0.5'],
      ['notation sum a.csv'],
    ]);
  });

  it('names a marker that is a value in another file, a repeated file and an empty one', async () => {
    const { found } = await combine({
      'a.csv': column('depth', 1, 2, -999, 3, -999),
      'b.csv': column('depth', -999, 4),
      'c.csv': column('depth', -999, 4),
      'd.csv': '',
    });
    expect(found).toEqual(['empty d.csv', 'marker depth b.csv c.csv', 'duplicate b.csv c.csv']);
  });

  it('leads each issue back to its file and line, and keeps a column called source_file', async () => {
    const { issues, names, cells } = await combine({
      'x/a.csv': column('source_file', 1, 2, 3, 4, 5),
      'y/a.csv': column('source_file', 1, 2, 'oops', 4, 5),
    });
    expect(names).toEqual(['key', 'source_file', 'source_file_2']);
    expect(new Set(cells('source_file_2'))).toEqual(new Set(['x/a.csv', 'y/a.csv']));
    expect(issues).toMatchObject([
      { line: '1', file: 'y/a.csv' },
      { line: '4', column: 'source_file', text: 'oops', file: 'y/a.csv' },
    ]);
  });

  it('writes nothing if a file cannot be read, and refuses a path as the name', async () => {
    const cwd = temporaryFolder({
      'a.csv': column('n', 1, 2),
      'b.csv': Buffer.from('%PDF-1.7\n\0\0\x01'),
    });
    const { code, stderr } = await csvmill(['run', '.', '--combine', 'all'], { cwd });
    expect([code, readdirSync(cwd)]).toEqual([1, ['a.csv', 'b.csv']]);
    expect(stderr).toMatch(/b\.csv: not-delimited-text[^]*combine-incomplete/);
    expect((await csvmill(['run', 'a.csv', '--combine', '../all'], { cwd })).code).toBe(2);
    const done = await csvmill(['run', 'a.csv', '--combine', 'all', '--out', 'out', '--json'], {
      cwd,
    });
    expect(JSON.parse(done.stdout)).toMatchObject([{ state: 'done', rows: 2 }]);
    expect(existsSync(join(cwd, 'out/all.results/report.html'))).toBe(true);
  });
});

describe('inspect --combine', () => {
  const files = {
    'a.csv': column('mass (g)', 100, 300),
    'b.csv': column('mass (g)', 200, ''),
    'c.csv': column('mass (kg)', 0.4, 0.5),
  };

  it('gives one profile and schema, names the file that disagrees, and writes nothing', async () => {
    const cwd = temporaryFolder(files);
    const { stdout } = await csvmill(['inspect', '--combine', '--json', '.'], { cwd });
    const { rows, columns, schema, combined } = JSON.parse(stdout);
    expect(rows).toBe(6);
    expect(columns[1]).toMatchObject({ count: 5, missing: 1, stats: { min: 100, max: 500 } });
    expect([columns[1].stats.mean, columns[1].stats.sd]).toEqual(
      [300, 158.1139].map((x) => expect.closeTo(x, 3)),
    );
    expect(schema.fields).toMatchObject([{ name: 'key' }, { name: 'mass (g)', unit: 'g' }]);
    expect(combined.disagreements).toMatchObject([{ kind: 'unit', files: ['c.csv'] }]);
    expect((await csvmill(['inspect', '--combine', '.'], { cwd })).stdout).toContain(
      'is in kg in c.csv',
    );
    expect(readdirSync(cwd)).toEqual(Object.keys(files));
  });
});
