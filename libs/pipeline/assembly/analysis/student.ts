// The sums for fitting Student's t.
import { get, setResult } from './doubles';
import { log } from './math';

/** Weighs each deviation d by 1 / (width + d²). RESULTS gets the sums of 1, d and d² so weighted. */
export function sumWeighted(scores: usize, count: i32, location: f64, width: f64): void {
  let total = 0.0;
  let first = 0.0;
  let second = 0.0;
  for (let i = 0; i < count; i++) {
    const deviation = get(scores, i) - location;
    const weight = 1 / (width + deviation * deviation);
    total += weight;
    first += weight * deviation;
    second += weight * deviation * deviation;
  }
  setResult(0, total);
  setResult(1, first);
  setResult(2, second);
}

/** The sum of ln(1 + d² / width). It multiplies the terms, and takes a logarithm only when the product grows large. */
export function sumLogTerms(scores: usize, count: i32, location: f64, width: f64): f64 {
  const inverseWidth = 1 / width;
  let sum = 0.0;
  let product = 1.0;
  for (let i = 0; i < count; i++) {
    const deviation = get(scores, i) - location;
    product *= 1 + deviation * deviation * inverseWidth;
    if (product > 1e80) {
      sum += log(product);
      product = 1;
    }
  }
  return sum + log(product);
}
