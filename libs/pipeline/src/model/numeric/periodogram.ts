const cosineTables = new Map<number, Float64Array>();

/** cos(2π i / size) for each i below `size`. */
export function cosinesFor(size: number): Float64Array {
  let table = cosineTables.get(size);
  if (!table) {
    table = new Float64Array(size);
    for (let i = 0; i < size; i++) table[i] = Math.cos((2 * Math.PI * i) / size);
    cosineTables.set(size, table);
  }
  return table;
}

/** One round of Cooley and Tukey's butterflies, which joins transforms of length `half`. */
function join(real: Float64Array, imaginary: Float64Array, half: number): void {
  const size = real.length;
  const cosines = cosinesFor(size);
  const stride = size / (2 * half);
  for (let start = 0; start < size; start += 2 * half) {
    for (let a = start, angle = 0; a < start + half; a++, angle += stride) {
      const b = a + half;
      const cos = cosines[angle];
      const sin = cosines[angle + (size >> 2)];
      const re = real[b] * cos - imaginary[b] * sin;
      const im = real[b] * sin + imaginary[b] * cos;
      real[b] = real[a] - re;
      imaginary[b] = imaginary[a] - im;
      real[a] += re;
      imaginary[a] += im;
    }
  }
}

/** The Fourier transform of `values` padded with zeros to `size`, a power of two. */
function spectrumOf(
  values: Float64Array,
  size: number,
): { real: Float64Array; imaginary: Float64Array } {
  const real = new Float64Array(size);
  const imaginary = new Float64Array(size);
  for (let i = 0, reversed = 0; i < values.length; i++) {
    real[reversed] = values[i];
    let bit = size >> 1;
    for (; reversed & bit; bit >>= 1) reversed ^= bit;
    reversed |= bit;
  }
  for (let half = 1; half < size; half *= 2) join(real, imaginary, half);
  return { real, imaginary };
}

/** The power at each frequency i / size up to ½, with at least two entries to a Fourier step. */
export function periodogramOf(values: Float64Array): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(2 * values.length));
  const { real, imaginary } = spectrumOf(values, size);
  const power = real.subarray(0, size / 2 + 1);
  for (let i = 0; i < power.length; i++) power[i] = real[i] * real[i] + imaginary[i] * imaginary[i];
  return power;
}
