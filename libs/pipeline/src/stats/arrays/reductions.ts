// Reductions of an array to a number.

export function sumOf(numbers: number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0);
}

export function sumBy<Item>(items: Item[], amountOf: (item: Item) => number): number {
  return items.reduce((sum, item) => sum + amountOf(item), 0);
}

/** Divides before it adds, so that huge values do not overflow. */
export function meanOf(values: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] / values.length;
  return sum;
}

export function dot(a: Float64Array, b: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

export function weightedDot(a: Float64Array, b: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i] * weights[i];
  return sum;
}

function furthest(values: Float64Array, sign: number): number {
  let most = -Infinity;
  for (let i = 0; i < values.length; i++) if (sign * values[i] > most) most = sign * values[i];
  return most;
}

/** The least and the greatest value, gaps aside. */
export function rangeOf(values: Float64Array): [number, number] {
  return [-furthest(values, -1), furthest(values, 1)];
}

/** With the divisor n. */
export function varianceOf(values: Float64Array): number {
  const mean = meanOf(values);
  let squares = 0;
  for (let i = 0; i < values.length; i++) squares += (values[i] - mean) ** 2;
  return squares / values.length;
}
