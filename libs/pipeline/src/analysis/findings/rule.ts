import type { Finding } from '../../core/profile/findings.js';
import type { Profile } from '../../core/profile/profile.js';

/**
 * A finding with how much it matters, from 0 to 1. Lost or wrong data scores 0.7 and more, what
 * happened in the data 0.4 to 0.8 by the size of the effect, and what is merely good to know less.
 */
export interface Scored extends Finding {
  score: number;
}

/** A fault in this share of the data is as worrying as a fault gets. */
const SERIOUS_SHARE = 0.1;

/** From `low` for the rarest fault to `high` for a serious one. */
export function faultScoreOf(share: number, low: number, high: number): number {
  return low + (high - low) * Math.sqrt(Math.min(1, share / SERIOUS_SHARE));
}

/** It must work on a profile that lacks any optional field, as older and redacted ones do. */
export type FindingRule = (profile: Profile) => Scored[];
