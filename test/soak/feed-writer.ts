import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { csvmill } from '../support/command.js';
import { ask, contentOf, meterDay, meterFile } from '../support/merged.js';
import type { Service } from '../support/service.js';

const DAYS = 28;
const PATIENCE_SECONDS = 120;

/** Delivers a meter's overlapping days in any order, and many of them again with other rows. */
export class FeedWriter {
  private readonly files = new Set<string>();
  private readonly doubles: string[] = [];
  private readonly folder: string;

  constructor(
    private readonly service: Service,
    private readonly random: () => number,
  ) {
    this.folder = join(service.out, 'datasets/meter');
    for (const day of [1, 2, 3]) this.deliver(day);
  }

  deliver(day = 1 + Math.floor(DAYS * this.random())) {
    const again = Math.floor(6 * this.random());
    this.files.add(meterFile(day));
    this.service.drop(meterFile(day), meterDay(day, { again, scale: 1 + this.random() / 100 }));
  }

  async watchForDoubles() {
    const sql = 'select time from data group by time having count(*) > 1';
    // There may be no dataset yet, or its folder is being replaced.
    const found = await ask(this.folder, sql).catch(() => []);
    this.doubles.push(...found.map(({ time }) => String(time)));
  }

  /** Waits for the dataset to become that of `csvmill merge`. */
  async audit(meanwhile: () => void) {
    const out = join(this.service.folder, 'merged');
    await csvmill(['merge', ...this.files, '--out', out], { cwd: this.service.inbox });
    const wanted = await contentOf(join(out, 'datasets/meter'));
    let isSame = false;
    for (let waited = 0; waited < PATIENCE_SECONDS && !isSame; waited++) {
      meanwhile();
      await sleep(1000);
      isSame = isDeepStrictEqual(await contentOf(this.folder).catch(() => undefined), wanted);
    }
    return { 'rows seen twice': this.doubles, 'wrong dataset': isSame ? [] : ['meter'] };
  }
}
