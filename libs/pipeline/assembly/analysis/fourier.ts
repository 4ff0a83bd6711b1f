// Cooley and Tukey's fast Fourier transform, for a size that is a power of two.
import { get, set } from './doubles';

function bitReverse(values: usize, count: i32, into: usize, size: i32): void {
  for (let i = 0, reversed = 0; i < count; i++) {
    set(into, reversed, get(values, i));
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
}

/** One round of butterflies, which joins transforms of length `half`. */
function join(real: usize, imaginary: usize, cosines: usize, size: i32, half: i32): void {
  const stride = size / (2 * half);
  for (let start = 0; start < size; start += 2 * half) {
    for (let a = start, angle = 0; a < start + half; a++, angle += stride) {
      const b = a + half;
      const cos = get(cosines, angle);
      const sin = get(cosines, angle + (size >> 2));
      const re = get(real, b) * cos - get(imaginary, b) * sin;
      const im = get(real, b) * sin + get(imaginary, b) * cos;
      set(real, b, get(real, a) - re);
      set(imaginary, b, get(imaginary, a) - im);
      set(real, a, get(real, a) + re);
      set(imaginary, a, get(imaginary, a) + im);
    }
  }
}

/** Writes the power of the frequencies up to ½ to `real`, which has room for twice `size` doubles. */
export function findPowers(
  values: usize,
  count: i32,
  cosines: usize,
  size: i32,
  real: usize,
): void {
  const imaginary = real + 8 * size;
  memory.fill(real, 0, 16 * size);
  bitReverse(values, count, real, size);
  for (let half = 1; half < size; half <<= 1) join(real, imaginary, cosines, size, half);
  for (let i = 0; i <= size / 2; i++)
    set(real, i, get(real, i) * get(real, i) + get(imaginary, i) * get(imaginary, i));
}
