// A spreadsheet keeps a date as a count of days, and writes that where the cell has lost its format.
// Nothing in such a number says that it is a date, so it is read as one only on request.
import { wordsOfName, type ColumnFacts, type ColumnWarning } from './choice.js';

export const DATE_NAME = /\b(?:date|datum|fecha|datetime|timestamp)\b/;
/** With a unit, as in `time (ms)`, such a column holds durations. */
const TIME_NAME = /\b(?:time|zeit|zeitpunkt|zeitstempel|tijd)\b/;
/** From 1954 to 2064. A wider range would warn about more ordinary numbers. */
const [MIN_DAY, MAX_DAY] = [20_000, 60_000];

export function serialDateWarnings({
  name,
  result: { summary },
  forced,
  declaredUnit,
}: ColumnFacts): ColumnWarning[] {
  const words = wordsOfName(name);
  const isNamedSo = DATE_NAME.test(words) || (TIME_NAME.test(words) && !declaredUnit);
  const mayBeDates = forced ? forced === 'datetime' : isNamedSo;
  if (!mayBeDates || !summary || summary.min < MIN_DAY || summary.max > MAX_DAY) return [];
  const message =
    "has numbers that may be a spreadsheet's dates, in which 45292 is 1 January 2024. If they are, name the column in --serial-dates.";
  return [{ code: 'possible-serial-dates', message }];
}
