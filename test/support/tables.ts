/** A generator of numbers from 0 to 1 that depends on its seed alone (mulberry32). */
export function seededRandom(seed: number) {
  return () => {
    seed = (seed + 0x6d2b79f5) | 0;
    let bits = Math.imul(seed ^ (seed >>> 15), 1 | seed);
    bits = (bits + Math.imul(bits ^ (bits >>> 7), 61 | bits)) ^ bits;
    return ((bits ^ (bits >>> 14)) >>> 0) / 2 ** 32;
  };
}

const NOTES = ['calm', 'gusty', '"rain, then\nsun"', '"a ""dry"" day"', ''];

/** Readings with dates, numbers, gaps and quoted line breaks; another table for each seed. */
export function weatherTable(seed: number, rows = 40) {
  const random = seededRandom(seed);
  const lines = Array.from({ length: rows }, (_, row) => [
    new Date(Date.UTC(2024, 0, 1, row)).toISOString().slice(0, 19),
    random() < 0.05 ? 'NA' : (10 + 8 * random()).toFixed(2),
    Math.floor(1000 * random()),
    NOTES[Math.floor(NOTES.length * random())],
  ]);
  return `time,temperature,visitors,note\n${lines.join('\n')}\n`;
}
