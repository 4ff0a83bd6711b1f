// The table's axis as charts and sentences show it.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { Axis } from '../../core/profile/structure.js';
import { labelOf } from '../../core/text/column-format.js';
import { digitsFor, formatCount, formatNumber } from '../../core/text/numbers.js';
import { formatClock, formatInstant, unitOfSpan } from '../../core/text/times.js';

export interface ShownAxis extends Axis {
  /** The first of `columns`, unless the axis runs across them. */
  column?: ColumnProfile;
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

function show(profile: Profile, axis: Axis): ShownAxis {
  const span = axis.end - axis.start;
  if (axis.kind === 'row') {
    const format = (row: number): string => `row ${formatCount(row)}`;
    const per = { name: 'row', size: 1 };
    return { ...axis, scale: 'whole', label: 'row', along: 'in row order', per, format };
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
      ...axis,
      column,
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
    ...axis,
    column,
    scale: 'linear',
    label: column ? labelOf(column) : (axis.name ?? 'x'),
    along: `along ${name}`,
    per: { name: column?.unit ?? `unit of ${name}`, size: 1 },
    format: (position) => formatNumber(position, digits),
  };
}

/** Each column's files ask for it, and finding the axis's column takes a pass over all. */
const ofRows = new WeakMap<Profile, ShownAxis>();

/** The axis that the rows follow, unless another is given. */
export function shownAxis(profile: Profile, axis?: Axis): ShownAxis {
  if (axis) return show(profile, axis);
  const shown = ofRows.get(profile) ?? show(profile, axisIn(profile));
  ofRows.set(profile, shown);
  return shown;
}
