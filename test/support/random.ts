/** Seeded draws from Marsaglia's xorshift128, apart from the generator that the product uses. */
export function randomSource(seed: number) {
  let [x, y, z, w] = [seed, 362436069, 521288629, 88675123];
  const uniform = () => {
    const t = x ^ (x << 11);
    [x, y, z, w] = [y, z, w, w ^ (w >>> 19) ^ t ^ (t >>> 8)];
    return ((w >>> 0) + 0.5) / 2 ** 32;
  };
  for (let i = 0; i < 20; i++) uniform();
  const normal = () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
  const exponential = () => -Math.log(uniform());
  return { uniform, normal, exponential };
}

export function drawn(length: number, draw: (index: number) => number) {
  return Float64Array.from({ length }, (_, index) => draw(index));
}
