// Shares are compared as the arcsine of their root, whose sampling error depends on the number of rows alone.
import type { DeliveryColumn } from '../delivery.js';
import { keyOf, type Fault } from '../fault.js';
import type { Band } from '../feed.js';
import { percent } from '../wording.js';
import type { Place } from './calendar.js';
import { bandOf, type Figure } from './figure.js';

/** A few missing cells in a column that had none are not worth a message. */
const MIN_RISE = 0.05;
const MIN_CELLS = 2.5;

export const angleOf = (share: number): number => Math.asin(Math.sqrt(share));

const shareOf = (angle: number): number => Math.sin(Math.min(Math.PI / 2, Math.max(0, angle))) ** 2;

/** The band starts at zero: fewer missing cells are no fault. */
export function missingBandOf(
  figure: Figure | undefined,
  share: number,
  rows: number,
  place: Place,
  z: number,
): Band | undefined {
  const band = bandOf(figure, angleOf(share), place, { z, minReach: z / (2 * Math.sqrt(rows)) });
  if (!figure || !band) return undefined;
  const minHigh = shareOf(figure.level) + Math.max(MIN_RISE, MIN_CELLS / rows);
  return [0, Math.min(1, Math.max(shareOf(band[1]), minHigh))];
}

export function missingFault(
  { name, missingShare }: DeliveryColumn,
  band?: Band,
): Fault | undefined {
  if (!band || missingShare <= band[1]) return undefined;
  return {
    kind: 'missing',
    column: name,
    key: keyOf('missing', name, missingShare < 1 ? 'some' : 'all'),
    size: missingShare,
    description: `"${name}" is missing or invalid in ${percent(missingShare)} of the rows, where up to ${percent(band[1])} is usual`,
  };
}
