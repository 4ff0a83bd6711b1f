// The months, weekdays, halves of the day and eras of other languages, as `Intl` writes them.
//
// Asking `Intl` takes tens of milliseconds. So each table is built only when a cell has the shape
// of a date with a word of that kind, and only for the languages of that word's script.
import { foldedWord, type DateWord } from './date-words.js';

export const LOCAL_KINDS = ['month', 'weekday', 'half', 'era', 'filler'] as const;
export type LocalKind = (typeof LOCAL_KINDS)[number];

/** The languages that are tried for a word with as little beside it as in `Okt-24`. */
const WESTERN = 'de de-AT fr es pt it nl sv da nb';
/** Croatian is left out: its months have the names of other months in Polish and Czech. */
const LANGUAGES: [script: RegExp, languages: string][] = [
  [/^\p{sc=Latin}/u, `${WESTERN} fi pl cs sk sl hu ro tr ca et lv lt is sq id ms vi`],
  [/^\p{sc=Cyrillic}/u, 'ru uk bg sr'],
  [/^[\p{sc=Han}\p{sc=Hangul}]/u, 'ja zh zh-TW ko'],
  [/^/, 'el th he ar hi'],
];
const CALENDARS = ['ja-u-ca-japanese', 'zh-TW-u-ca-roc', 'zh-u-ca-roc', 'th-u-ca-buddhist'];
/** One in each era of modern Japan. */
const ERA_YEARS = [1900, 1920, 1950, 2000, 2020];
const WIDTHS = [
  ['long', '%B', '%A'],
  ['short', '%b', '%a'],
] as const;

type Entry = [text: string, value: number, directive: string];
type PartReader = (date: number) => string[];

function partReader(
  locale: string,
  type: Intl.DateTimeFormatPartTypes,
  options: Intl.DateTimeFormatOptions,
): PartReader {
  const calendar = locale.includes('-u-ca-') ? undefined : 'gregory';
  const format = new Intl.DateTimeFormat(locale, { ...options, calendar, timeZone: 'UTC' });
  return (date) =>
    format
      .formatToParts(date)
      .filter((part) => part.type === type)
      .map((part) => part.value);
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);
const isLatin = (text: string): boolean => LANGUAGES[0][0].test(text);

/** Many languages decline a month's name after a day, so both forms are asked for. */
function monthsIn(locale: string): Entry[] {
  return WIDTHS.flatMap(([month, directive]) =>
    [{ month }, { month, day: 'numeric' as const }].flatMap((options) => {
      const read = partReader(locale, 'month', options);
      return upTo(12).flatMap((index) =>
        read(Date.UTC(2001, index, 15)).flatMap((name): Entry[] => [
          [name, index + 1, directive],
          // Spreadsheets cut Russian and Greek months to three letters.
          ...(/^[\p{sc=Cyrillic}\p{sc=Greek}]/u.test(name)
            ? [[name.slice(0, 3), index + 1, '%b'] as Entry]
            : []),
        ]),
      );
    }),
  );
}

function weekdaysIn(locale: string): Entry[] {
  return WIDTHS.flatMap(([weekday, , directive]) => {
    const read = partReader(locale, 'weekday', { weekday });
    const names = upTo(7).flatMap((day) => read(Date.UTC(2001, 0, 1 + day)));
    return names.map((name): Entry => [name, 0, directive]);
  });
}

/** Some versions of `Intl` give Korean's own words only among the finer periods of the day. */
function halvesIn(locale: string): Entry[] {
  const periods = /^(?:ko|zh)/.test(locale) ? [undefined, 'short' as const] : [undefined];
  return periods.flatMap((dayPeriod) => {
    const read = partReader(locale, 'dayPeriod', { hour: 'numeric', hour12: true, dayPeriod });
    return upTo(24).flatMap((hour) =>
      read(Date.UTC(2001, 0, 1, hour, 30)).map((name): Entry => [name, hour < 12 ? 0 : 12, '%p']),
    );
  });
}

function erasIn(locale: string): Entry[] {
  const readYear = partReader(`${locale}-nu-latn`, 'year', { year: 'numeric' });
  return (['long', 'short', 'narrow'] as const).flatMap((era) => {
    const read = partReader(locale, 'era', { era, year: 'numeric' });
    return ERA_YEARS.flatMap((year) => {
      const date = Date.UTC(year, 6, 1);
      // Years before the Republic of China count backwards.
      if (locale.endsWith('roc') && year < 1912) return [];
      return read(date).map((name): Entry => [name, year - Number(readYear(date)[0]), '%EC']);
    });
  });
}

function fillersIn(locale: string): Entry[] {
  const read = partReader(locale, 'literal', { dateStyle: 'full', timeStyle: 'short' });
  const words =
    read(0)
      .join(' ')
      .match(/[\p{L}\p{M}]+/gu) ?? [];
  return words.map((word): Entry => [word, 0, word]);
}

const SOURCES: Record<LocalKind, (locale: string) => Entry[]> = {
  month: monthsIn,
  weekday: weekdaysIn,
  half: halvesIn,
  era: erasIn,
  filler: fillersIn,
};

/** A word that has two values, as "night" has among the halves of the day, maps to null. */
type Table = Map<string, DateWord | null>;

const tables = new Map<string, Table>();

function tableOf(kind: LocalKind, locales: string[]): Table {
  const key = `${kind} ${locales.join()}`;
  let table = tables.get(key);
  if (table) return table;
  tables.set(key, (table = new Map() as Table));
  for (const [text, value, directive] of locales.flatMap(SOURCES[kind])) {
    const word = foldedWord(text);
    const known = table.get(word);
    if (known === undefined) table.set(word, { kind, value, directive });
    else if (known?.value !== value) table.set(word, null);
  }
  return table;
}

export function localWord(
  text: string,
  kind: LocalKind,
  westernOnly = false,
): DateWord | undefined {
  const word = foldedWord(text);
  const lookUp = (locales: string[]): DateWord | undefined =>
    tableOf(kind, locales).get(word) ?? undefined;
  if (kind === 'era') return !isLatin(text) || /^[RHS]$/.test(text) ? lookUp(CALENDARS) : undefined;
  const western = isLatin(text) ? lookUp(WESTERN.split(' ')) : undefined;
  if (western || (westernOnly && isLatin(text))) return western;
  return lookUp(LANGUAGES.find(([script]) => script.test(text))?.[1].split(' ') ?? []);
}
