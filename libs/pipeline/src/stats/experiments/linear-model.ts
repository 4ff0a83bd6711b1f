// Least squares on factors. Each factor has an indicator column for every level but its first.
import { dot } from '../arrays/reductions.js';
import { productsOf, regress, type Regression } from '../numeric/least-squares.js';
import type { Factor } from './factor.js';

/** One factor, or the interaction of several. */
export type Term = Factor[];

/** The coefficient of the constant comes first, then those of each term's columns in turn. */
export interface Fit extends Regression {
  /** How many columns are independent. */
  rank: number;
  /** The variance of a weighted sum of the coefficients, if that of the errors is 1. */
  varianceOf(weights: number[]): number;
}

export function widthOf(term: Term): number {
  return term.reduce((width, { levels }) => width * (levels.length - 1), 1);
}

function columnsOf(term: Term, rows: number): Float64Array[] {
  const columns = Array.from({ length: widthOf(term) }, () => new Float64Array(rows));
  for (let row = 0; row < rows; row++) {
    if (term.some(({ codes }) => codes[row] === 0)) continue;
    const at = term.reduce(
      (sum, { levels, codes }) => sum * (levels.length - 1) + codes[row] - 1,
      0,
    );
    columns[at][row] = 1;
  }
  return columns;
}

/** Forward substitution in the triangle that `regress` leaves, where a dependent column's pivot is infinite. */
function varianceFrom(triangle: Float64Array, weights: number[]): number {
  const size = Math.sqrt(triangle.length);
  const rest = [...weights];
  let variance = 0;
  for (let i = 0; i < rest.length; i++) {
    const share = rest[i] / triangle[i * size + i];
    variance += rest[i] * share;
    for (let j = i + 1; j < rest.length; j++) rest[j] -= share * triangle[i * size + j];
  }
  return variance;
}

/** Fits any choice of its terms. The products of their columns, the costly part, are computed once. */
export class LinearModel {
  private readonly columns: Float64Array[];
  private readonly places = new Map<Term, number[]>();
  private readonly products: Float64Array;

  constructor(
    readonly terms: Term[],
    rows: number,
  ) {
    this.columns = columnsOf([], rows);
    for (const term of terms) {
      this.places.set(
        term,
        columnsOf(term, rows).map((column) => this.columns.push(column) - 1),
      );
    }
    this.products = productsOf(this.columns);
  }

  fit(values: Float64Array, terms = this.terms): Fit {
    const places = [0, ...terms.flatMap((term) => this.places.get(term) ?? [])];
    const size = places.length + 1;
    const triangle = new Float64Array(size * size);
    places.forEach((a, i) => {
      for (let j = i; j < places.length; j++) {
        const [row, column] = [Math.min(a, places[j]), Math.max(a, places[j])];
        triangle[i * size + j] = this.products[row * this.columns.length + column];
      }
      triangle[i * size + size - 1] = dot(this.columns[a], values);
    });
    triangle[size * size - 1] = dot(values, values);
    return {
      ...regress(triangle),
      rank: places.filter((_, i) => Number.isFinite(triangle[i * size + i])).length,
      varianceOf: (weights) => varianceFrom(triangle, weights),
    };
  }

  residuals(values: Float64Array): Float64Array {
    const { coefficients } = this.fit(values);
    return values.map((value, row) =>
      coefficients.reduce((rest, weight, at) => rest - weight * this.columns[at][row], value),
    );
  }

  /** The terms that a type II test of `term` allows for: all that do not contain it. */
  termsBeside(term: Term): Term[] {
    return this.terms.filter((other) => !term.every((factor) => other.includes(factor)));
  }

  /** The type II sum of squares of one of the terms. */
  squaresOf(term: Term, values: Float64Array): { squares: number; df: number } {
    const others = this.termsBeside(term);
    const [without, withTerm] = [this.fit(values, others), this.fit(values, [...others, term])];
    return {
      squares: Math.max(0, without.residualSquares - withTerm.residualSquares),
      df: withTerm.rank - without.rank,
    };
  }
}
