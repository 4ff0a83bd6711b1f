// The logarithm of the standard normal distribution function, to about 1e-15 everywhere.
// jstat's is 0 from nine deviations out, and Anderson–Darling needs two of these for each value,
// so the middle is a table of Taylor polynomials and the far tails a continued fraction.
import { NORMAL_TABLE } from '../../src/core/kernels/contract';
import { get, set } from './doubles';
import { exp, log, log1p } from './math';

const LOG_ROOT_TWO_PI = 0.9189385332046727;

/**
 * The table covers ±8 sd, beyond which the continued fraction is short. Its spacing and number of
 * terms together give the precision above.
 */
const REACH = 8.0;
const NODES_PER_UNIT = 16.0;
const TERMS = 8;

/** The Taylor terms of the derivative, at the node whose terms are being made. */
const DERIVATIVE = memory.data(8 * TERMS);
let hasTable = false;

/** The upper tail beyond `z ≥ 0` divided by the density at `z`. */
function millsRatio(z: f64): f64 {
  if (z < 2) {
    let sum = 0.0;
    for (let term = z, k = 3.0; sum + term !== sum; term *= (z * z) / k, k += 2) sum += term;
    return 0.5 * exp(0.5 * z * z + LOG_ROOT_TWO_PI) - sum;
  }
  let fraction = z;
  for (let k = ceil(12 + 400 / (z * z)); k > 0; k--) fraction = z + k / fraction;
  return 1 / fraction;
}

function directLogCdf(z: f64): f64 {
  const logTail = log(millsRatio(abs(z))) - 0.5 * z * z - LOG_ROOT_TWO_PI;
  return z <= 0 ? logTail : log1p(-exp(logTail));
}

/** The derivative of ln Φ at a `z` at which that is `logCdf`. */
export function logCdfSlope(z: f64, logCdf: f64): f64 {
  return exp(-0.5 * z * z - LOG_ROOT_TWO_PI - logCdf);
}

/** The derivative r of the log obeys r' = −r (z + r), which gives each term from those before. */
function makeTable(): void {
  const r = DERIVATIVE;
  for (let at = 0, z = -REACH; z <= REACH; at += TERMS, z += 1 / NODES_PER_UNIT) {
    set(NORMAL_TABLE, at, directLogCdf(z));
    set(r, 0, logCdfSlope(z, get(NORMAL_TABLE, at)));
    for (let k = 0; k < TERMS - 1; k++) {
      set(NORMAL_TABLE, at + k + 1, get(r, k) / (k + 1));
      let product = z * get(r, k) + (k > 0 ? get(r, k - 1) : 0);
      for (let j = 0; j <= k; j++) product += get(r, j) * get(r, k - j);
      set(r, k + 1, -product / (k + 1));
    }
  }
  hasTable = true;
}

export function logNormalCdf(z: f64): f64 {
  if (!(z > -REACH && z < REACH)) return directLogCdf(z);
  if (!hasTable) makeTable();
  const node = i32((z + REACH) * NODES_PER_UNIT + 0.5);
  const d = z - (node / NODES_PER_UNIT - REACH);
  const terms = NORMAL_TABLE + 8 * TERMS * node;
  const high = get(terms, 4) + d * (get(terms, 5) + d * (get(terms, 6) + d * get(terms, 7)));
  return get(terms, 0) + d * (get(terms, 1) + d * (get(terms, 2) + d * (get(terms, 3) + d * high)));
}
