// A series as the means of a few blocks of equally many values, which is all that a test of its
// slow movements needs.
import { FREE } from '../../core/kernels/contract.js';
import { loadKernels } from '../../core/kernels/kernels.js';
import { meanOf } from '../arrays/reductions.js';
import type { Points, Series } from './series.js';

/** Several blocks to the fastest cosine of the slope test, so that averaging hardly weakens it. */
const MAX_BLOCKS = 256;
/** A longer season is cut into this many phases, which follow its shape closely enough. */
const MAX_PHASES = 60;

export interface Season {
  /** In the unit of x. */
  length: number;
  /** How many steps of the series it has. */
  steps: number;
}

interface BlockMeans extends Points {
  /** How many seasons the series covers, if one was removed. */
  cycles?: number;
}

function blocksOf(values: Float64Array): Float64Array[] {
  const length = Math.min(values.length, MAX_BLOCKS);
  const edge = (block: number): number => Math.floor((block * values.length) / length);
  return Array.from({ length }, (_, block) => values.subarray(edge(block), edge(block + 1)));
}

export function equalBlockMeans(values: Float64Array): Float64Array {
  return Float64Array.from(blocksOf(values), meanOf);
}

/**
 * The block means of the positions and of the values times `scale`. Both lose the mean of their
 * phase of the season, which is the same as fitting a level for each phase beside the line.
 */
export function blockMeansOf(
  { x, y }: Series,
  centre: { y: number },
  scale: number,
  season: Season | null,
): BlockMeans {
  const phases = season ? Math.min(Math.round(season.steps), MAX_PHASES) : 1;
  const values = blocksOf(y);
  const totals = new Float64Array(3 * phases);
  const kernels = loadKernels();
  const perUnit = season ? phases / season.length : 0;
  // For each phase: the count, the sum of x and the sum of y.
  const blocks = blocksOf(x).map((positions, block) => {
    const sums = new Float64Array(totals.length);
    const xAt = kernels.put(sums);
    const yAt = kernels.put(positions, xAt);
    kernels.put(values[block], yAt);
    kernels.call.addPhaseSums(
      FREE,
      xAt,
      yAt,
      positions.length,
      phases,
      perUnit,
      x[0],
      centre.y * scale,
      scale,
    );
    sums.set(kernels.doublesAt(FREE, sums.length));
    for (let i = 0; i < totals.length; i++) totals[i] += sums[i];
    return sums;
  });
  const meansOf = (field: 1 | 2): Float64Array =>
    Float64Array.from(blocks, (sums, block) => {
      let sum = 0;
      for (let at = 0; at < sums.length; at += 3) {
        if (sums[at] > 0) sum += sums[at + field] - (sums[at] * totals[at + field]) / totals[at];
      }
      return sum / values[block].length;
    });
  const cycles = season ? (x[x.length - 1] - x[0]) / season.length : undefined;
  return { x: meansOf(1), y: meansOf(2), cycles };
}
