// What a reader should know before trusting the figures. A new kind of notice is one function in
// `FINDERS`.
import { groupedBy } from '../../../core/lists/grouped-by.js';
import type { Outlier } from '../../../core/profile/analysis.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import type { Warning } from '../../../core/profile/table.js';
import { formatOf } from '../../../core/text/column-format.js';
import { counted, formatCount, formatShare } from '../../../core/text/numbers.js';
import { html, type Content } from '../html.js';
import { columnLink, series } from '../phrases.js';
import type { Notice, Report } from '../report.js';
import { PROFILE_LINK, withFileLinks } from '../result-links.js';
import { boundOf } from './censored.js';
import { driftNotices } from './drift.js';
import { qualityNotices } from './quality-notices.js';
import { ruleNotices } from './rules.js';

const LEVELS: Notice['level'][] = ['lost', 'check', 'fact'];
/** Keeps one kind of warning from crowding out the others. */
const MAX_WARNINGS_OF_A_KIND = 3;
/** Warnings that are not listed, because one of the functions below gives them a fuller notice. */
const WARNINGS_WITH_OWN_NOTICE = new Set(['invalid-cells', 'rows-rejected', 'rows-repaired']);
/** For the warnings whose code does not read as a title. */
const TITLES: Partial<Record<string, string>> = {
  'doubtful-reading': 'The file may be misread',
  'sentinel-as-missing': 'Fill values taken as missing',
};
/** A judgement: lower would flag ordinary gaps, higher would miss columns that are too empty to trust. */
const SPARSE_SHARE = 0.2;
// A value is suspicious if it lies this many widths of the central range outside that range.
// A judgement: lower flags ordinary long tails, higher misses a misplaced decimal point.
const FAR_WIDTHS = 5;

function growingFile({ profile: { source, rows } }: Report): Notice[] {
  if (!source.growing) return [];
  const text = `It was read up to its last whole record, so all figures are of its first ${counted(rows, 'row')}. This report is renewed as the file grows, and a last time when it rests.`;
  return [{ level: 'check', title: 'The file is still being written', text }];
}

function damagedRows(report: Report): Notice[] {
  const { rejectedRows, repairedRows } = report.profile;
  const notices: Notice[] = [];
  if (rejectedRows > 0) {
    const message = `No repair fitted the columns, so no figure here includes ${rejectedRows === 1 ? 'it' : 'them'}. The original text is in issues.csv: mend the file and run it again. If many rows are affected, check --delimiter and --quote.`;
    const text = withFileLinks(message, report);
    notices.push({ level: 'lost', title: `${counted(rejectedRows, 'row')} rejected`, text });
  }
  if (repairedRows > 0) {
    const message = 'Kept and counted. Each repair is in issues.csv, with the original text.';
    const text = withFileLinks(message, report);
    notices.push({ level: 'check', title: `${counted(repairedRows, 'row')} repaired`, text });
  }
  return notices;
}

function warnings(report: Report): Notice[] {
  const { warnings: all, rules } = report.profile;
  const listed = all.filter(
    ({ code }) => !WARNINGS_WITH_OWN_NOTICE.has(code) && code !== rules?.failure?.code,
  );
  const sentence = ({ message, column }: Warning): Content => [
    column !== undefined && !message.includes(column) && [columnLink(column, report), ': '],
    withFileLinks(message, report),
    ' ',
  ];
  return groupedBy(listed, ({ code }) => code).map((kind) => {
    const [{ code }] = kind;
    const shown = kind.length > MAX_WARNINGS_OF_A_KIND ? 1 : kind.length;
    const rest = kind.slice(shown);
    const more = rest.every(({ column }) => column !== undefined)
      ? html`Likewise in ${series(rest, ({ column = '' }) => columnLink(column, report))}.`
      : html`${formatCount(rest.length)} more of this kind are in ${PROFILE_LINK}.`;
    const title = TITLES[code] ?? code.charAt(0).toUpperCase() + code.slice(1).replaceAll('-', ' ');
    return {
      level: 'check',
      title,
      text: [kind.slice(0, shown).map(sentence), rest.length > 0 && more],
    };
  });
}

/** One notice about all the columns of which `detail` has something to say. */
function aboutColumns(
  level: Notice['level'],
  title: string,
  detail: (column: ColumnProfile, rows: number) => string | boolean,
  sentence: (names: Content, several: boolean) => Content,
): (report: Report) => Notice[] {
  return (report) => {
    const { columns, rows } = report.profile;
    const found = columns.filter((column) => rows > 0 && detail(column, rows) !== false);
    const names = series(found, (column) => {
      const said = detail(column, rows);
      return [columnLink(column.name, report), typeof said === 'string' && ` (${said})`];
    });
    return found.length > 0 ? [{ level, title, text: sentence(names, found.length > 1) }] : [];
  };
}

