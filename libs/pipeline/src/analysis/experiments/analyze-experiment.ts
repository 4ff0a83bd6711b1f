// Recognises a designed experiment, and tests each response against its factors.
import type { ExperimentFactor } from '../../core/profile/experiment.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { isNestedIn, type Factor } from '../../stats/experiments/factor.js';
import { readValues } from '../../store/stored-columns.js';
import type { TableContext, TableFindings } from '../context/context.js';
import { readCandidates, type Candidate } from './candidates.js';
import { namedPartOf } from './design-names.js';
import { findDesign } from './find-design.js';
import { isExperiment } from './is-experiment.js';
import { testResponse } from './test-response.js';

/** Two groups of three, the smallest experiment that is commonly run. */
const MIN_ROWS = 6;
/** Few experiments are larger. A table beyond these limits is not read at all. */
const MAX_ROWS = 5000;
const MAX_COLUMNS = 30;

function mayBeResponse(column: ColumnProfile): boolean {
  const { purpose, circular, name } = column;
  const part = namedPartOf(name);
  return purpose === 'measure' && isNumeric(column) && !circular && (!part || part === 'treatment');
}

/** Whether the values describe the subjects, as an age does, and so are no repeated measure. */
function isFixedFor({ codes }: Factor, values: Float64Array): boolean {
  const last = new Map(codes.map((code, row) => [code, values[row]]));
  return codes.every((code, row) => Object.is(last.get(code), values[row]));
}

function describe(factor: Candidate, subject?: Factor): ExperimentFactor {
  const { name, column, levels, isBlock } = factor;
  const isCode = column.purpose === 'category' || levels.some((level) => Number.isNaN(+level));
  return {
    name,
    role: isBlock ? 'block' : 'treatment',
    levelCount: levels.length,
    isAmount: isNumeric(column) && !isCode && !isBlock,
    isWithinSubject: subject !== undefined && !isNestedIn(subject, factor),
  };
}

export function analyzeExperiment({ workspace: { folder }, profile }: TableContext): TableFindings {
  const { rows, columns, structure } = profile;
  if (rows < MIN_ROWS || rows > MAX_ROWS || columns.length > MAX_COLUMNS) return {};
  if (!columns.some(mayBeResponse)) return {};
  const { candidates, recoded } = readCandidates(folder, profile);
  const design = findDesign(candidates, structure?.series ?? []);
  const { treatments, blocks, subject } = design;
  if (treatments.length === 0) return {};

  const taken = new Set([...candidates, ...recoded].map(({ name }) => name));
  const measured = columns
    .filter((column) => mayBeResponse(column) && !taken.has(column.name))
    .map((column) => ({ column, values: readValues(folder, column) }))
    .filter(({ values }) => !subject || !isFixedFor(subject, values));
  const responseColumns = measured.map(({ column }) => column);
  if (!isExperiment(design, responseColumns, profile)) return {};
  const responses = measured.flatMap(
    ({ column, values }) => testResponse(column.name, values, design) ?? [],
  );
  if (responses.length === 0) return {};
  return {
    experiment: {
      factors: [...treatments, ...blocks].map((factor) => describe(factor, subject)),
      subject: subject && { name: subject.name, count: subject.levels.length },
      responses,
    },
  };
}
