// `--cleaned-times iso`: rewrites the lines of a column of dates or times, which hold seconds.
import type { FileSettings } from '@csvmill/settings';
import type { TableColumn } from '../../core/profile/table.js';
import {
  fractionText,
  isoDate,
  isoDateTime,
  isoTime,
  splitSeconds,
} from '../../core/text/iso-times.js';
import { DAY } from '../../core/text/times.js';

function isoInstant(seconds: number): string {
  const [whole, microseconds] = splitSeconds(seconds);
  return `${isoDateTime(whole)}${fractionText(microseconds, 6)}Z`;
}

/** Whether the input gave days alone. In another zone than UTC, they begin at a time of day. */
function holdsDays({ notation: { dateFormats = [] } }: TableColumn, timezone: string): boolean {
  const hasClock = dateFormats.some(({ format }) => /%-?[HIMs]/.test(format));
  return timezone === 'UTC' && dateFormats.length > 0 && !hasClock;
}

const isoDay = (seconds: number): string =>
  seconds % DAY === 0 ? isoDate(seconds / DAY) : isoInstant(seconds);

/** Undefined for a column of another type. */
export function isoRewriter(
  column: TableColumn,
  { timezone = 'UTC' }: Pick<FileSettings, 'timezone'>,
): ((lines: Buffer) => Buffer) | undefined {
  if (column.type !== 'datetime' && column.type !== 'time') return undefined;
  const format =
    column.type === 'time' ? isoTime : holdsDays(column, timezone) ? isoDay : isoInstant;
  const rewrite = (line: string): string =>
    line === '' || line === 'NaN' ? line : format(Number(line));
  return (lines) =>
    Buffer.from(lines.toString('latin1').split('\n').map(rewrite).join('\n'), 'latin1');
}
