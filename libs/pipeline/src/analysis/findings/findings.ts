// What the owner of a file should know, made from its finished profile alone.
// A new kind of finding is one function in `RULES`.
import type { Finding } from '../../core/profile/findings.js';
import type { Profile } from '../../core/profile/profile.js';
import { changes } from './changes.js';
import { events } from './events.js';
import { correlations, groupings } from './relations.js';
import type { FindingRule, Scored } from './rule.js';
import { seasons } from './seasons.js';
import { curves, peaks } from './shapes.js';
import { movements, trends } from './trends.js';
import { DATA_QUALITY_RULES } from './data-quality.js';

const RULES: FindingRule[] = [
  ...DATA_QUALITY_RULES,
  changes,
  events,
  trends,
  movements,
  seasons,
  peaks,
  curves,
  correlations,
  groupings,
];

/** More of one sort would be a list, which the rest of the profile already is. */
const MAX_PER_RULE = 3;
/** Each further finding of a kind counts for this much less, so that the first few are varied. */
const REPEAT_FACTOR = 0.65;

function bestFirst(findings: Scored[]): Scored[] {
  return findings.toSorted((a, b) => b.score - a.score);
}

/** The most important first. */
export function findingsOf(profile: Profile): Finding[] {
  const found = bestFirst(RULES.flatMap((rule) => bestFirst(rule(profile)).slice(0, MAX_PER_RULE)));
  const discounted = found.map((finding, at) => {
    const repeats = found.slice(0, at).filter(({ kind }) => kind === finding.kind).length;
    return { ...finding, score: finding.score * REPEAT_FACTOR ** repeats };
  });
  return bestFirst(discounted).map(({ kind, column, message }) =>
    column === undefined ? { kind, message } : { kind, column, message },
  );
}
