// The analysis of variance of repeated measures. Each subject is reduced to one mean for each
// combination of the within-subject factors. Between-subject factors are tested on the subjects' means.
// A within-subject term is tested on each subject's orthonormal contrasts for that term, so its error is
// how much the subjects differ in it. That is R's `aov` with `Error(subject / (a * b))`.
import { pairsOf } from '../../core/lists/pairs.js';
import { dot, meanOf, sumOf } from '../arrays/reductions.js';
import { anovaOf, type Anova, type LevelEstimates, type TermTest } from './anova.js';
import { chooseModel } from './choose-model.js';
import { cellCountOf, cellOf, onRows, rowsByCell, type Factor } from './factor.js';
import type { LinearModel, Term } from './linear-model.js';

export interface RepeatedDesign {
  subject: Factor;
  between: Factor[];
  within: Factor[];
}

/** For each subject, its mean in each cell of the within-subject factors. */
type CellMeans = Float64Array[];

function cellMeansOf({ subject, within }: RepeatedDesign, values: Float64Array): CellMeans {
  const means = subject.levels.map(() => new Float64Array(cellCountOf(within)));
  for (const rows of rowsByCell([subject, ...within])) {
    const mean = sumOf(rows.map((row) => values[row])) / rows.length;
    means[subject.codes[rows[0]]][cellOf(within, rows[0])] = mean;
  }
  return means;
}

/** Helmert's contrasts, each of length 1. */
function contrastsOf({ levels }: Factor): number[][] {
  return levels.slice(1).map((_, i) => {
    const length = Math.sqrt((i + 1) * (i + 2));
    return levels.map((__, at) => (at <= i ? 1 : at === i + 1 ? -at : 0) / length);
  });
}

/** For each choice of one list of weights from each factor, every subject's weighted sum of its cells. */
function scoresOf(means: CellMeans, weightsByFactor: number[][][]): Float64Array[] {
  const products = weightsByFactor.reduce(
    (earlier, lists) =>
      earlier.flatMap((a) => lists.map((b) => a.flatMap((x) => b.map((y) => x * y)))),
    [[1]],
  );
  return products
    .map((weights) => Float64Array.from(weights))
    .map((weights) => Float64Array.from(means, (cells) => dot(cells, weights)));
}

/** Greenhouse and Geisser's ε: 1 if the contrasts are uncorrelated and vary equally, and else less. */
function epsilonOf(residuals: Float64Array[]): number {
  const trace = sumOf(residuals.map((a) => dot(a, a)));
  const squares = sumOf(residuals.flatMap((a) => residuals.map((b) => dot(a, b) ** 2)));
  return trace ** 2 / (residuals.length * squares);
}

class WithinSubjects {
  private readonly df: number;

  constructor(
    private readonly means: CellMeans,
    private readonly within: Factor[],
    /** Of the between-subject treatments, with a row for each subject. */
    private readonly model: LinearModel,
  ) {
    this.df = means.length - model.fit(new Float64Array(means.length)).rank;
  }

  /** The term itself and, for a single factor, its interaction with each between-subject treatment. */
  testsOf(term: Term): TermTest[] {
    const { means, model } = this;
    const scores = scoresOf(
      means,
      this.within.map((factor) =>
        term.includes(factor)
          ? contrastsOf(factor)
          : [factor.levels.map(() => 1 / Math.sqrt(factor.levels.length))],
      ),
    );
    const residuals = scores.map((score) => model.residuals(score));
    const error = {
      errorSquares: sumOf(residuals.map((rest) => dot(rest, rest))),
      errorDf: scores.length * this.df,
      ...(scores.length > 1 && { epsilon: epsilonOf(residuals) }),
    };
    const squares = sumOf(scores.map((score) => means.length * meanOf(score) ** 2));
    const own = { term, squares, df: scores.length, ...error };
    if (term.length > 1) return [own];
    const interactions = model.terms
      .filter((other) => other.length === 1)
      .map((other): TermTest => {
        const parts = scores.map((score) => model.squaresOf(other, score));
        return {
          term: [...other, ...term],
          squares: sumOf(parts.map((part) => part.squares)),
          df: sumOf(parts.map((part) => part.df)),
          ...error,
        };
      });
    return [{ ...own, estimates: this.estimatesOf(term[0]) }, ...interactions];
  }

  /** Each pair of levels has its own error, from the subjects' differences, so sphericity is not needed. */
  private estimatesOf(factor: Factor): LevelEstimates {
    const { means, df } = this;
    const byLevel = scoresOf(
      means,
      this.within.map((other) =>
        other === factor
          ? other.levels.map((_, i) => other.levels.map((__, j) => Number(i === j)))
          : [other.levels.map(() => 1 / other.levels.length)],
      ),
    );
    const residuals = byLevel.map((level) => this.model.residuals(level));
    const errorOf = (a: number, b: number): number => {
      const differences = residuals[a].map((rest, at) => rest - residuals[b][at]);
      return Math.sqrt(dot(differences, differences) / df / means.length);
    };
    return { means: byLevel.map(meanOf), errorOf, df };
  }
}

/** Every subject must have every cell, and the values must be centred. Null if the design allows no test. */
export function repeatedAnovaOf(design: RepeatedDesign, values: Float64Array): Anova | null {
  const { subject, within } = design;
  const means = cellMeansOf(design, values);
  const firstRows = subject.levels.map((_, code) => subject.codes.indexOf(code));
  const between = design.between.map((factor) => onRows(factor, firstRows));
  const ofSubjects = anovaOf(between, Float64Array.from(means, meanOf));
  const treatments = between.filter(({ isBlock }) => !isBlock);
  const model = chooseModel(treatments, means.length);
  if (!ofSubjects || !model) return null;

  // A subject's mean stands for all of its cells.
  const cells = cellCountOf(within);
  const betweenTests = ofSubjects.tests.map((test) => ({
    ...test,
    squares: cells * test.squares,
    errorSquares: cells * test.errorSquares,
  }));
  const withinSubjects = new WithinSubjects(means, within, model);
  const terms = [...within.map((factor) => [factor]), ...pairsOf(within)];
  const grandMean = sumOf(means.map(meanOf)) / means.length;
  const deviations = means.map((own) => own.map((mean) => mean - grandMean));
  return {
    tests: [...betweenTests, ...terms.flatMap((term) => withinSubjects.testsOf(term))],
    totalSquares: sumOf(deviations.map((own) => dot(own, own))),
  };
}
