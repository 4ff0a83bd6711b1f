import { HttpError } from './http-error.js';

/** Lets so many requests do a kind of work at once, and so many more wait for their turn. */
export class Slots {
  private running = 0;
  private readonly waiting: (() => void)[] = [];

  constructor(
    /** The work, in the plural. */
    private readonly name: string,
    private readonly maxAtOnce: number,
    private readonly maxWaiting: number,
  ) {}

  async use<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.running < this.maxAtOnce) this.running++;
    else if (this.waiting.length < this.maxWaiting) {
      await new Promise<void>((start) => this.waiting.push(start));
    } else {
      const message = `Too many ${this.name} are under way. Try again in a moment.`;
      throw new HttpError(429, 'busy', message);
    }
    try {
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.running--;
    }
  }
}
