// Gives the candidate columns their parts: treatments, blocks, and the subject that is measured repeatedly.
import { isNumeric } from '../../core/profile/table.js';
import { cellCountOf, isNestedIn, rowsByCell } from '../../stats/experiments/factor.js';
import { areCrossed, isAboutEven } from './balance.js';
import { isNumbering, MAX_AMOUNTS, type Candidate } from './candidates.js';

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
  /** Categories that are neither treatments nor named as blocks, as those of observed records are. */
  misfits: Candidate[];
}

function mayBeTreatment(candidate: Candidate): boolean {
  const { named, column, levels } = candidate;
  if ((named && named !== 'treatment') || !isAboutEven(candidate)) return false;
  if (isNumeric(column)) return levels.length <= MAX_AMOUNTS;
  return levels.length <= (named ? MAX_NAMED_TREATMENTS : MAX_OTHER_LABELS);
}

/** Subjects are numbered one by one, or else are too many to be doses. */
function mayBeAmount(candidate: Candidate): boolean {
  const { column, levels } = candidate;
  return isNumeric(column) && levels.length <= MAX_AMOUNTS && !isNumbering(candidate);
}

/** Whether the column only spells out the combination of others, as `A1-B2` does. */
function isCombination(candidate: Candidate, all: Candidate[]): boolean {
  const parts = all.filter((other) => other !== candidate && isNestedIn(candidate, other));
  return (
    parts.length > 1 &&
    parts.every((part) => part.named === 'subject' || mayBeTreatment(part)) &&
    cellCountOf(parts) === candidate.levels.length &&
    rowsByCell(parts).length === candidate.levels.length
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
    const hasBlocks = candidates.some((other) => other.named === 'block');
    if (named || hasBlocks || !series.includes(name)) return false;
    return levels.length >= MIN_SERIES_AS_SUBJECTS && !mayBeAmount(candidate);
  };
  return candidates.filter(isSubject).sort((a, b) => b.levels.length - a.levels.length)[0];
}

/** A label that fits no other part, such as one of many sites, is allowed for as a block too. */
function findBlocks(
  candidates: Candidate[],
  treatments: Candidate[],
  misfits: Candidate[],
): Candidate[] {
  const blocks = candidates.filter((block) => {
    if (block.named === 'position') return treatments.every((other) => areCrossed(block, other));
    const isBlock = block.named === 'block' || misfits.includes(block);
    return isBlock && !treatments.some((treatment) => isNestedIn(block, treatment));
  });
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
  const blocks = findBlocks(others, treatments, misfits)
    .filter((block) => !subject || isNestedIn(subject, block))
    .map((block) => ({ ...block, isBlock: true }));
  return { treatments, blocks, subject, misfits };
}
