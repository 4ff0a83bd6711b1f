// A column gives each row's time zone, but the times were read without it.
import { zoneIn } from '../cells/dates/stated-zone.js';
import type { Doubt, Reading, SampledColumn } from './reading.js';

/** Codes of places and firms, such as `CAT` or `EST`, are also those of zones, so the name must agree. */
const ZONE_NAME = /zone|(?<![a-z])tz(?![a-z])|offset/i;

function holdsZones({ name, type, cells }: SampledColumn): boolean {
  if (type !== 'text' || !ZONE_NAME.test(name)) return false;
  const zones = [...new Set(cells)].filter(Boolean).map(zoneIn);
  return !zones.includes(undefined) && zones.some((zone) => zone?.name !== 'UTC');
}

/** Times that end in their own offset, or whose name says UTC, need no other. */
function isLocal({ name, type, notation }: SampledColumn): boolean {
  const formats = (notation.dateFormats ?? []).map(({ format }) => format);
  const lacksZone = (format: string): boolean => /%[HI]/.test(format) && !/%:?z|Z$/i.test(format);
  return type === 'datetime' && !/utc|gmt/i.test(name) && formats.some(lacksZone);
}

export function unusedZones({ columns, table, settings }: Reading): Doubt | undefined {
  if (settings.timezone !== undefined || table.dialect.timezone !== 'UTC') return undefined;
  const [zones, times] = [columns.find(holdsZones), columns.find(isLocal)];
  if (!zones || !times) return undefined;
  return {
    sign: `The times in "${times.name}" were read as UTC, but "${zones.name}" names other zones`,
    remedy: 'If the times are local, give their zone with --timezone.',
    column: times.name,
  };
}
