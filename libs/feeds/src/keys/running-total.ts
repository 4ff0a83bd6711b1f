// A column that has only ever risen, such as a meter's reading or the cases so far, must not fall.
import type { Known } from './series-past.js';

/** A level that wanders rises this often in a row once in a thousand tries. */
const MIN_RISES = 10;
/** Many series that all rise show it sooner. */
const MIN_RISES_OF_MANY = 6;
const MANY_SERIES = 5;
/** In usual steps. A smaller fall is a correction. */
const MIN_FALL = 0.5;
/** So is the fall of a count by less than its square root, up to this many usual steps. */
const MAX_RECOUNT = 3;
/** Where totals have been corrected before, a fall must be this many times the largest correction. */
const MIN_FALL_RATIO = 3;
/** To lose more than this share is never a correction. */
const MAX_CORRECTED_SHARE = 0.5;
/** The share of the largest correction that is still remembered a delivery later. */
const FADING = 0.98;

export interface UsualTotal {
  /** The deliveries in a row in which it rose. */
  rises: number;
  /** It has once fallen without fault after half as many, as a total does that starts again each month. */
  needed?: number;
  /** Each delivery has some rows of the one before it. */
  overlaps?: boolean;
  hasJustFallen?: boolean;
  /** The largest recent correction, as a share of its total. */
  corrected?: number;
}

const fallOf = ({ min, max, past }: Known, overlaps = false): number =>
  overlaps ? Math.max(past.min - min, past.max - max) : past.max - min;

function isTotal({ rises, needed = 0 }: UsualTotal, series: number): boolean {
  return rises >= Math.max(needed, series >= MANY_SERIES ? MIN_RISES_OF_MANY : MIN_RISES);
}

function largestCorrectionOf({ count, min, past: { max, step } }: Known, corrected = 0): number {
  const isCount = count === 1 && Number.isInteger(min) && Number.isInteger(max);
  const recount = isCount ? Math.min(Math.sqrt(Math.abs(max)), Math.max(1, MAX_RECOUNT * step)) : 0;
  const share = Math.min(MAX_CORRECTED_SHARE, MIN_FALL_RATIO * corrected);
  return Math.max(MIN_FALL * step, recount, share * Math.abs(max));
}

export function fallenOf(usual: UsualTotal, known: Known[]): Known[] {
  if (!isTotal(usual, known.length)) return [];
  return known.filter(
    (one) => fallOf(one, usual.overlaps) > largestCorrectionOf(one, usual.corrected),
  );
}

/** `isOpen`: its fall is a fault that nobody has accepted. */
export function withTotal(usual: UsualTotal, known: Known[], isOpen: boolean): UsualTotal {
  const { rises, needed } = usual;
  const shares = known.map((one) => fallOf(one, true) / Math.abs(one.past.max));
  const largest = Math.max(
    FADING * (usual.corrected ?? 0),
    ...shares.filter((share) => share <= MAX_CORRECTED_SHARE),
  );
  const corrected = +largest.toPrecision(3) || undefined;
  // Two falls in a row are a level that has turned.
  if (isOpen && !usual.hasJustFallen) return { ...usual, corrected, hasJustFallen: true };
  const hasFallen = isTotal(usual, known.length)
    ? fallenOf(usual, known).length > 0
    : known.some((one) => fallOf(one, true) > 0);
  if (hasFallen) return { rises: 0, needed: Math.max(needed ?? 0, 2 * rises) };
  const hasRisen = known.some(({ max, past }) => max > past.max);
  const overlaps =
    usual.overlaps || known.some((one) => one.min < one.max && fallOf(one) > 0) || undefined;
  return { rises: rises + Number(hasRisen), needed, overlaps, corrected };
}
