// Least-squares polynomials for any stretch of a series. The series and its running sums lie in the
// kernels' memory, so a `Stretches` lasts only until another kernel runs. What `fit` returns stays.
import * as contract from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { meanOf } from '../arrays/reductions.js';

export interface Cut {
  at: number;
  gain: number;
}

/** The sums of the squares of residuals, and of the steps from one to the next. */
export interface Residuals {
  squares: number;
  steps: number;
}

export class Stretches {
  readonly length: number;
  private readonly kernels = loadKernels();
  private readonly offset: number;
  private readonly middle: number;
  private readonly halfSpan: number;

  constructor(x: Float64Array, y: Float64Array) {
    const { kernels } = this;
    this.length = y.length;
    this.offset = meanOf(y);
    this.halfSpan = (x[x.length - 1] - x[0]) / 2 || 1;
    this.middle = x[0] + this.halfSpan;
    const yAt = kernels.put(x);
    const sums = kernels.put(y, yAt);
    kernels.reserve(sums + 8 * contract.STRETCH_SUMS * (y.length + 1));
    kernels.startSums(new Array<number>(contract.FIT_VARIANCE + 1).fill(0));
    kernels.call.setSeries(
      contract.FREE,
      yAt,
      sums,
      y.length,
      this.middle,
      this.halfSpan,
      this.offset,
    );
  }

  /** Of the fit that `cost` chose last. */
  get degree(): number {
    return this.kernels.sum(contract.FIT_DEGREE);
  }

  /** The residual sum of squares of that fit. */
  get squares(): number {
    return this.kernels.sum(contract.FIT_SQUARES);
  }

  /** The least of the residual squares plus `price` per degree, among level, line and parabola. */
  cost(start: number, end: number, price: number): number {
    return this.kernels.call.fitStretch(start, end, price);
  }

  /** Among the cuts that leave `margin` values on either side. */
  bestCut(start: number, end: number, price: number, margin: number): Cut {
    const at = this.kernels.call.findCut(start, end, price, margin);
    return { at, gain: this.kernels.sum(0) };
  }

  /** The polynomial that `cost` chooses, as a function of the position. Its residuals are added to `sums`. */
  fit(start: number, end: number, price: number, sums: Residuals): (x: number) => number {
    const { kernels, offset, middle, halfSpan } = this;
    this.cost(start, end, price);
    kernels.call.addResiduals(start, end, sums.squares, sums.steps);
    sums.squares = kernels.sum(0);
    sums.steps = kernels.sum(1);
    const centre = kernels.sum(contract.FIT_CENTRE);
    const mean = kernels.sum(contract.FIT_MEAN);
    const slope = kernels.sum(contract.FIT_SLOPE);
    const bend = kernels.sum(contract.FIT_BEND);
    const skew = kernels.sum(contract.FIT_SKEW);
    const variance = kernels.sum(contract.FIT_VARIANCE);
    return (x) => {
      const t = (x - middle) / halfSpan - centre;
      return offset + mean + slope * t + bend * (t * t - skew * t - variance);
    };
  }
}
