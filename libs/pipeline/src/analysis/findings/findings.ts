// What the owner of a file should know, made from its finished profile alone.
// A new kind of finding is one function in `RULES`.
import type { Finding } from '../../core/profile/findings.js';
import type { Profile } from '../../core/profile/profile.js';
import { changes } from './changes.js';
import { courses } from './courses.js';
import { DISTRIBUTION_RULES } from './distributions.js';
import { events } from './events.js';
import { experiments } from './experiments.js';
import { groupings } from './groupings.js';
import { RANKING_RULES } from './rankings.js';
import { RECORD_RULES } from './records.js';
import { correlations } from './relations.js';
import type { Evidence, FindingRule, Scored } from './rule.js';
import { cycles, seasons } from './seasons.js';
import { curves, peaks } from './shapes.js';
import { runningTotal, steadyLevel } from './without-course.js';
import { trends } from './trends.js';
import { withSuitableModels } from './suitable-models.js';
import { DATA_QUALITY_RULES } from './data-quality.js';

const RULES: FindingRule[] = [
  ...DATA_QUALITY_RULES,
  ...RECORD_RULES,
  ...RANKING_RULES,
  ...DISTRIBUTION_RULES,
  changes,
  events,
  courses,
  trends,
  steadyLevel,
  runningTotal,
  seasons,
  cycles,
  peaks,
  curves,
  correlations,
  groupings,
];

/** More of one sort would be a list, which the rest of the profile already is. */
const MAX_PER_RULE = 4;
/** Each further finding of a kind counts for this much less, so that the first few are varied. */
const REPEAT_FACTOR = 0.65;

function bestFirst(findings: Scored[]): Scored[] {
  return findings.toSorted((a, b) => b.score - a.score);
}

/** The profile does not store the evidence, and the report needs it. */
const evidenceByFinding = new WeakMap<Finding, Evidence | undefined>();

/** What a finding that this process has made rests on. */
export function evidenceOf(finding: Finding): Evidence {
  return evidenceByFinding.get(finding) ?? {};
}

/** The most important first, each with its evidence. */
function scoredFindingsOf(profile: Profile): Scored[] {
  const rest = withSuitableModels(profile);
  const found = bestFirst(RULES.flatMap((rule) => bestFirst(rule(rest)).slice(0, MAX_PER_RULE)));
  const discounted = found.map((finding, at) => {
    const repeats = found.slice(0, at).filter(({ kind }) => kind === finding.kind).length;
    return { ...finding, score: finding.score * REPEAT_FACTOR ** repeats };
  });
  // The factors of an experiment are what its table is about, so none counts as a repeat.
  return bestFirst([...experiments(profile), ...discounted]);
}

/** As the profile stores them. */
export function findingsOf(profile: Profile): Finding[] {
  return scoredFindingsOf(profile).map(({ kind, column, message, evidence }) => {
    const isOfTable = column === undefined || column === profile.across?.name;
    const finding = isOfTable ? { kind, message } : { kind, column, message };
    evidenceByFinding.set(finding, evidence);
    return finding;
  });
}