/** Censored values have a warning, which already stands in the banner. */
function aboutCensored(
  title: string,
  applies: (column: ColumnProfile) => boolean,
  sentence: (names: Content) => Content,
): (report: Report) => Notice[] {
  const find = aboutColumns('check', title, applies, sentence);
  return (report) => {
    const isSequel = report.profile.warnings.some(({ code }) => code === 'censored-values');
    return find(report).map((notice) => ({ ...notice, isSequel }));
  };
}

function farValue({ stats, count, closeUp }: ColumnProfile): Outlier | undefined {
  if (!stats || stats.iqr === 0 || closeUp?.scale === 'log') return undefined;
  const { q1, q3, iqr, p1, p5, p95, p99 } = stats;
  // With more values, ordinary tails reach further, and outer percentiles are more reliable.
  const [low, high, width] =
    count < 40 ? [q1, q3, 4 * iqr] : count < 1000 ? [p5, p95, p95 - p5] : [p1, p99, p99 - p1];
  const isFar = ({ value }: Outlier): boolean =>
    value < low - FAR_WIDTHS * width || value > high + FAR_WIDTHS * width;
  return stats.outliers.extreme.find(isFar);
}

function numericShare({ type, cellTypes, count, purpose }: ColumnProfile): string | false {
  if (purpose === 'axis') return false;
  const share = ((cellTypes.integer?.count ?? 0) + (cellTypes.number?.count ?? 0)) / count;
  return type === 'text' && share >= 0.6 && share < 0.9 && `${formatShare(share)} numbers`;
}

export function isConstant({ stats, topValues, count }: ColumnProfile): boolean {
  return count > 1 && (stats ? stats.min === stats.max : topValues?.[0]?.count === count);
}

const FINDERS: ((report: Report) => Notice[])[] = [
  growingFile,
  ruleNotices,
  damagedRows,
  driftNotices,
  warnings,
  ...(['upper', 'lower'] as const).map((bound) =>
    aboutCensored(
      `Figures that are ${bound} bounds`,
      (column) => boundOf(column) === bound,
      (names) =>
        html`Of some results in ${names}, only a limit is known. The true mean, extremes and
        quantiles may be ${bound === 'upper' ? 'lower' : 'higher'} than shown. The spread, the shape
        and the models are approximate.`,
    ),
  ),
  aboutCensored(
    'Figures that are approximate',
    (column) => column.censored !== undefined && !boundOf(column),
    (names) =>
      html`Of some results in ${names}, only a limit is known. The true figures may be higher or
      lower than shown.`,
  ),
  qualityNotices,
  aboutColumns(
    'check',
    'Invalid cells',
    ({ invalid }) => invalid > 0 && formatCount(invalid),
    (names) =>
      html`In ${names}, cells that do not fit the column’s type are left out of the figures. If they
        only mean “no value”, name them with <code>--missing-markers</code>.`,
  ),
  aboutColumns(
    'check',
    'Values far from the rest',
    (column) => {
      const far = farValue(column);
      return far ? `${formatOf(column).value(far.value)} on line ${formatCount(far.line)}` : false;
    },
    (names) => html`Look at ${names}. Such values are kept, and pull on the mean and the fits.`,
  ),
  aboutColumns(
    'check',
    'Numbers read as text',
    numericShare,
    (names) =>
      html`Too many other cells stand among the numbers in ${names}. To count those as invalid, use
        <code>--type NAME=number</code>.`,
  ),
  aboutColumns(
    'fact',
    'Filled cells',
    ({ count, missing, invalid }, rows) => {
      const filled = count + missing + invalid - rows;
      return filled > 0 && formatCount(filled);
    },
    (names) =>
      html`As <code>--missing</code> asked, gaps in ${names} were filled. The figures include them.`,
  ),
  aboutColumns(
    'fact',
    'No values',
    ({ count }) => count === 0,
    (names, several) => html`${names} ${several ? 'are' : 'is'} empty in every row.`,
  ),
  aboutColumns(
    'fact',
    'Many gaps',
    ({ count, missing }, rows) =>
      count > 0 && missing >= SPARSE_SHARE * rows && formatShare(missing / rows),
    (names) => html`Much is missing from ${names}.`,
  ),
  aboutColumns(
    'fact',
    'One value only',
    isConstant,
    (names, several) => html`${names} never ${several ? 'change' : 'changes'}.`,
  ),
  aboutColumns(
    'fact',
    'Models skipped',
    ({ skipped }) => skipped !== undefined,
    (names) =>
      html`In so wide a table, only the first numeric columns get every model. Those that no finding
        rests on, such as fitted distributions, were skipped for ${names}. Raise
        <code>--max-modelled</code> to get them.`,
  ),
];

/** The most serious first. */
export function noticesOf(report: Report): Notice[] {
  const notices = FINDERS.flatMap((find) => find(report));
  return LEVELS.flatMap((level) => notices.filter((notice) => notice.level === level));
}
