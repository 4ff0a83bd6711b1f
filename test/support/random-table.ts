// Random typed tables, with the text that some program in some country would write for them.
import fc from 'fast-check';
import iconv from 'iconv-lite';

const WORDS = {
  'utf-8': ['naïve', 'Größe', 'Москва', '東京', 'plain', 'river bank', '🙂 glad'],
  'utf-16le': ['naïve', 'Москва', '東京', 'plain', 'river bank'],
  'utf-16be': ['naïve', 'Größe', 'plain', 'river bank'],
  'windows-1252': ['café crème', 'Größe', 'Müller', 'très bien', 'São Paulo', 'Straße'],
  'windows-1251': ['Москва', 'температура', 'давление воздуха', 'хорошо', 'Новосибирск'],
  shift_jis: ['東京都', 'ありがとう', '気温の変化', 'データ', '大阪の天気'],
};
const AWKWARD = ['a, b', 'x; y', 'say "hi" now', 'two\nlines', "it's", 'back\\slash', 'p|q'];
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const two = (number) => String(number).padStart(2, '0');
const clock = (at: Date) => at.toISOString().slice(11, 19);
const [day, month] = [(at) => two(at.getUTCDate()), (at) => two(at.getUTCMonth() + 1)];
const DATE_FORMS = [
  (at) => at.toISOString().slice(0, 19).replace('T', ' '),
  (at) => at.toISOString().replace('.000', ''),
  (at) => `${day(at)}.${month(at)}.${at.getUTCFullYear()} ${clock(at)}`,
  (at) => `${day(at)}/${month(at)}/${at.getUTCFullYear()} ${clock(at)}`,
  (at) => `${month(at)}/${day(at)}/${at.getUTCFullYear()} ${clock(at)}`,
  (at) => `${at.getUTCDate()} ${MONTHS[at.getUTCMonth()]} ${at.getUTCFullYear()} ${clock(at)}`,
];
const LOCALES = [
  { decimal: '.', group: '' },
  { decimal: '.', group: ',' },
  { decimal: '.', group: "'" },
  { decimal: ',', group: '' },
  { decimal: ',', group: '.' },
  { decimal: ',', group: ' ' },
];
/** The 25th of a month, which determines the order of day and month. */
const UNAMBIGUOUS_TIME = Date.UTC(2021, 2, 25, 13, 5, 9) / 1000;

type Cell = [value: number | string | null, text: string];

function cellsOf(type: string, rows: number, style): fc.Arbitrary<Cell[]> {
  const { decimal, group } = style.locale;
  const local = (text) =>
    text
      .replace('.', '_')
      .replace(/\B(?=(\d{3})+_)/g, group)
      .replace('_', decimal);
  const dated = (time): Cell => [time, DATE_FORMS[style.dateForm](new Date(1000 * time))];
  const same = (text): Cell => [text, text];
  const words = fc.constantFrom(...WORDS[style.encoding]).map(same);
  const cell = {
    integer: fc.integer({ min: -90, max: 9_999_999 }).map((value): Cell => [value, String(value)]),
    number: fc
      .integer({ min: -9000 })
      .map((cents): Cell => [cents / 100, local((cents / 100).toFixed(2))]),
    datetime: fc.integer({ min: -1e9, max: 2e9 }).map(dated),
    time: fc.nat(86_399).map((time): Cell => [time, clock(new Date(1000 * time))]),
    boolean: fc.boolean().map((value): Cell => [String(value), style.booleans[Number(value)]]),
    text: fc.oneof(words, words, fc.constantFrom(...AWKWARD).map(same)),
  }[type];
  const gap = fc.constant<Cell>([null, style.marker]);
  const some = fc.oneof({ arbitrary: cell, weight: 9 }, { arbitrary: gap, weight: 1 });
  const first = type === 'datetime' ? fc.constant(dated(UNAMBIGUOUS_TIME)) : cell;
  return fc
    .tuple(first, fc.array(some, { minLength: rows - 1, maxLength: rows - 1 }))
    .map(([head, rest]) => [head, ...rest]);
}

const styles = fc.record({
  encoding: fc.constantFrom(...Object.keys(WORDS)),
  bom: fc.boolean(),
  delimiter: fc.constantFrom(',', ';', '\t', '|', ', '),
  lineEnd: fc.constantFrom('\n', '\r\n', '\r'),
  quotesAll: fc.boolean(),
  backslash: fc.boolean(),
  locale: fc.constantFrom(...LOCALES),
  dateForm: fc.nat(DATE_FORMS.length - 1),
  booleans: fc.constantFrom(['false', 'true'], ['FALSE', 'TRUE'], ['No', 'Yes']),
  marker: fc.constantFrom('', 'NA', 'null', '#N/A'),
  title: fc.constantFrom('', 'Monthly export\n\n', '# made by a logger\n'),
});

function written(names: string[], columns: Cell[][], style) {
  // Only an escaped quote shows that backslashes escape.
  const backslash = style.backslash && columns.flat().some(([, text]) => text.includes('"'));
  const escaped = (text) =>
    backslash ? text.replace(/["\\]/g, '\\$&') : text.replaceAll('"', '""');
  const field = (text) =>
    style.quotesAll || /["\n\\]/.test(text) || text.includes(style.delimiter[0])
      ? `"${escaped(text)}"`
      : text;
  const rows = [names, ...columns[0].map((_, row) => columns.map((cells) => cells[row][1]))];
  const text = rows.map((row) => row.map(field).join(style.delimiter) + style.lineEnd).join('');
  const title = style.title.replaceAll('\n', style.lineEnd);
  return iconv.encode(title + text, style.encoding, {
    addBOM: style.bom && style.encoding.startsWith('utf'),
  });
}

const TYPES = ['integer', 'number', 'datetime', 'time', 'boolean', 'text'];

/** The first column counts the rows, so that none is wholly blank. */
export const randomTables = fc
  .tuple(
    styles,
    fc.array(fc.constantFrom(...TYPES), { minLength: 1, maxLength: 6 }),
    fc.integer({ min: 12, max: 60 }),
  )
  .chain(([style, types, rows]) =>
    fc.tuple(...types.map((type) => cellsOf(type, rows, style))).map((cells) => {
      const counter = Array.from({ length: rows }, (_, row): Cell => [row, String(row)]);
      const names = ['row', ...types.map((type, at) => `${type}_${'abcdef'[at]}`)];
      const columns = [counter, ...cells];
      const values = columns.map((column) => column.map(([value]) => value));
      return {
        style,
        names,
        types: ['integer', ...types],
        values,
        bytes: written(names, columns, style),
      };
    }),
  );
