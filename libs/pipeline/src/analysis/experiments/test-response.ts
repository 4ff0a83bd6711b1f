// Tests one response against a design.
import type { Effect, ExperimentResponse, LevelMean } from '../../core/profile/experiment.js';
import { lessMean } from '../../stats/arrays/mapped.js';
import { dot, meanOf, rangeOf } from '../../stats/arrays/reductions.js';
import { unitScale } from '../../stats/descriptive/moments.js';
import { anovaOf, type Anova, type TermTest } from '../../stats/experiments/anova.js';
import {
  cellCountOf,
  cellOf,
  isNestedIn,
  onRows,
  rowsByCell,
  type Factor,
} from '../../stats/experiments/factor.js';
import { repeatedAnovaOf } from '../../stats/experiments/repeated-measures.js';
import { differencesOf } from '../../stats/experiments/tukey.js';
import { upperTailOfF } from '../../stats/numeric/jstat.js';
import type { Design } from './find-design.js';

/** A column that lacks more values is a side note, and what is left of it is no longer balanced. */
const MIN_USED_SHARE = 2 / 3;
/** Less error than this share of the variance is rounding: the column is computed from the factors. */
const MIN_ERROR_SHARE = 1e-10;

/** The rows that a response is tested on, and how. */
interface Layout {
  rows: number[];
  factors: Factor[];
  subject?: Factor;
}

function rowsOfCompleteSubjects(rows: number[], subject: Factor, within: Factor[]): number[] {
  const cells = subject.levels.map(() => new Set<number>());
  for (const row of rows) cells[subject.codes[row]].add(cellOf(within, row));
  return rows.filter((row) => cells[subject.codes[row]].size === cellCountOf(within));
}

function layoutOf({ treatments, blocks, subject }: Design, values: Float64Array): Layout | null {
  const present = [...values.keys()].filter((row) => Number.isFinite(values[row]));
  const isEnough = (rows: number[]): boolean => rows.length >= MIN_USED_SHARE * values.length;
  if (!isEnough(present)) return null;
  const factors = [...treatments, ...blocks];
  if (!subject) return { rows: present, factors };
  const within = treatments.filter((factor) => !isNestedIn(subject, factor));
  const complete = rowsOfCompleteSubjects(present, subject, within);
  if (isEnough(complete)) return { rows: complete, factors, subject };
  // Where each subject gets only some of the treatments, once each, the subjects are blocks.
  const isOnceEach = rowsByCell([subject, ...treatments]).length === values.length;
  return within.length === treatments.length && isOnceEach
    ? { rows: present, factors: [...treatments, { ...subject, isBlock: true }] }
    : null;
}

function anovaFor(factors: Factor[], values: Float64Array, subject?: Factor): Anova | null {
  if (factors.some(({ levels }) => levels.length < 2)) return null;
  if (!subject) return anovaOf(factors, values);
  const between = factors.filter((factor) => isNestedIn(subject, factor));
  const within = factors.filter((factor) => !between.includes(factor));
  return repeatedAnovaOf({ subject, between, within }, values);
}

/** A response's values as the tests take them: scaled so that no square overflows, and centred. */
interface Centred {
  values: Float64Array;
  centre: number;
  scale: number;
}

function centred(given: Float64Array): Centred {
  const scale = unitScale(...rangeOf(given));
  const scaled = given.map((value) => value * scale);
  const centre = meanOf(scaled);
  return { values: scaled.map((value) => value - centre), centre, scale };
}

function levelsOf(
  factor: Factor,
  means: number[],
  { values, centre, scale }: Centred,
): LevelMean[] {
  return factor.levels.map((level, code) => {
    const own = values.filter((_, row) => factor.codes[row] === code);
    const deviations = lessMean(own);
    const count = own.length;
    const sd = count > 1 ? Math.sqrt(dot(deviations, deviations) / (count - 1)) / scale : null;
    return { level, count, mean: (centre + means[code]) / scale, sd };
  });
}

function effectOf(test: TermTest, totalSquares: number, factors: Factor[], data: Centred): Effect {
  const { term, squares, df, errorSquares, errorDf, epsilon, estimates } = test;
  const f = squares / df / (errorSquares / errorDf);
  const effect: Effect = {
    columns: term.map(({ name }) => name),
    df,
    errorDf,
    f,
    epsilon,
    p: upperTailOfF(f, df * (epsilon ?? 1), errorDf * (epsilon ?? 1)),
    explained: squares / totalSquares,
    partialExplained: squares / (squares + errorSquares),
  };
  // The term of a between-subject factor has a row for each subject, not for each value.
  const factor = factors.find(({ name }) => name === term[0].name);
  if (!estimates || !factor) return effect;
  const differences = differencesOf(factor.levels, {
    means: estimates.means.map((mean) => mean / data.scale),
    errorOf: (a, b) => estimates.errorOf(a, b) / data.scale,
    df: estimates.df,
  });
  return { ...effect, levels: levelsOf(factor, estimates.means, data), differences };
}

/** Null if too many values are missing, or if the design leaves the response no error. */
export function testResponse(
  name: string,
  values: Float64Array,
  design: Design,
): ExperimentResponse | null {
  const layout = layoutOf(design, values);
  if (!layout) return null;
  const { rows } = layout;
  const factors = layout.factors.map((factor) => onRows(factor, rows));
  const subject = layout.subject && onRows(layout.subject, rows);
  const data = centred(Float64Array.from(rows, (row) => values[row]));
  const anova = anovaFor(factors, data.values, subject);
  if (!anova) return null;
  const floor = MIN_ERROR_SHARE * dot(data.values, data.values);
  const effects = anova.tests
    .filter(({ errorSquares }) => errorSquares > floor)
    .sort((a, b) => a.term.length - b.term.length)
    .map((test) => effectOf(test, anova.totalSquares, factors, data));
  if (!effects.some(({ levels }) => levels)) return null;
  return { name, rows: rows.length, subjects: subject?.levels.length, effects };
}
