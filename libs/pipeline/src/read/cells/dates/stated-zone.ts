// Finds a time zone in words: in a column's name, a setting above the table, or a note after a time.
import { dateWord } from './date-words.js';

export interface StatedZone {
  /** As `--timezone` or Luxon takes it: `UTC`, `UTC-5`, `UTC+5:30` or `Europe/Berlin`. */
  name: string;
  /** Seconds ahead of UTC; NaN for a zone with daylight saving. */
  offset: number;
  /** The words may mean another zone too. */
  isDoubtful?: boolean;
}

const OFFSET = /(?<![a-z])(?:UTC|GMT) ?\(?([-+−–]) ?(\d\d?)(?:[:h]?([0-5]\d)|(\.\d+))?(?!\d)/i;
const OFFSET_IN_MINUTES = /(?:UTC|GMT) ?([-+]?\d{2,3}) ?min/i;
const REGION =
  /\b(?:Africa|America|Asia|Atlantic|Australia|Europe|Indian|Pacific|US|Etc)(?:\/[A-Z][\w+-]*)+/;
/** Both names of a zone with daylight saving. */
const PAIRS: [RegExp, string][] = [
  [/\b(?:CET ?\/ ?CEST|MEZ ?\/ ?MESZ|CE\(S\)T)/, 'Europe/Berlin'],
  [/\bEET ?\/ ?EEST\b/, 'Europe/Helsinki'],
  [/\bWET ?\/ ?WEST\b/, 'Europe/Lisbon'],
  [/\bGMT ?\/ ?BST\b/, 'Europe/London'],
  [/\bEST ?\/ ?EDT\b/, 'America/New_York'],
  [/\bCST ?\/ ?CDT\b/, 'America/Chicago'],
  [/\bMST ?\/ ?MDT\b/, 'America/Denver'],
  [/\bPST ?\/ ?PDT\b/, 'America/Los_Angeles'],
];
/** Windows names a zone by its offset in winter: `(UTC-05:00) Eastern Time (US & Canada)`. */
const WINDOWS_NAME = /\((?:UTC|GMT)[-+]\d\d:\d\d\) \p{L}/u;

/** Undefined unless some zone has this offset: they run from -12 to 14 hours, in quarters. */
export function zoneAt(hours: number): StatedZone | undefined {
  if (!(hours >= -12 && hours <= 14) || !Number.isInteger(hours * 4)) return undefined;
  const [whole, minutes] = [Math.floor(Math.abs(hours)), (Math.abs(hours) % 1) * 60];
  const ahead = `${hours < 0 ? '-' : '+'}${whole}${minutes > 0 ? `:${minutes}` : ''}`;
  return { name: hours === 0 ? 'UTC' : `UTC${ahead}`, offset: hours * 3600 };
}

function regionIn(text: string): string | undefined {
  const timeZone = REGION.exec(text)?.[0];
  try {
    if (timeZone) new Intl.DateTimeFormat('en', { timeZone });
    return timeZone;
  } catch {
    return undefined;
  }
}

export function zoneIn(text: string): StatedZone | undefined {
  const name = regionIn(text) ?? PAIRS.find(([pair]) => pair.test(text))?.[1];
  if (name) return { name, offset: NaN };
  const minutes = OFFSET_IN_MINUTES.exec(text)?.[1];
  const inMinutes = minutes === undefined ? undefined : zoneAt(Number(minutes) / 60);
  // JavaScript counts such minutes the other way round.
  if (inMinutes) return { ...inMinutes, isDoubtful: true };
  const offset = OFFSET.exec(text);
  if (offset) {
    const [, sign, hours, past = 0, fraction = 0] = offset;
    const size = Number(hours) + Number(past) / 60 + Number(fraction);
    const zone = zoneAt(sign === '+' ? size : -size);
    return zone && { ...zone, isDoubtful: WINDOWS_NAME.test(text) };
  }
  // In small letters, `est` is an estimate.
  const words =
    text.match(/(?<![A-Za-z])(?:[A-Z]{3,4}|utc|gmt)(?![A-Za-z])|(?<=[a-z])UTC\b/g) ?? [];
  const zones = words.map(dateWord).filter((word) => word?.kind === 'zone');
  const zone = zones.length === 1 ? zoneAt(zones[0]?.value ?? NaN) : undefined;
  // China's standard time has the same letters as Chicago's.
  return zone && { ...zone, isDoubtful: words.some((word) => word === 'CST') };
}
