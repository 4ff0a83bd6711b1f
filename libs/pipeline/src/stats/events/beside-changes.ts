// A short excursion is found twice: as an unusual stretch, and as changes at its ends. One is kept.
import type { RegimeChange, SensorEvent } from '../../core/profile/changes.js';
import { sumOf } from '../arrays/reductions.js';

/** A change is placed to within a block, a 700th of the series. This allows for a few. */
const MIN_MARGIN_SHARE = 0.005;
/** The ends of a gradual excursion are uncertain by this share of its length. */
const MARGIN_SHARE = 0.5;
/** Steps in one direction that add up to this share of the excursion leave a new level, which is a change. */
const MIN_LASTING_SHARE = 0.5;
/** Within this share of an end of the series, the search for changes finds only one side of an excursion. */
const MAX_END_SHARE = 0.03;

interface Happenings {
  changes: RegimeChange[];
  events: SensorEvent[];
}

/** `positions` are those of the series' values. */
export function withoutDuplicates(
  { changes, events }: Happenings,
  positions: Float64Array,
): Happenings {
  const [first, last] = [positions[0], positions[positions.length - 1]];
  const span = last - first;
  const step = span / positions.length;
  const dropped = new Set<RegimeChange | SensorEvent>();
  for (const event of events) {
    const { kind, x, endX, value, usual = value } = event;
    if (kind !== 'unusual') continue;
    const margin = Math.max(MIN_MARGIN_SHARE * span, MARGIN_SHARE * (endX - x)) + step;
    const near = changes.filter((change) => change.x >= x - margin && change.x <= endX + margin);
    const steps = near.filter((change) => change.kind === 'level');
    const sizes = steps.map(({ before, after }) => after - before);
    const room = Math.min(x - first, last - endX);
    const isBesideEnd = room > 0 && room < MAX_END_SHARE * span;
    const returns = isBesideEnd || sizes.some((size) => size * sizes[0] < 0);
    if (!returns && Math.abs(sumOf(sizes)) >= MIN_LASTING_SHARE * Math.abs(value - usual))
      dropped.add(event);
    else near.forEach((change) => dropped.add(change));
  }
  return {
    changes: changes.filter((change) => !dropped.has(change)),
    events: events.filter((event) => !dropped.has(event)),
  };
}
