// Linear least squares from the matrix of products of the columns, the response last.
import { dot } from '../arrays/reductions.js';

/** A column that keeps less than this share of its square is a combination of the earlier ones. */
const DEPENDENT = 1e-11;

/** The upper triangle of the products, row by row in a square. */
export function productsOf(columns: Float64Array[]): Float64Array {
  const size = columns.length;
  const products = new Float64Array(size * size);
  for (let i = 0; i < size; i++) {
    for (let j = i; j < size; j++) products[i * size + j] = dot(columns[i], columns[j]);
  }
  return products;
}

export interface Regression {
  coefficients: number[];
  residualSquares: number;
}

/** Regresses the last column on the others. Overwrites `products`. */
export function regress(products: Float64Array): Regression {
  const size = Math.sqrt(products.length);
  const last = size - 1;
  const floors = [];
  for (let i = 0; i < last; i++) floors.push(DEPENDENT * Math.abs(products[i * size + i]));
  for (let pivot = 0; pivot < last; pivot++) {
    const row = pivot * size;
    if (!(products[row + pivot] > floors[pivot])) products[row + pivot] = Infinity;
    for (let i = pivot + 1; i < size; i++) {
      const factor = products[row + i] / products[row + pivot];
      for (let j = i; j < size; j++) products[i * size + j] -= factor * products[row + j];
    }
  }
  const coefficients = new Array<number>(last);
  for (let i = last - 1; i >= 0; i--) {
    let rest = products[i * size + last];
    for (let j = i + 1; j < last; j++) rest -= products[i * size + j] * coefficients[j];
    coefficients[i] = rest / products[i * size + i];
  }
  return { coefficients, residualSquares: Math.max(0, products[size * size - 1]) };
}
