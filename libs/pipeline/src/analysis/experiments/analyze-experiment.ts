// Recognises a designed experiment, and tests each response against its factors.
import type { ExperimentFactor } from '../../core/profile/experiment.js';
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric } from '../../core/profile/table.js';
import { isNestedIn, type Factor } from '../../stats/experiments/factor.js';
import { readValues } from '../../store/stored-columns.js';
import type { TableContext, TableAdditions } from '../context/context.js';
import { isMeasure } from '../records/factors.js';
import { hasNoName, isCounterName } from '../structure/column-names.js';
import { isNumbering, readCandidates, type Candidate } from './candidates.js';
import { isBaselineName, isScaleName, namedPartOf } from './design-names.js';
import { findDesign } from './find-design.js';
import { isExperiment } from './is-experiment.js';
import { allowingForSplitPlots } from './split-plots.js';
import { testResponse } from './test-response.js';

/** The row labels that R and pandas write are no longer consecutive once rows are sorted or dropped. */
function isRowLabel({ name, type, count, stats }: ColumnProfile): boolean {
  if (/^(row ?names?|unnamed: 0)$/i.test(name)) return true;
  return (
    (hasNoName(name) || isCounterName(name)) && type === 'integer' && stats?.distinct === count
  );
}

function mayBeResponse(column: ColumnProfile): boolean {
  const { name } = column;
  if (isBaselineName(name) || isRowLabel(column)) return false;
  const part = namedPartOf(name);
  return isMeasure(column) && (!part || part === 'treatment');
}

/** Whether the values describe the subjects, as an age does, and so are no repeated measure. */
function isFixedFor({ codes }: Factor, values: Float64Array): boolean {
  const last = new Map(codes.map((code, row) => [code, values[row]]));
  return codes.every((code, row) => Object.is(last.get(code), values[row]));
}

/** Numbers that run 1, 2, 3 are codes, unless the column is a time or has a unit. */
function isAmount(factor: Candidate): boolean {
  const { column, levels, name } = factor;
  if (!isNumeric(column) || levels.some((level) => Number.isNaN(Number(level)))) return false;
  const isScale = column.purpose === 'axis' || column.unit !== null || isScaleName(name);
  return isScale || !isNumbering(factor);
}

function describe(factor: Candidate, subject?: Factor): ExperimentFactor {
  return {
    name: factor.name,
    role: factor.isBlock ? 'block' : 'treatment',
    levelCount: factor.levels.length,
    isAmount: !factor.isBlock && isAmount(factor),
    isWithinSubject: subject !== undefined && !isNestedIn(subject, factor),
  };
}

export function analyzeExperiment({
  workspace: { folder },
  profile,
}: TableContext): TableAdditions {
  const { columns, structure } = profile;
  if (!columns.some(mayBeResponse)) return {};
  const { candidates, recoded } = readCandidates(folder, profile);
  const found = findDesign(candidates, structure?.series ?? []);
  if (found.treatments.length === 0) return {};

  const taken = new Set([...candidates, ...recoded].map(({ name }) => name));
  const measured = columns
    .filter((column) => mayBeResponse(column) && !taken.has(column.name))
    .map((column) => ({ column, values: readValues(folder, column) }))
    .filter(({ values }) => !found.subject || !isFixedFor(found.subject, values));
  const responseColumns = measured.map(({ column }) => column);
  if (!isExperiment(found, responseColumns, profile)) return {};

  const design = allowingForSplitPlots(
    found,
    measured.map(({ values }) => values),
  );
  const responses = measured.flatMap(
    ({ column, values }) => testResponse(column.name, values, design) ?? [],
  );
  if (responses.length === 0) return {};
  const { treatments, blocks, subject } = design;
  return {
    experiment: {
      factors: [...treatments, ...blocks].map((factor) => describe(factor, subject)),
      subject: subject && { name: subject.name, count: subject.levels.length },
      responses,
    },
  };
}
