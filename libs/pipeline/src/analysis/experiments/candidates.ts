// The columns whose values repeat, and so may be factors.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { isNestedIn, type Factor } from '../../stats/experiments/factor.js';
import { readCodes } from '../relations/categories.js';
import { isAboutEven, isEvenByDesign } from './balance.js';
import { isControlLevel, namedPartOf, type NamedPart } from './design-names.js';

/** Bounds the memory for reading a column. Few studies that fit the limit on rows have more subjects. */
const MAX_LEVELS = 500;
/** A dose or a time with more values is a scale to draw a curve over. */
export const MAX_AMOUNTS = 12;

export interface Candidate extends Factor {
  column: ColumnProfile;
  named?: NamedPart;
}

/** Whether the levels of a column of numbers count up by one. */
export function isNumbering({ levels }: Factor): boolean {
  return levels.every((level, at) => Number(level) === Number(levels[0]) + at);
}

function readCandidate(folder: string, column: ColumnProfile, rows: number): Candidate | null {
  const maxLevels = Math.min(MAX_LEVELS, rows / 2);
  if (column.count < rows || (column.quality?.distinct ?? 0) > maxLevels) return null;
  const found = readCodes(folder, column, rows, maxLevels);
  if (!found) return null;
  const levels = found.texts.filter(Boolean);
  if (isNumeric(column)) levels.sort((a, b) => Number(a) - Number(b));
  const places = found.texts.map((text) => Math.max(0, levels.indexOf(text)));
  const codes = Array.from(found.codes, (code) => places[code]);
  const named = namedPartOf(column.name) ?? (levels.some(isControlLevel) ? 'treatment' : undefined);
  return levels.length < 2 ? null : { name: column.name, levels, codes, column, named };
}

/** Measured numbers repeat too, but not equally often. */
function hasSetLevels(candidate: Candidate): boolean {
  const { column, named } = candidate;
  if (column.purpose !== 'measure' || named === 'subject' || named === 'block') return true;
  if (named === 'treatment' && candidate.levels.length <= MAX_AMOUNTS) return true;
  return isAboutEven(candidate) && (named !== undefined || isEvenByDesign([candidate]));
}

/** Those with a telling name come first, then labels before numbers. */
function rankOf({ named, column }: Candidate): number {
  return (named ? 0 : 2) + (isNumeric(column) ? 1 : 0);
}

/** Of columns that divide the rows alike, such as a code and its label, the others are `recoded`. */
export function readCandidates(
  folder: string,
  { columns, rows }: Profile,
): { candidates: Candidate[]; recoded: Candidate[] } {
  const all = columns
    .flatMap((column) => readCandidate(folder, column, rows) ?? [])
    .filter(hasSetLevels)
    .sort((a, b) => rankOf(a) - rankOf(b));
  const recoded = all.filter((a, at) =>
    all.slice(0, at).some((b) => a.levels.length === b.levels.length && isNestedIn(a, b)),
  );
  return { candidates: all.filter((candidate) => !recoded.includes(candidate)), recoded };
}
