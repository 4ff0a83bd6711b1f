// Finds the zone of times that name none, where the file states it: in a column's name, in its
// units row, or in the settings above the table. `--timezone` overrides them all.
import type { FileSettings } from '@csvmill/settings';
import type { MetadataEntry } from '../../core/profile/table.js';
import { zoneAt, zoneIn, type StatedZone } from '../cells/dates/stated-zone.js';
import { namesOf } from '../plan/bound-rules.js';
import type { Conversion } from '../plan/conversion.js';
import type { Plan } from '../plan/plan.js';
import { wordsOfName, type ColumnFacts, type TypeChoice } from './choice.js';

const ZONE_KEY =
  /\b(?:time ?zone|tz|(?:utc|gmt) ?offset|offset (?:from|to) (?:utc|gmt)|zeitzone|fuseau|zona horaria|fuso|tijdzone)\b/;
/** Keys such as "Times in" and "Time reference", but not "Export time", which dates only itself. */
const TIMES_KEY =
  /^(?:all )?(?:times?|timestamps?)(?: (?:are|in|reference|base|basis|standard|format))*$/;
const CLOCK_NAME = /\b(?:time|hours?|hr|hhmm|hh|zeit|uhrzeit|stunde|heure|hora|ora|tijd)\b/;
const BARE_OFFSET = /^([-+−]?)(\d+(?:\.\d+)?)(?::([0-5]\d))?(?::00)? ?(?:h|hrs?|hours?)?$/i;

/** A number under a key such as "Time zone" is hours, or else the seconds or minutes that it names. */
function bareZone(words: string, value: string): StatedZone | undefined {
  const [, sign, amount, minutes = 0] =
    BARE_OFFSET.exec(value.replace(/^([-+]\d\d)(\d\d)$/, '$1:$2')) ?? [];
  const perHour = /\bsec/.test(words) ? 3600 : /\bmin/.test(words) ? 60 : 1;
  const hours = Number(amount) / perHour + Number(minutes) / 60;
  return zoneAt(sign === '' || sign === '+' ? hours : -hours);
}

function zoneOfEntry({ key, value }: MetadataEntry): StatedZone | undefined {
  const words = wordsOfName(key).trim();
  if (ZONE_KEY.test(words)) return zoneIn(value) ?? bareZone(words, value.trim());
  return TIMES_KEY.test(words) && !/\d:\d\d:|\d{4}[-/]/.test(value) ? zoneIn(value) : undefined;
}

/** Undefined if they differ. A region is preferred, since its offset is only that of one season. */
function theOneZone(found: (StatedZone | undefined)[]): StatedZone | undefined {
  const all = found.filter((zone) => zone !== undefined);
  const regions = all.filter(({ offset }) => Number.isNaN(offset));
  const zones = regions.length > 0 ? regions : all;
  return zones.every(({ name }) => name === zones[0].name) ? zones[0] : undefined;
}

/** A "local time zone" beside a "time zone" is that of the site, and not that of the data. */
function zoneOfSettings({ head: { metadata = [] } }: Plan): StatedZone | undefined {
  const others = metadata.filter(({ key }) => !/local|site/i.test(key));
  return theOneZone(others.map(zoneOfEntry)) ?? theOneZone(metadata.map(zoneOfEntry));
}

/** A name of a few capitals alone, such as `MST`, is only a name. */
function zoneOfHeader({ head }: Plan, column: number): StatedZone | undefined {
  const name = (head.names[column] ?? '').replace(/^(?!UTC|GMT)[A-Z]{3,4}$/, '');
  return zoneIn(head.units[column] ?? '') ?? zoneIn(name);
}

/** The columns that give the time of day to a date in other columns. */
function clockColumns(plan: Plan, conversions: Conversion[]): number[] {
  return namesOf(plan).flatMap((name, column) => {
    const { kind } = conversions[column];
    const isClock = kind === 'time' || (kind === 'number' && CLOCK_NAME.test(wordsOfName(name)));
    return isClock ? [column] : [];
  });
}

function zoneOfClocks(plan: Plan, clocks: number[]): StatedZone | undefined {
  return theOneZone(clocks.map((column) => zoneOfHeader(plan, column))) ?? zoneOfSettings(plan);
}

function inZone(choice: TypeChoice, zone: StatedZone | undefined): TypeChoice {
  if (!zone || zone.name === 'UTC' || choice.conversion.kind !== 'datetime') return choice;
  const message = `has times that were read in ${zone.name}, but the zone that the file names may be another, or have daylight saving. If so, give it with --timezone.`;
  return {
    ...choice,
    conversion: { ...choice.conversion, zone: zone.name },
    warnings: [
      ...choice.warnings,
      ...(zone.isDoubtful ? [{ code: 'ambiguous-local-time', message }] : []),
    ],
    decisions: [
      ...(choice.decisions ?? []),
      { setting: 'timezone', value: zone.name, reason: 'the file states it' },
    ],
  };
}

/** Days without a time of day anywhere in their row stay in UTC, so that they remain whole days. */
export function withStatedZones(
  choices: TypeChoice[],
  columns: ColumnFacts[],
  plan: Plan,
): TypeChoice[] {
  const conversions = choices.map(({ conversion }) => conversion);
  if (!conversions.some(({ kind }) => kind === 'datetime')) return choices;
  const clocks = clockColumns(plan, conversions);
  const [ofSettings, ofClocks] = [zoneOfSettings(plan), zoneOfClocks(plan, clocks)];
  return choices.map((choice, at) => {
    const { settings, typeCounts } = columns[at];
    if (choice.conversion.kind !== 'datetime' || settings.timezone !== undefined) return choice;
    const own = zoneOfHeader(plan, at);
    const { formats } = typeCounts;
    if (formats.length === 0 || formats.some(([format]) => /%[HI]/.test(format)))
      return inZone(choice, own ?? ofSettings);
    return clocks.length > 0 ? inZone(choice, own ?? ofClocks) : choice;
  });
}

/** The zone in which the table's days begin: that of its first dates, or else of its clocks. */
export function zoneOfTable(plan: Plan, { timezone }: FileSettings): string {
  if (timezone !== undefined) return timezone;
  const dates = plan.conversions.find((conversion) => conversion.kind === 'datetime');
  if (dates) return dates.zone ?? 'UTC';
  const clocks = clockColumns(plan, plan.conversions);
  return (clocks.length > 0 ? zoneOfClocks(plan, clocks)?.name : undefined) ?? 'UTC';
}
