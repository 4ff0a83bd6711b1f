// How evenly rows are spread over the levels of factors.
import { sumOf } from '../../stats/arrays/reductions.js';
import { cellCountOf, rowsByCell, type Factor } from '../../stats/experiments/factor.js';
import { jStat } from '../../stats/numeric/jstat.js';

/** A control group is often twice the size of the others, and loses fewer members. */
const MIN_SIZE_RATIO = 0.4;
/** Rows that fell into equally likely cells at random would be as even this seldom. */
const EVEN_BY_CHANCE = 0.05;
/** Lets a large design lose a few of its combinations. */
const MIN_FILLED_SHARE = 0.9;
/** Cohen's w. At 0.3 an association is called medium, which lost rows alone do not cause. */
const MAX_ASSOCIATION = 0.3;

function sizesOf(factors: Factor[]): number[] {
  return rowsByCell(factors).map((rows) => rows.length);
}

export function largestCellOf(factors: Factor[]): number {
  return Math.max(...sizesOf(factors));
}

/** Whether no level is much rarer than another. */
export function isAboutEven(factor: Factor): boolean {
  const sizes = sizesOf([factor]);
  return Math.min(...sizes) >= MIN_SIZE_RATIO * Math.max(...sizes);
}

/** Whether the cells are too equal for chance, by the lower tail of χ²: someone has made them so. */
export function isEvenByDesign(factors: Factor[]): boolean {
  const [cells, rows] = [cellCountOf(factors), factors[0].codes.length];
  const chiSquare = (cells / rows) * sumOf(sizesOf(factors).map((size) => size * size)) - rows;
  return chiSquare <= 0 || jStat.lowRegGamma((cells - 1) / 2, chiSquare / 2) < EVEN_BY_CHANCE;
}

/** Whether each level of one meets each level of the other, in about the same proportions. */
export function areCrossed(a: Factor, b: Factor): boolean {
  const cells = rowsByCell([a, b]);
  if (cells.length < MIN_FILLED_SHARE * cellCountOf([a, b])) return false;
  const [ofA, ofB] = [a, b].map(({ levels }) => levels.map(() => 0));
  for (const code of a.codes) ofA[code]++;
  for (const code of b.codes) ofB[code]++;
  const marginsOf = (row: number): number => ofA[a.codes[row]] * ofB[b.codes[row]];
  const phiSquare = sumOf(cells.map((rows) => rows.length ** 2 / marginsOf(rows[0]))) - 1;
  return phiSquare <= MAX_ASSOCIATION ** 2 * (Math.min(a.levels.length, b.levels.length) - 1);
}
