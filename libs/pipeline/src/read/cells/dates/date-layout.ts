// The built-in date and time formats. To add one, add a pattern to DAYS, DATES or TIMES.
//
// A layout says what each number in a date stands for. It is worked out once for each shape, such
// as `9999-99-99 99:99`, so that further cells of that shape cost only arithmetic. In a shape, `9`
// is a digit, and each word is the letter of its kind in SHAPE_LETTERS.
import { REMARK_DIRECTIVE } from './date-remark.js';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What a column decides about its dates, since no cell can tell by itself. */
export interface DateReading {
  order: DateOrder;
  /** `2001-02` is a financial year, and `06:00-07:00` after a day is an hour and no offset. */
  spans?: true;
  /** The years are those of the Buddhist era. */
  buddhist?: true;
  /** The earliest year that two digits stand for, if it is not 1969. */
  firstYear?: number;
}

/** The strftime directive of each field, with `%1`, `%2` and `%3` where the order is ambiguous. */
const DIRECTIVES = {
  year: '%y',
  eraYear: '%Ey',
  month: '%m',
  day: '%d',
  dayOfYear: '%j',
  first: '%1',
  second: '%2',
  third: '%3',
  compactDate: '%Y%m%d%H%M%S',
  end: REMARK_DIRECTIVE,
  compactTime: '%H%M%S',
  days: '%j',
  hour: '%H',
  minute: '%M',
  seconds: '%S',
  fraction: '%f',
  offset: '%z',
  offsetMinutes: '%z',
};
type Field = keyof typeof DIRECTIVES;
const FIELDS = Object.keys(DIRECTIVES) as Field[];

export interface DateLayout {
  kind: 'date' | 'time';
  /** Which of the cell's numbers holds each field; -1 for none. */
  at: Record<Field, number>;
  /** How many digits each of them has. */
  widths: number[];
  /** The sign of a duration, or of a zone's offset. */
  sign: number;
  /** For three numbers in an order that only the column can tell: the mark between them. */
  separator: string;
  /** Codes have this shape too, so a cell is a date only if it exists and its year is likely. */
  isLoose: boolean;
  /** The last numbers may be the end of a span, as in `2001-02` and `2025-03-14 06:00-07:00`. */
  maySpan: boolean;
}

const FRACTION = '(?:[.,:](?<fraction>9+))?';
const CLOCK =
  '(?:P\\.? ?)?(?<hour>99?)' +
  `(?:(?:[:.]| ?H ?)(?<minute>99?)(?:(?:[:.]|U ?)(?<seconds>99?)${FRACTION})?U?|H|(?= *P))` +
  '(?: *P\\.?)?(?: [_H])?';
const ZONE = '(?: *Z| ?\\(Z\\))?(?: *(?<sign>[-+])(?<offset>9999|99?)(?::(?<offsetMinutes>99))?)?';
const COMPACT_CLOCK = '(?<compactTime>9{6}|9{4})(?:[.,](?<fraction>9+))?';
/** As in file names, which cannot hold a colon. */
const SPLIT_CLOCK = `(?<hour>99)(?<tick>[-_ ])(?<minute>99)(?:\\k<tick>(?<seconds>99)${FRACTION})?`;
const GAP = '[-/., _]*';
const YEAR = "(?:E ?(?<eraYear>9{1,4})|['’]?(?<year>9999|99))";
/** What may stand between a day and its clock. `г.` and `r.` follow a year in Russian and Polish. */
const THEN = '(?:[-, :_.@/]+|(?<=U))';
const MARKED_YEAR = '(?:E ?(?:(?<eraYear>9{1,3})|F)|(?<year>9999)) ?U';
const MARKED_MONTH = `${MARKED_YEAR} ?(?<month>99?) ?U`;

