// Keeps the commonest and the rarest of values that are offered one by one. Among equally common
// values the first offered wins.
import type { ColumnQuality, ValueCount } from '../../profile/quality.js';

export interface Ranked {
  /** What the caller knows the value by. */
  id: number;
  count: number;
}

export type ValueCounts = Pick<ColumnQuality, 'distinct' | 'commonest' | 'rarest' | 'complete'> & {
  /** Values that occur once. */
  singles: number;
};

const LISTED_RAREST = 5;

export class Ranking {
  /** The commonest, even where none repeats. */
  readonly top: Ranked[] = [];
  private readonly bottom: Ranked[] = [];
  private distinct = 0;
  private singles = 0;
  /** The counts that a value must pass to enter a list. */
  private above = 0;
  private below = Infinity;

  /** Up to `mostComplete` values are all listed; of more, the `listed` commonest. */
  constructor(
    private readonly mostComplete: number,
    private readonly listed: number,
  ) {}

  offer(id: number, count: number): void {
    this.distinct++;
    if (count === 1) this.singles++;
    if (count > this.above || this.distinct === this.mostComplete + 1) this.offerCommon(id, count);
    if (count < this.below) this.offerRare(id, count);
  }

  /** The values that `counts` will ask about. */
  ids(): number[] {
    return [...this.commonest(), ...this.rarest()].map(({ id }) => id);
  }

  counts(describe: (value: Ranked) => ValueCount): ValueCounts {
    const { distinct, singles } = this;
    const [commonest, rarest] = [this.commonest().map(describe), this.rarest().map(describe)];
    return { distinct, singles, commonest, complete: distinct <= this.mostComplete, rarest };
  }

  private commonest(): Ranked[] {
    return this.distinct <= this.mostComplete
      ? this.top
      : this.top.filter(({ count }) => count > 1);
  }

  private rarest(): Ranked[] {
    return this.bottom.filter(({ count }) => count < this.top[0].count);
  }

  private offerCommon(id: number, count: number): void {
    const { top } = this;
    top.splice(top.findLastIndex((other) => other.count >= count) + 1, 0, { id, count });
    if (this.distinct <= this.mostComplete) return;
    top.length = this.listed;
    this.above = top[this.listed - 1].count;
  }

  private offerRare(id: number, count: number): void {
    const { bottom } = this;
    bottom.splice(bottom.findLastIndex((other) => other.count <= count) + 1, 0, { id, count });
    if (bottom.length < LISTED_RAREST) return;
    bottom.length = LISTED_RAREST;
    this.below = bottom[LISTED_RAREST - 1].count;
  }
}
