// Densities and distribution functions of the fitted families.
import { LOG_ROOT_TWO_PI, logNormalCdf } from '../numeric/normal-tail.js';
import type { Distribution } from '../../core/profile/models.js';
import { jStat } from '../numeric/jstat.js';

type Curve = (x: number) => number;

type ParametersOf = { [Each in Distribution as Each['family']]: Each['parameters'] };

interface Curves {
  logDensity: Curve;
  cdf: Curve;
}

/** From here on jstat's series takes too long, and Wilson and Hilferty are right to 1e-6. */
const HUGE_SHAPE = 1e4;

export function normalQuantile(probability: number): number {
  return jStat.normal.inv(probability, 0, 1);
}

function normal({ mean, sd }: ParametersOf['normal']): Curves {
  const constant = -Math.log(sd) - LOG_ROOT_TWO_PI;
  return {
    logDensity: (x) => constant - 0.5 * ((x - mean) / sd) ** 2,
    cdf: (x) => Math.exp(logNormalCdf((x - mean) / sd)),
  };
}

function positiveOnly({ logDensity, cdf }: Curves): Curves {
  return {
    logDensity: (x) => (x > 0 ? logDensity(x) : -Infinity),
    cdf: (x) => (x > 0 ? cdf(x) : 0),
  };
}

function lognormal({ meanlog, sdlog }: ParametersOf['lognormal']): Curves {
  const { logDensity, cdf } = normal({ mean: meanlog, sd: sdlog });
  return positiveOnly({
    logDensity: (x) => logDensity(Math.log(x)) - Math.log(x),
    cdf: (x) => cdf(Math.log(x)),
  });
}

function exponential({ rate }: ParametersOf['exponential']): Curves {
  const logRate = Math.log(rate);
  return {
    logDensity: (x) => (x >= 0 ? logRate - rate * x : -Infinity),
    cdf: (x) => (x > 0 ? -Math.expm1(-rate * x) : 0),
  };
}

/** k ln k − k − ln Γ(k), by Stirling's series where its terms would cancel. */
export function gammaConstant(shape: number): number {
  if (shape < 100) return shape * Math.log(shape) - shape - jStat.gammaln(shape);
  return 0.5 * Math.log(shape) - LOG_ROOT_TWO_PI - 1 / (12 * shape) + 1 / (360 * shape ** 3);
}

function gamma({ shape, scale }: ParametersOf['gamma']): Curves {
  const mean = shape * scale;
  const constant = gammaConstant(shape);
  const cubeRoot = normal({ mean: 1 - 1 / (9 * shape), sd: Math.sqrt(1 / (9 * shape)) });
  return positiveOnly({
    logDensity: (x) => constant + shape * (Math.log(x / mean) - (x / mean - 1)) - Math.log(x),
    cdf: (x) =>
      shape < HUGE_SHAPE ? jStat.lowRegGamma(shape, x / scale) : cubeRoot.cdf(Math.cbrt(x / mean)),
  });
}

function weibull({ shape, scale }: ParametersOf['weibull']): Curves {
  const logPower: Curve = (x) => shape * (Math.log(x) - Math.log(scale));
  return positiveOnly({
    logDensity: (x) => Math.log(shape) - Math.log(x) + logPower(x) - Math.exp(logPower(x)),
    cdf: (x) => -Math.expm1(-Math.exp(logPower(x))),
  });
}

function uniform({ min, max }: ParametersOf['uniform']): Curves {
  const height = -Math.log(max - min);
  return {
    logDensity: (x) => (x >= min && x <= max ? height : -Infinity),
    cdf: (x) => Math.max(0, Math.min(1, (x - min) / (max - min))),
  };
}

/** The log of the standard t density at 0. */
export function studentConstant(df: number): number {
  return jStat.gammaln((df + 1) / 2) - jStat.gammaln(df / 2) - 0.5 * Math.log(df * Math.PI);
}

function studentT({ location, scale, df }: ParametersOf['studentT']): Curves {
  const constant = studentConstant(df) - Math.log(scale);
  return {
    logDensity: (x) => constant - ((df + 1) / 2) * Math.log1p(((x - location) / scale) ** 2 / df),
    cdf: (x) => {
      const tail = jStat.ibeta(df / (df + ((x - location) / scale) ** 2), df / 2, 0.5) / 2;
      return x < location ? tail : 1 - tail;
    },
  };
}

function mixture({ weights, means, sds }: ParametersOf['mixture']): Curves {
  const parts = means.map((mean, i) => normal({ mean, sd: sds[i] }));
  return {
    logDensity: (x) =>
      Math.log(parts.reduce((sum, part, i) => sum + weights[i] * Math.exp(part.logDensity(x)), 0)),
    cdf: (x) => parts.reduce((sum, part, i) => sum + weights[i] * part.cdf(x), 0),
  };
}

const FAMILIES = { normal, lognormal, exponential, gamma, weibull, uniform, studentT, mixture };

function curvesOf({ family, parameters }: Distribution): Curves {
  // The compiler does not follow that the parameters are those of the family.
  return FAMILIES[family](parameters as never);
}

export function densityOf(distribution: Distribution): Curve {
  const { logDensity } = curvesOf(distribution);
  return (x) => Math.exp(logDensity(x));
}

export function cdfOf(distribution: Distribution): Curve {
  return curvesOf(distribution).cdf;
}
