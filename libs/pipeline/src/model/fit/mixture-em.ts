// Expectation–maximisation for two or three normals, on scores with a standard deviation of 1.
// It runs on groups of neighbouring values. Each group keeps its own variance, so the result is a
// lower bound of the likelihood, which is exact when every group is a single value.
import { LOG_ROOT_TWO_PI } from '../../analyze/normal-tail.js';

const LEAST_WEIGHT = 0.01;
const LEAST_SD = 0.001;
/** A component on fewer values, or on one repeated value, is an accident and no cluster. */
const LEAST_MEMBERS = 4.5;
const COLLAPSED_VARIANCE = 1e-14;

export interface Group {
  count: number;
  mean: number;
  variance: number;
}

export interface Component {
  weight: number;
  mean: number;
  sd: number;
}

export interface Mixture {
  components: Component[];
  logLikelihood: number;
}

export function groupOf(scores: Float64Array, start: number, end: number): Group {
  const count = end - start;
  let sum = 0;
  let squares = 0;
  for (let i = start; i < end; i++) {
    const deviation = scores[i] - scores[start];
    sum += deviation;
    squares += deviation * deviation;
  }
  const shift = sum / count;
  return { count, mean: scores[start] + shift, variance: squares / count - shift * shift };
}

/** About `wanted` groups of ascending scores, of which none is crowded and none is wide. */
export function groupsOf(scores: Float64Array, wanted: number): Group[] {
  const crowd = Math.ceil(scores.length / wanted);
  const width = 8 / wanted;
  const groups = [];
  for (let start = 0, end = 1; start < scores.length; start = end++) {
    const limit = Math.min(scores.length, start + crowd);
    while (end < limit && scores[end] - scores[start] < width) end++;
    while (end < scores.length && scores[end] === scores[start]) end++;
    groups.push(groupOf(scores, start, end));
  }
  return groups;
}

const heights = new Float64Array(3);
const shares = new Float64Array(3);
const members = new Float64Array(3);
const sums = new Float64Array(3);
const squares = new Float64Array(3);

/** Shares the groups out among the components, and returns the log-likelihood. */
function expect(groups: Group[], components: Component[]): number {
  const size = components.length;
  for (let k = 0; k < size; k++) {
    heights[k] = Math.log(components[k].weight / components[k].sd) - LOG_ROOT_TWO_PI;
    members[k] = sums[k] = squares[k] = 0;
  }
  let logLikelihood = 0;
  for (let i = 0; i < groups.length; i++) {
    const { count, mean, variance } = groups[i];
    let top = -Infinity;
    for (let k = 0; k < size; k++) {
      const { mean: centre, sd } = components[k];
      shares[k] = heights[k] - ((mean - centre) * (mean - centre) + variance) / (2 * sd * sd);
      if (shares[k] > top) top = shares[k];
    }
    let total = 0;
    for (let k = 0; k < size; k++) {
      total += shares[k] = shares[k] === top ? 1 : Math.exp(shares[k] - top);
    }
    logLikelihood += count * (top + Math.log(total));
    for (let k = 0; k < size; k++) {
      const share = (count * shares[k]) / total;
      const deviation = mean - components[k].mean;
      members[k] += share;
      sums[k] += share * deviation;
      squares[k] += share * (deviation * deviation + variance);
    }
  }
  return logLikelihood;
}

/** The best components within the bounds for the last shares, or null if one has collapsed. */
function maximize(components: Component[]): Component[] | null {
  let total = 0;
  for (let k = 0; k < components.length; k++) total += members[k];
  const next = [];
  let sumOfWeights = 0;
  let heaviest = 0;
  for (let k = 0; k < components.length; k++) {
    const shift = sums[k] / members[k];
    const variance = squares[k] / members[k] - shift * shift;
    if (!(members[k] >= LEAST_MEMBERS && variance > COLLAPSED_VARIANCE)) return null;
    const weight = Math.max(LEAST_WEIGHT, members[k] / total);
    const sd = Math.max(LEAST_SD, Math.sqrt(variance));
    next.push({ weight, mean: components[k].mean + shift, sd });
    sumOfWeights += weight;
    if (members[k] > members[heaviest]) heaviest = k;
  }
  next[heaviest].weight -= sumOfWeights - 1;
  return next;
}

/** Carries on along the path of two steps, as Varadhan and Roland's SQUAREM does. */
function leap(start: Component[], once: Component[], twice: Component[]): Component[] | null {
  const fields = ['weight', 'mean', 'sd'] as const;
  let speed = 0;
  let bend = 0;
  for (let k = 0; k < start.length; k++) {
    for (const field of fields) {
      speed += (once[k][field] - start[k][field]) ** 2;
      bend += (twice[k][field] - 2 * once[k][field] + start[k][field]) ** 2;
    }
  }
  const reach = Math.min(30, Math.sqrt(speed / bend));
  const along = (a: number, b: number, c: number): number =>
    a + 2 * reach * (b - a) + reach * reach * (c - 2 * b + a);
  const landing = start.map(({ weight, mean, sd }, k) => ({
    weight: along(weight, once[k].weight, twice[k].weight),
    mean: along(mean, once[k].mean, twice[k].mean),
    sd: along(sd, once[k].sd, twice[k].sd),
  }));
  const inBounds = landing.every(({ weight, sd }) => weight >= LEAST_WEIGHT && sd >= LEAST_SD);
  return reach > 1 && inBounds ? landing : null;
}

/** Climbs from `start` until a round gains less than `tolerance`; null if a component collapses. */
export function climb(
  groups: Group[],
  start: Component[],
  rounds: number,
  tolerance: number,
): Mixture | null {
  let components = start;
  let logLikelihood = expect(groups, components);
  for (let round = 0, gain = Infinity; round < rounds && gain > tolerance; round++) {
    const once = maximize(components);
    if (!once) return null;
    const reached = expect(groups, once);
    const twice = maximize(once);
    if (!twice) return null;
    const landing = leap(components, once, twice);
    const leapt = landing && expect(groups, landing) > reached ? maximize(landing) : null;
    components = leapt ?? twice;
    gain = -logLikelihood + (logLikelihood = expect(groups, components));
  }
  return { components, logLikelihood };
}
