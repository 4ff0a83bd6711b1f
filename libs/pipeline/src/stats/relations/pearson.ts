// Pearson's r on the rows in which both columns have a value.
//
// Missing cells are set to 0 and listed, so that the costly part is a plain dot product. What a
// column's sums lose to the gaps of another is then taken off by walking that short list.
import { FREE } from '../../core/kernels/contract.js';
import { addressAfter, loadKernels } from '../../core/kernels/kernels.js';
import { kernelSums } from '../arrays/kernel-sums.js';

/** Where the gaps leave less than this share of a column's squares, subtracting loses digits. */
const MIN_REMAINING_SHARE = 1e-6;

/** A block takes a double and an integer for each row. */
const ROW_BYTES = 12;

/**
 * The current block of a column's rows, centred and scaled. It lies in the kernels' memory, so the
 * blocks of a table last only until another kernel runs.
 */
export class Block {
  readonly address: number;
  readonly buffer: Float64Array;
  /** 0 where the cell is missing. */
  values: Float64Array;
  readonly present: Uint8Array;
  /** The first `gapCount` entries are the places of the missing cells. */
  readonly gaps: Int32Array;
  gapCount = 0;
  sum = NaN;
  squares = NaN;

  /** It is the one at `index` among `count` blocks. */
  constructor(
    rows: number,
    index: number,
    count: number,
    private readonly scale: number,
    private readonly median: number,
  ) {
    const kernels = loadKernels();
    const bytes = addressAfter(0, ROW_BYTES * rows);
    kernels.reserve(FREE + count * bytes);
    this.address = FREE + index * bytes;
    this.values = this.buffer = kernels.doublesAt(this.address, rows);
    this.present = new Uint8Array(rows);
    this.gaps = new Int32Array(this.buffer.buffer, this.address + 8 * rows, rows);
  }

  /** Takes the next stretch, which has been read into the start of `buffer`. */
  load(values: Float64Array): void {
    const { address, scale, gaps } = this;
    const kernels = loadKernels();
    this.values = values;
    this.gapCount = kernels.call.centreValues(
      address,
      values.length,
      scale,
      this.median * scale,
      gaps.byteOffset,
    );
    this.sum = kernels.sum(0);
    this.squares = kernels.sum(1);
    this.present.fill(1);
    for (let i = 0; i < this.gapCount; i++) this.present[gaps[i]] = 0;
  }
}

/** The four sums of `addProducts`. */
const NO_PRODUCTS = [0, 0, 0, 0];

function product(a: Float64Array, b: Float64Array): number {
  const sums = kernelSums([a, b], NO_PRODUCTS, (call, count, x, y) =>
    call.addProducts(x, y, count),
  );
  return sums[0] + sums[1] + sums[2] + sums[3];
}

/** One column's sums over the rows that it shares with another. */
class Side {
  count = 0;
  sum = 0;
  squares = 0;
  allSquares = 0;

  add(own: Block, { gaps, gapCount }: Block): void {
    const { values, present } = own;
    let { sum, squares } = own;
    let count = values.length - own.gapCount;
    for (let i = 0; i < gapCount; i++) {
      const value = values[gaps[i]];
      count -= present[gaps[i]];
      sum -= value;
      squares -= value * value;
    }
    this.count += count;
    this.sum += sum;
    this.squares += squares;
    this.allSquares += own.squares;
  }

  get spread(): number {
    return this.squares - (this.sum * this.sum) / this.count;
  }
}

/** Two points always lie on a line. */
const MIN_PAIRS = 3;

function bounded(r: number): number | null {
  return Number.isFinite(r) ? Math.max(-1, Math.min(1, r)) : null;
}

export class PairSums {
  private readonly first = new Side();
  private readonly second = new Side();
  private products = 0;

  add(a: Block, b: Block): void {
    this.first.add(a, b);
    this.second.add(b, a);
    const kernels = loadKernels();
    kernels.startSums(NO_PRODUCTS);
    kernels.call.addProducts(a.address, b.address, a.values.length);
    this.products += kernels.sum(0) + kernels.sum(1) + kernels.sum(2) + kernels.sum(3);
  }

  get count(): number {
    return this.first.count;
  }

  /** Null where r is undefined. Calls `afresh` if cancellation has made these sums imprecise. */
  correlation(afresh: () => number | null): number | null {
    const { first, second, count } = this;
    if (count < MIN_PAIRS) return null;
    if ([first, second].some((side) => side.spread <= MIN_REMAINING_SHARE * side.allSquares)) {
      return afresh();
    }
    const covariance = this.products - (first.sum * second.sum) / count;
    return bounded(covariance / Math.sqrt(first.spread) / Math.sqrt(second.spread));
  }
}

/** Takes the mean off, and brings the farthest value to 1. A constant array becomes NaN. */
function normalize(values: Float64Array): void {
  const base = values[0] / 2;
  let mean = 0;
  let reach = 0;
  for (let i = 0; i < values.length; i++) {
    values[i] = values[i] / 2 - base;
    mean += values[i] / values.length;
    reach = Math.max(reach, Math.abs(values[i]));
  }
  for (let i = 0; i < values.length; i++) values[i] = values[i] / reach - mean / reach;
}

/** The textbook way, for two arrays without gaps, which it overwrites. */
export function pearsonOf(x: Float64Array, y: Float64Array): number | null {
  if (x.length < MIN_PAIRS) return null;
  normalize(x);
  normalize(y);
  return bounded(product(x, y) / Math.sqrt(product(x, x) * product(y, y)));
}
