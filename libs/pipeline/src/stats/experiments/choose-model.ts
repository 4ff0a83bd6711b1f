// Which terms a design has room for.
import { pairsOf } from '../../core/lists/pairs.js';
import { sumOf } from '../arrays/reductions.js';
import { cellCountOf, rowsByCell, type Factor } from './factor.js';
import { LinearModel, widthOf, type Term } from './linear-model.js';

/** The work grows with the square of the columns. This many take about 0.1 s on 5,000 rows. */
const MAX_COLUMNS = 200;
/** With fewer degrees of freedom left for the error, interactions would cost the tests most of their power. */
const MIN_ERROR_DF_WITH_INTERACTIONS = 4;
/** The studentized range is computed for two degrees of freedom or more. */
const MIN_ERROR_DF = 2;

/** Null if too little is left for the error, or if a treatment cannot be told from the other terms. */
function modelOf(terms: Term[], rows: number, minErrorDf: number): LinearModel | null {
  if (sumOf(terms.map(widthOf)) > MAX_COLUMNS) return null;
  const model = new LinearModel(terms, rows);
  const zeros = new Float64Array(rows);
  if (rows - model.fit(zeros).rank < minErrorDf) return null;
  const treatments = terms.filter((term) => term.length === 1 && !term[0].isBlock);
  return treatments.every((term) => model.squaresOf(term, zeros).df === widthOf(term))
    ? model
    : null;
}

/** Each factor, with the two-way interactions of the treatments if there is room for them all. */
export function chooseModel(factors: Factor[], rows: number): LinearModel | null {
  const single = factors.map((factor) => [factor]);
  const interactions = pairsOf(factors.filter(({ isBlock }) => !isBlock)).filter(
    (pair) => rowsByCell(pair).length === cellCountOf(pair),
  );
  return (
    modelOf([...single, ...interactions], rows, MIN_ERROR_DF_WITH_INTERACTIONS) ??
    modelOf(single, rows, MIN_ERROR_DF)
  );
}