const YEAR_FIRST = '(?<year>9999)(?<mark>[-/.:]|\\. )(?<month>99?)\\k<mark>(?<day>99?)';
const DAYS = [
  YEAR_FIRST,
  `${MARKED_MONTH} ?(?<day>99?) ?U`,
  '(?<first>99?)(?<separator>[-/.]) ?(?<second>99?)\\k<separator> ?(?<third>9999|99)',
  `(?<day>99?)O?${GAP}M${GAP}${YEAR}`,
  `M${GAP}(?<day>99?)O?[-/., ]+${YEAR}`,
  `(?<year>9999)${GAP}M${GAP}(?<day>99?)`,
];
/** `1950 -3.25` is two numbers. */
const NOT_TWO_NUMBERS = '(?!9+ +-?9+\\.9)';
const LOOSE_DAYS = [
  NOT_TWO_NUMBERS + '(?<year>9999)[-/._ \\\\]+(?<month>99?)[-/._ \\\\]+(?<day>99?)',
  NOT_TWO_NUMBERS +
    '(?<first>99?)(?<separator>[-/._ \\\\:]) ?(?<second>99?)[-/._ \\\\:] ?(?<third>9999)',
  '(?<first>99)(?<separator>[_ ])(?<second>99)\\k<separator>(?<third>99)(?= 99?:)',
  'E ?(?<eraYear>9{1,3})(?<mark>[-/.])(?<month>99?)\\k<mark>(?<day>99?)',
  // Taiwan writes its years without the era's name.
  '(?<eraYear>999)(?<mark>[/.])(?<month>99)\\k<mark>(?<day>99)',
  '(?<eraYear>999)[/U](?<month>99?)[/U](?<day>99?)U?',
];
const withClock = (day: string): string => `${day}(?:${THEN}${CLOCK}${ZONE}|\\.| ?_\\.?)?`;
const DATES = [
  ...DAYS.map(withClock),
  `${YEAR_FIRST}_${COMPACT_CLOCK}${ZONE}`,
  `${YEAR_FIRST}_(?<hour>99)${ZONE}`,
  `${YEAR_FIRST}Z`,
  `(?<compactDate>9{8})[- _]${COMPACT_CLOCK}${ZONE}`,
  `(?<compactDate>9{8})[- _]+${CLOCK}${ZONE}`,
  `M +(?<day>99?) +${CLOCK}${ZONE} +(?<year>9999)`,
  ...DAYS.map((day) => `(?=99?:)${CLOCK}(?: Z)?[, _]+${day}`),
  '(?<year>9999)[-/](?<month>99)',
  MARKED_MONTH,
  MARKED_YEAR,
  '(?<month>99?)/(?<year>9999)',
  '(?<month>99)-(?<year>9999)',
  `M${GAP}(?<year>9999)(?: _\\.?)?`,
  '(?<year>9999)(?:[-/ ]|\\. )?M\\.?',
  "M\\.?(?:-| ?['’])(?<year>99)",
];
const LOOSE_DATES = [
  ...LOOSE_DAYS.map(withClock),
  ...[...DAYS, ...LOOSE_DAYS.slice(0, 2)].flatMap((day) => [
    `${day}[ _:]+${COMPACT_CLOCK}${ZONE}`,
    `${day}[-_ ]+${SPLIT_CLOCK}Z?`,
  ]),
  ...LOOSE_DAYS.slice(0, 2).map((day) => `(?=99?:)${CLOCK},? +${day}`),
  ...[YEAR_FIRST, DAYS[2]].map((day) => `${day} (?<hour>99?)`),
  `(?<compactDate>9{8})[:/]${COMPACT_CLOCK}${ZONE}`,
  `(?<compactDate>9{8}):${CLOCK}${ZONE}`,
  `(?<compactDate>9{8})[_ ]${SPLIT_CLOCK}`,
  '(?<compactDate>9{8})[_ ](?<hour>99)Z?',
  '(?<compactDate>9{10}):(?<minute>99)',
  '(?<compactDate>9{8}|9{12}|9{14}) ?[-/] ?(?<end>\\k<compactDate>)',
  // Without a clock, `2025-073` is more often the number of an invoice.
  `(?<year>9999)[-/:. ](?<dayOfYear>999)[-/:_ ](?=99:)${CLOCK}${ZONE}`,
];
const SECONDS = '(?<seconds>99?)(?:[.,](?<fraction>9+))?';
const TIMES = [
  `(?<sign>[-+])?(?:(?<days>9+) D,? )?(?<hour>9+):(?<minute>99?):${SECONDS}`,
  '(?<sign>[-+])?(?<hour>9{1,3}):(?<minute>99)',
  '(?<sign>[-+])?(?<minute>99?):(?<seconds>99)[.,](?<fraction>9+)',
  '(?<hour>99?)\\.(?<minute>99)\\.(?<seconds>99),(?<fraction>9+)',
  `(?=.*P|99?H99|99?H9U|99?:99 [_H]$)${CLOCK}`,
];
const SPAN = /^9999[-/]99$|[^_9:]99?:99-99:99$/;
const WEEKDAY = /[, ]*(?:\(W\.?\)|W[.,]*) */;

