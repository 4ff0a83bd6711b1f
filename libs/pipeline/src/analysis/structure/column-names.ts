// What the name of a column suggests. A name is only ever a hint: the values must agree.
import type { AxisPart } from '../../core/profile/structure.js';

/** A longer name is a description, and its start says what it describes. Patterns are slow on long texts. */
const MAX_NAME_LENGTH = 300;

/** In lower case, without accents or what stands in brackets: `wind dir` for `WindDir (°)`. */
export function wordsOf(name: string): string {
  return name
    .slice(0, MAX_NAME_LENGTH)
    .replace(/[([].*?[)\]]/g, ' ')
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .normalize('NFD')
    .replace(/\p{M}/gu, '')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, ' ')
    .trim();
}

const PART_NAMES: [AxisPart, RegExp][] = [
  ['dayOfYear', /^(doy|yday|jday|day of (the )?year|dayofyear|julian( day)?)$/],
  ['year', /^((\w+ )?year|years|yr|yy|yyyy|fy|jahr|annee|an|ano|anno|jaar|vuosi|rok|год|年)$/],
  ['quarter', /^(quarter|qtr|quartal|trimestre)$/],
  [
    'month',
    /^(month( name)?|mon|mo|mth|mm|monat|mois|mes|mese|maand|manad|maned|kuukausi|месяц|月|period)$/,
  ],
  ['week', /^((iso )?week|wk|woche|kw|semaine|semana)$/],
  ['day', /^(day( of month)?|dd|dy|da|tag|jour|dia|giorno|dag|paiva|dzien|день|日)$/],
  [
    'hour',
    /^(hour( ending| beginning| of day)?|hr( end)?|hh(24)?|stunde|heure|hora|ora|uur|timme|godzina|час|時|时)$/,
  ],
  ['minute', /^(minute|min|mn|mi|minuto|minuut|minut|分)$/],
  ['second', /^(second|sec|ss|sekunde|秒)$/],
];

/** The part of a date or time that a column of this name holds. `mm` counts as the month. */
export function calendarPartOf(name: string): AxisPart | undefined {
  // Without its ring, the Scandinavian word for a year is a common abbreviation.
  if (/^år$/i.test(name)) return 'year';
  const words = wordsOf(name).replace(/ (utc|gmt|lst|local|no|num|number|\d)$/, '');
  return PART_NAMES.find(([, names]) => names.test(words))?.[0];
}

const TIME_WORDS =
  /\b(time|timestamp|ts|t|tm|epoch|unix\w*|date|datetime|datum|fecha|zeit|uhrzeit|heure|hora|ora|tijd|tid|klo|czas|period|month|day|utc|at|created|updated)\b/;

export function isTimeName(name: string): boolean {
  return TIME_WORDS.test(wordsOf(name));
}

const CLOCK_WORDS =
  /^((local|obs|start|utc|gmt|gps) )?(time( of day)?|hhmm(ss)?|hr ?mn|hour ?min(ute)?|uhrzeit|zeit|tijd|tid|klo|czas|utc|gmt|lst)( (utc|gmt|lst|local|hhmm(ss)?))?$/;

/** Whether a column of this name may hold the time of day in digits, such as 1330. */
export function isClockName(name: string): boolean {
  return CLOCK_WORDS.test(wordsOf(name));
}

/** Whether the file gives the column no name, so that it has the one that csvmill makes up. */
export function hasNoName(name: string): boolean {
  return /^column_\d+$/.test(name);
}

const COUNTER_WORDS =
  /^(n|no|nr|num|i|idx|index|pt|(data )?point|row|line|rec|record|scan|sample|seq|frame)( (no|nr|number|index|count))?$|^scan\b/;

/** Whether a column of this name numbers the rows or the readings. */
export function isCounterName(name: string): boolean {
  return name === '#' || COUNTER_WORDS.test(wordsOf(name));
}

/** Whether R, pandas or a spreadsheet gives this name to the labels of the rows. */
export function isRowLabelName(name: string): boolean {
  return /^(row ?(names?|id|num(ber)?)|unnamed 0|obs)$/.test(wordsOf(name));
}

/** Whether numbers under this name stand for places or units of a study, and so have no order. */
export function isUnitName(name: string): boolean {
  return /^(block|rep(licate)?|plot|row|col|subject|patient|state|county|district|country|firm|store|site|station|school|team)$/.test(
    wordsOf(name),
  );
}

export function isQualityName(name: string): boolean {
  return /\b(flags?|qc|qa|quality|status)\b/.test(wordsOf(name));
}

const MONTH_NAMES =
  /^(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?\.?$/i;

export function isMonthName(text: string): boolean {
  return MONTH_NAMES.test(text);
}

/** Whether a column is the time for which each patient was followed, which ends with the event and is no axis. */
export function isFollowUp(name: string, columns: { name: string }[]): boolean {
  const has = (names: RegExp): boolean =>
    columns.some((column) => names.test(wordsOf(column.name)));
  const isTime = /^(time|futime|(follow ?up|survival)( \w+)?)$/.test(wordsOf(name));
  return isTime && has(/\b(death|dead|died|event|status)\b/) && has(/^(age|sex|gender)$/);
}

export function isCoordinateName(name: string): boolean {
  return /\b(lat|latitude|lon|lng|longitude)\b|^long$/.test(wordsOf(name));
}

/** Whether a column or a series of this name is the total of the others. */
export function isWholeName(name: string): boolean {
  return /^total(?![a-z])|^all([ _](?!the )[\w -]*s)?$|^(world|wld|global|overall|(ins)?gesamt)$/i.test(
    name,
  );
}

const ID_WORDS = /(^|[^a-z])(id|uid|uuid|key|code|zip|zipcode|postcode|fips)$|^id[^a-z]/i;
const CAMEL_CASE_ID = /[a-z](Id|ID)$/;

export function isIdentifierName(name: string): boolean {
  return ID_WORDS.test(name) || CAMEL_CASE_ID.test(name);
}

const LABEL_NAMES =
  /\b(phone|telephone|tel|fax|plz|postleitzahl|cep|postal|zip\d?|ssn|isbn|ean|upc|gtin|sku|iban|imei|mmsi|serial|barcode)$|\w (no|nr)$|^(user|customer|order|station|product|member)id$|\b(account|phone|order|invoice|serial|customer|member|card|part|ticket|station|site|sample|batch|lot|id) (number|num)$/;

/** Whether numbers under this name label things, as telephone and serial numbers do. */
export function isLabelName(name: string): boolean {
  return LABEL_NAMES.test(wordsOf(name));
}

/** Names of key columns whose plural is sure to read well. */
const KEY_NOUNS =
  /^(station|site|sensor|device|country|city|region|state|county|store|shop|product|symbol|ticker|stock|sample|subject|patient|machine|meter|channel|location|company|host|well|run|account|currency|item|plant|room|variable|depth|category|group)( (name|id|code|no|number))?$/;

/** What the series are, such as `station`, if the name of their key says so. */
export function keyNounOf(name: string): string | undefined {
  return KEY_NOUNS.exec(wordsOf(name))?.[1];
}

/** Whether a column of this name tells things apart, and so is neither a measure nor part of a time. */
export function isKeyName(name: string): boolean {
  return isIdentifierName(name) || isLabelName(name) || keyNounOf(name) !== undefined;
}
