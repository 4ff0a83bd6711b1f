// The table's axis as charts and sentences show it.
import type { Profile } from '../../core/profile/profile.js';
import type { Axis } from '../../core/profile/structure.js';
import { labelOf } from '../../core/text/column-format.js';
import { digitsFor, formatCount, formatNumber } from '../../core/text/numbers.js';
import { formatClock, formatInstant, unitOfSpan } from '../../core/text/times.js';
import { withFields } from '../../core/lists/with-fields.js';

export interface ShownAxis extends Axis {
  scale: 'date' | 'clock' | 'linear' | 'whole';
  label: string;
  /** Such as "over time". */
  along: string;
  /** The distance per which a slope is given, such as a day. */
  per: { name: string; size: number };
  format(position: number): string;
}

/** A profile that was stored without a structure was modelled over its first dates, or its rows. */
function axisIn({ structure, columns, rows }: Profile): Axis {
  if (structure && !structure.axis.across) return structure.axis;
  const time = !structure && columns.find(({ type, count }) => type === 'datetime' && count > 0);
  if (!time) return { kind: 'row', columns: [], start: 1, end: rows, step: 1 };
  const { min = 0, max = 0 } = time.stats ?? {};
  return { kind: 'time', columns: [time.name], start: min, end: max, step: null };
}

function wordingOf(axis: Axis, profile: Profile): Omit<ShownAxis, keyof Axis> {
  const span = axis.end - axis.start;
  if (axis.kind === 'row') {
    const format = (row: number): string => `row ${formatCount(row)}`;
    const per = { name: 'row', size: 1 };
    return { scale: 'whole', label: 'row', along: 'in row order', per, format };
  }
  const column = axis.across
    ? undefined
    : profile.columns.find(({ name }) => name === axis.columns[0]);
  const isClock = axis.columns.length === 1 && column?.type === 'time';
  if (axis.kind === 'time' || isClock) {
    // Redaction withholds the ends of the axis.
    const { name, seconds } = span > 0 ? unitOfSpan(span / 2) : { name: 'day', seconds: 86_400 };
    const label = axis.columns.length === 1 ? axis.columns[0] : 'time';
    return {
      scale: isClock ? 'clock' : 'date',
      label: column?.type === 'datetime' ? `${label} (UTC)` : label,
      along: 'over time',
      per: { name, size: seconds },
      format: (position) => (isClock ? formatClock(position) : formatInstant(position)),
    };
  }
  const name = axis.name ?? axis.columns[0];
  const digits = digitsFor(axis.end, span, 5);
  return {
    scale: 'linear',
    label: column ? labelOf(column) : (axis.name ?? 'x'),
    along: `along ${name}`,
    per: { name: column?.unit ?? `unit of ${name}`, size: 1 },
    format: (position) => formatNumber(position, digits),
  };
}

/** The axis that the rows follow, unless another is given. */
export function shownAxis(profile: Profile, axis = axisIn(profile)): ShownAxis {
  return withFields(axis, wordingOf(axis, profile));
}
