// The recursions of additive exponential smoothing, in their error-correction form:
//
//   error = y − (level + φ slope + effect)
//   level ← level + φ slope + α error;  slope ← φ slope + β error;  effect ← effect + γ error
//
// They are linear, so each error is a known combination of the unknown first level and slope.
// Two more runs, on a series of zeros, give those combinations, and least squares then gives the
// best first states at once. That leaves at most four numbers to search for.
import type { Season } from './decompose.js';

export interface Rates {
  alpha: number;
  beta: number;
  gamma: number;
  /** 0 without a trend, and 1 for one that is not damped. */
  phi: number;
}

/** The states after the last step. */
export interface States {
  level: number;
  slope: number;
  effects: Float64Array;
}

/** Runs the recursions from `states`, which it moves on, and leaves each error in `errors`. */
function run(values: Float64Array, rates: Rates, states: States, errors: Float64Array): void {
  const { alpha, beta, gamma, phi } = rates;
  const { effects } = states;
  let { level, slope } = states;
  for (let t = 0, phase = 0; t < values.length; t++) {
    slope *= phi;
    level += slope;
    const value = values[t];
    const error = value === value ? value - effects[phase] - level : 0;
    errors[t] = error;
    level += alpha * error;
    slope += beta * error;
    effects[phase] += gamma * error;
    if (++phase === effects.length) phase = 0;
  }
  states.level = level;
  states.slope = slope;
}

/** Responses fade, and arithmetic on denormal numbers is slow: this keeps them from reaching 0. */
const NEARLY_ZERO = 1e-100;

export class Smoother {
  /** From the values, from a first level of 1, and from a first slope of 1. */
  private readonly states: States[];
  private readonly errors: Float64Array[];
  private readonly zeros: Float64Array;
  /** The best first level, less the first value, and the best first slope. */
  private start = [0, 0];
  /** The inverse of the matrix of products of the two responses: its 00, 01 and 11 entries. */
  private inverse = [0, 0, 0];

  constructor(
    readonly values: Float64Array,
    readonly season: Season,
  ) {
    this.zeros = values.map((value, t) => value * 0 + NEARLY_ZERO * (1 + (t % 3)));
    this.errors = [0, 1, 2].map(() => new Float64Array(values.length));
    this.states = [0, 1, 2].map(() => ({
      level: 0.5,
      slope: 0.5,
      effects: season.effects.slice(),
    }));
  }

  /** The least sum of squared one-step errors that these rates allow. */
  smooth(rates: Rates): number {
    const { values, zeros, season } = this;
    this.runFrom(0, values, rates, values[0] - season.effects[0], 0);
    this.runFrom(1, zeros, rates, 1, 0);
    if (rates.phi > 0) this.runFrom(2, zeros, rates, 0, 1);
    else this.errors[2].fill(0);
    return this.bestStart();
  }

  /** The forecast `steps` ahead after `smooth`, and the variance that the first states add. */
  ahead(steps: number, dampedSteps: number): [mean: number, variance: number] {
    const phase = (this.values.length + steps - 1) % this.season.effects.length;
    const [mean, a, b] = this.states.map(
      ({ level, slope, effects }) => level + dampedSteps * slope + effects[phase],
    );
    const [aa, ab, bb] = this.inverse;
    return [mean + this.start[0] * a + this.start[1] * b, aa * a * a + 2 * ab * a * b + bb * b * b];
  }

  private runFrom(
    i: number,
    values: Float64Array,
    rates: Rates,
    level: number,
    slope: number,
  ): void {
    const states = this.states[i];
    states.level = level;
    states.slope = slope;
    if (i === 0) states.effects.set(this.season.effects);
    else states.effects.fill(0);
    run(values, rates, states, this.errors[i]);
  }

  private bestStart(): number {
    const [errors, first, second] = this.errors;
    let ee = 0;
    let ea = 0;
    let eb = 0;
    let aa = 0;
    let ab = 0;
    let bb = 0;
    for (let t = 0; t < errors.length; t++) {
      const e = errors[t];
      const a = first[t];
      const b = second[t];
      ee += e * e;
      ea += e * a;
      eb += e * b;
      aa += a * a;
      ab += a * b;
      bb += b * b;
    }
    const determinant = aa * bb - ab * ab;
    const inverse =
      determinant > 1e-12 * aa * bb
        ? [bb / determinant, -ab / determinant, aa / determinant]
        : [1 / aa, 0, 0];
    this.inverse = inverse;
    this.start = [-inverse[0] * ea - inverse[1] * eb, -inverse[1] * ea - inverse[2] * eb];
    return ee + this.start[0] * ea + this.start[1] * eb;
  }
}
