// Gives the candidate columns their parts: treatments, blocks, and the subject that is measured repeatedly.
import { isNumeric } from '../../core/profile/table.js';
import { cellCountOf, isNestedIn, rowsByCell } from '../../stats/experiments/factor.js';
import { areCrossed, isAboutEven } from './balance.js';
import type { Candidate } from './candidates.js';

/** A dose or a time with more values is a scale to draw a curve over. */
const MAX_AMOUNTS = 12;
/** Trials of crop varieties compare dozens. */
const MAX_NAMED_TREATMENTS = 60;
/** More labels under a name that says nothing are rather places, people or products. */
const MAX_OTHER_LABELS = 12;
/** Fewer leave no error to test against. */
const MIN_SUBJECTS = 3;
/** Fewer series are more likely treatments, each followed over time, than subjects. */
const MIN_SERIES_AS_SUBJECTS = 5;

export interface Design {
  treatments: Candidate[];
  blocks: Candidate[];
  subject?: Candidate;
  /** Categories that fit no part, as those of observed records do. */
  misfits: Candidate[];
}

function mayBeTreatment(candidate: Candidate): boolean {
  const { named, column, levels } = candidate;
  if ((named && named !== 'treatment') || !isAboutEven(candidate)) return false;
  if (isNumeric(column)) return levels.length <= MAX_AMOUNTS;
  return levels.length <= (named ? MAX_NAMED_TREATMENTS : MAX_OTHER_LABELS);
}

/** Whether the column only spells out the combination of others, as `A1-B2` does. */
function isCombination(candidate: Candidate, all: Candidate[]): boolean {
  const parts = all.filter((other) => other !== candidate && isNestedIn(candidate, other));
  return (
    parts.length > 1 &&
    parts.every(mayBeTreatment) &&
    cellCountOf(parts) === candidate.levels.length &&
    rowsByCell(parts).size === candidate.levels.length
  );
}

/** Known by its name, by lying within the levels of a treatment, or by telling the series apart. */
function findSubject(candidates: Candidate[], series: string[]): Candidate | undefined {
  const isSubject = (candidate: Candidate): boolean => {
    const { named, levels, name, column } = candidate;
    if (named === 'treatment' || levels.length < MIN_SUBJECTS) return false;
    if (named === 'subject') return true;
    if (isNumeric(column) && column.type !== 'integer') return false;
    const isWithinTreatment = candidates.some(
      (other) =>
        2 * other.levels.length <= levels.length &&
        mayBeTreatment(other) &&
        isNestedIn(candidate, other),
    );
    if (isWithinTreatment) return true;
    return !named && series.includes(name) && levels.length >= MIN_SERIES_AS_SUBJECTS;
  };
  return candidates.filter(isSubject).sort((a, b) => b.levels.length - a.levels.length)[0];
}

function findBlocks(candidates: Candidate[], treatments: Candidate[]): Candidate[] {
  const blocks = candidates.filter((block) =>
    block.named === 'position'
      ? treatments.every((treatment) => areCrossed(block, treatment))
      : block.named === 'block' && !treatments.some((treatment) => isNestedIn(block, treatment)),
  );
  // The smaller blocks allow for the larger ones that they lie in.
  return blocks.filter((a) => !blocks.some((b) => b !== a && isNestedIn(b, a)));
}

/** `series` names the columns that tell the series of a long table apart. */
export function findDesign(all: Candidate[], series: string[]): Design {
  const candidates = all.filter((candidate) => !isCombination(candidate, all));
  const subject = findSubject(candidates, series);
  const others = candidates.filter((candidate) => candidate !== subject);
  const treatments: Candidate[] = [];
  for (const candidate of others.filter(mayBeTreatment)) {
    if (treatments.every((other) => areCrossed(candidate, other))) treatments.push(candidate);
  }
  // What describes a subject or sums up a treatment is no sign of observed records.
  const described = subject ? [subject, ...treatments] : treatments;
  const misfits = others.filter(
    (other) =>
      other.named !== 'block' &&
      other.named !== 'position' &&
      !described.some((factor) => isNestedIn(factor, other)),
  );
  const blocks = findBlocks(others, treatments)
    .filter((block) => !subject || isNestedIn(subject, block))
    .map((block) => ({ ...block, isBlock: true }));
  return { treatments, blocks, subject, misfits };
}
