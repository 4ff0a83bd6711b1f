// jstat, which has no types. It is required, not imported: to import it, Node would first scan
// all of its source for exports, which takes several times as long as running it.
import { createRequire } from 'node:module';

interface JStat {
  gammaln(x: number): number;
  /** The regularised lower incomplete gamma function. */
  lowRegGamma(shape: number, x: number): number;
  /** The regularised incomplete beta function. */
  ibeta(x: number, a: number, b: number): number;
  normal: { inv(p: number, mean: number, sd: number): number };
  studentt: { inv(p: number, df: number): number };
  /** The studentized range of `means` means. */
  tukey: {
    cdf(q: number, means: number, df: number): number;
    inv(p: number, means: number, df: number): number;
  };
}

export const jStat = createRequire(import.meta.url)('jstat') as JStat;

/** The chance that an F variable exceeds `f`. */
export function upperTailOfF(f: number, df1: number, df2: number): number {
  return f > 0 ? jStat.ibeta(df2 / (df2 + df1 * f), df2 / 2, df1 / 2) : 1;
}
