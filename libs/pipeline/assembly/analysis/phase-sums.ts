// Sums a stretch of a series by the phases of its season.
import { get, set } from './doubles';

/** Adds to three doubles for each phase: the count, the sum of x − x0 and that of y × scale − y0. */
export function addPhaseSums(
  sums: usize,
  x: usize,
  y: usize,
  count: i32,
  phases: f64,
  phasesPerUnit: f64,
  x0: f64,
  y0: f64,
  scale: f64,
): void {
  for (let i = 0; i < count;) {
    // Rounded, so that no regular position lies on the edge between two phases.
    const phase = floor((get(x, i) - x0) * phasesPerUnit + 0.5);
    const edge = (phase + 0.5) / phasesPerUnit;
    // A run of one phase is summed in variables, which is much faster than in the array.
    const first = i;
    let sumX = 0.0;
    let sumY = 0.0;
    do {
      sumX += get(x, i) - x0;
      sumY += get(y, i++) * scale - y0;
    } while (i < count && get(x, i) - x0 < edge);
    const inSeason = phase - phases * floor(phase / phases);
    // Positions too far apart for a double have no phase.
    if (!(inSeason >= 0 && inSeason < phases)) continue;
    const at = 3 * i32(inSeason);
    set(sums, at, get(sums, at) + (i - first));
    set(sums, at + 1, get(sums, at + 1) + sumX);
    set(sums, at + 2, get(sums, at + 2) + sumY);
  }
}