interface Pattern {
  kind: DateLayout['kind'];
  isLoose: boolean;
  source: string;
  /** Compiled when it is first tried: most files need only the first few. */
  compiled?: RegExp;
}

const PATTERNS: Pattern[] = [
  ...TIMES.map((source) => ({ kind: 'time' as const, isLoose: false, source })),
  ...DATES.map((source) => ({ kind: 'date' as const, isLoose: false, source })),
  ...LOOSE_DATES.map((source) => ({ kind: 'date' as const, isLoose: true, source })),
];
/** Every loose pattern has a year of three or four digits, a clock, or an era. */
const MAY_BE_LOOSE = /^(?=.*(?:999|:|E))(?:.*9{8}\D+9|(?:\D*9+){3}|.*M.*9\D+9)/;

export function layoutOfShape(written: string): DateLayout | undefined {
  // A weekday adds nothing to its date, wherever it stands.
  const shape = written.replace(WEEKDAY, ' ').trim();
  if (/P.*P/.test(shape)) return undefined;
  for (const pattern of PATTERNS) {
    const { kind, isLoose, source } = pattern;
    if (isLoose && !MAY_BE_LOOSE.test(shape)) break;
    if (kind === 'time' && written.includes('W')) continue;
    const match = (pattern.compiled ??= new RegExp(`^${source}$`, 'd')).exec(shape);
    const places = match?.indices?.groups;
    if (!match?.groups || !places) continue;
    const numbers = [...shape.matchAll(/9+/g)];
    const numberOf = (field: Field): number =>
      places[field] ? numbers.findIndex(({ index }) => index === places[field][0]) : -1;
    const at = Object.fromEntries(FIELDS.map((field) => [field, numberOf(field)]));
    // A pattern must not cut one run of digits into two fields.
    if (FIELDS.some((field) => places[field] && at[field] < 0)) continue;
    return {
      kind,
      at: at as DateLayout['at'],
      widths: numbers.map(([digits]) => digits.length),
      sign: match.groups.sign === '-' ? -1 : 1,
      separator: match.groups.separator ?? '',
      isLoose,
      maySpan: kind === 'date' && SPAN.test(shape),
    };
  }
  return undefined;
}

/** The strftime directive of each number. */
export function directivesOf({ at, widths }: DateLayout, hasHalf: boolean): string[] {
  return widths.map((width, number) => {
    const field = FIELDS.find((name) => at[name] === number);
    if ((field === 'year' || field === 'third') && width === 4) return '%Y';
    if (field === 'compactDate') return DIRECTIVES[field].slice(0, width - 2);
    if (field === 'compactTime' && width !== 6) return '%H%M';
    return field === 'hour' && hasHalf ? '%I' : field ? DIRECTIVES[field] : '';
  });
}

export function formatInOrder(format: string, order: DateOrder): string {
  const [first, second, third] = order;
  return format.replace('%1', `%${first}`).replace('%2', `%${second}`).replace('%3', `%${third}`);
}
