// The dates in the names of a feed's files. One name can be read in several ways; all of them together seldom can.
const MONTH_NAMES =
  /(?<![a-z])(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sept?(?:ember)?|oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)(?![a-z])/gi;
const MONTHS = ['jan', 'feb', 'mar', 'apr', 'may', 'jun', 'jul', 'aug', 'sep', 'oct', 'nov', 'dec'];
/** A few stray names leave a feed dated. Of serial numbers, far fewer than this pass for dates. */
const MIN_DATED_SHARE = 0.9;

/** A day or month has one digit only between separators. */
const small = (name: string): string => `(?<${name}>\\d\\d|(?<!\\d)\\d(?!\\d))`;
const PARTS: Record<string, string> = {
  Y: '(?<year>(?:19|20)\\d\\d)',
  // Other pairs of digits are more often a part of a serial number.
  y: '(?<year>[1-3]\\d)',
  M: small('month'),
  D: small('day'),
};
const SEPARATOR = '[-_./ ]?';
const CLOCK =
  '[-_./T ]?(?<hour>\\d\\d)(?:[-_:.h]?(?<minute>\\d\\d)(?:[-_:.]?\\d\\d)?)?(?: ?(?<half>[AaPp])[Mm]\\b)?';

function layoutsOf(parts: string): RegExp[] {
  const date = [...parts].map((part) => PARTS[part]).join(SEPARATOR);
  if (parts.length < 3) return [new RegExp(`(?<!\\d${SEPARATOR})${date}(?!${SEPARATOR}\\d)`)];
  return [CLOCK, ''].map((clock) => new RegExp(`(?<!\\d)${date}${clock}(?!\\d)`));
}

/** A group is tried only if none of the more exact ones before it fits. */
const LAYOUTS = [
  ['YMD', 'DMY', 'MDY'],
  ['yMD', 'DMy', 'MDy'],
  ['YM', 'MY'],
].map((group) => group.map(layoutsOf));

function dateIn(name: string, layout: RegExp): number | undefined {
  const found = layout.exec(name)?.groups as Partial<Record<string, string>> | undefined;
  if (!found) return undefined;
  const { year = '', month = '', day = '1', minute = '0', half } = found;
  const written = Number(found.hour ?? 0);
  const hour = half ? (written % 12) + (/p/i.test(half) ? 12 : 0) : written;
  const date = new Date(Date.UTC(+year.padStart(4, '20'), +month - 1, +day, hour, +minute));
  const exists = date.getUTCMonth() === +month - 1 && date.getUTCDate() === +day && +minute < 60;
  return exists ? date.getTime() : undefined;
}

function lengthOf(dates: Map<string, number>): number {
  const times = [...dates.values()].sort((a, b) => a - b);
  return times[times.length - 1] - times[0];
}

/**
 * The date that each name states, in milliseconds as if it were in UTC. Empty if the names are not dated. Of several
 * readings, such as day first and month first, that counts which fits most names and brings them closest together.
 */
export function datesInNames(names: string[]): Map<string, number> {
  const inDigits = names.map((name) =>
    name.replace(MONTH_NAMES, (month) =>
      String(1 + MONTHS.indexOf(month.slice(0, 3).toLowerCase())).padStart(2, '0'),
    ),
  );
  const read = (layout: RegExp): Map<string, number> => {
    const dates = new Map<string, number>();
    for (const [at, text] of inDigits.entries()) {
      const date = dateIn(text, layout);
      if (date !== undefined) dates.set(names[at], date);
      else if (at - dates.size > (1 - MIN_DATED_SHARE) * names.length) break;
    }
    return dates;
  };
  for (const group of LAYOUTS) {
    const [best] = group
      // The time of day counts only if every dated name has one.
      .map((layouts) => layouts.map(read).reduce((a, b) => (b.size > a.size ? b : a)))
      .sort((a, b) => b.size - a.size || lengthOf(a) - lengthOf(b));
    if (best.size >= MIN_DATED_SHARE * names.length) return best;
  }
  return new Map();
}
