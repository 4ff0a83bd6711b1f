// The analysis of variance of independent rows, with type II sums of squares.
import { meanOf } from '../arrays/reductions.js';
import { chooseModel } from './choose-model.js';
import type { Factor } from './factor.js';
import { widthOf, type LinearModel, type Term } from './linear-model.js';

/** The means of a factor's levels, and how well their differences are known. */
export interface LevelEstimates {
  means: number[];
  /** The standard error of the difference between two levels. */
  errorOf(a: number, b: number): number;
  df: number;
}

export interface TermTest {
  term: Term;
  squares: number;
  df: number;
  errorSquares: number;
  errorDf: number;
  /** The Greenhouse–Geisser correction, where one applies. */
  epsilon?: number;
  /** Of a single factor that is no block. */
  estimates?: LevelEstimates;
}

export interface Anova {
  tests: TermTest[];
  totalSquares: number;
}

/** From the model that the factor's type II test uses, so that the differences agree with the test. */
function estimatesOf(
  model: LinearModel,
  { term, errorSquares, errorDf }: TermTest,
  values: Float64Array,
): LevelEstimates {
  const fit = model.fit(values, [...model.termsBeside(term), term]);
  const first = fit.coefficients.length - widthOf(term);
  const effects = [0, ...fit.coefficients.slice(first)];
  const base = meanOf(values.map((value, row) => value - effects[term[0].codes[row]]));
  const errorOf = (a: number, b: number): number => {
    const weights = fit.coefficients.map((_, at) =>
      at < first ? 0 : Number(at - first + 1 === a) - Number(at - first + 1 === b),
    );
    return Math.sqrt((fit.varianceOf(weights) * errorSquares) / errorDf);
  };
  return { means: effects.map((effect) => base + effect), errorOf, df: errorDf };
}

/** The values must be centred, or their squares cancel. Null if the design allows no test. */
export function anovaOf(factors: Factor[], values: Float64Array): Anova | null {
  const model = chooseModel(factors, values.length);
  if (!model) return null;
  const { residualSquares: errorSquares, rank } = model.fit(values);
  const tests = model.terms.map((term): TermTest => {
    const error = { errorSquares, errorDf: values.length - rank };
    const test = { term, ...model.squaresOf(term, values), ...error };
    const isTreatment = term.length === 1 && !term[0].isBlock;
    return isTreatment ? { ...test, estimates: estimatesOf(model, test, values) } : test;
  });
  return {
    tests: tests.filter(({ df }) => df > 0),
    totalSquares: model.fit(values, []).residualSquares,
  };
}
