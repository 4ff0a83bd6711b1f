import { createHash } from 'node:crypto';
import { appendFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { destinationOf, PROFILE_FILE } from '@csvmill/pipeline';
import type { Service } from '../support/service.js';
import { weatherTable } from '../support/tables.js';

/** What a file must end as: the digest of its last content, or null if that is empty. */
export type Expected = Map<string, string | null>;

const digestOf = (content: string) => createHash('sha256').update(content).digest('hex');

/** Drops each file, and writes most of them again a moment or a long while later. */
export class Writer {
  readonly expected: Expected = new Map();
  readonly counts = { files: 0, rewrites: 0, 'slow copies': 0, 'empty versions': 0 };
  readonly relapses: string[] = [];
  private readonly plan: { at: number; file: string }[] = [];
  private readonly versions = new Map<string, string[]>();
  private readonly newestSeen = new Map<string, number>();
  private readonly writing = new Map<string, Promise<void>>();

  constructor(
    private readonly service: Service,
    private readonly random: () => number,
    files: number,
  ) {
    for (let i = 0; i < files; i++) {
      const file = `site ${i % 7}/${i}.csv`;
      let at = 0.9 * random();
      do {
        this.plan.push({ at, file });
        at += (1 - at) * random() ** 3;
      } while (random() < 0.45);
    }
    this.plan.sort((a, b) => a.at - b.at);
  }

  /** Starts all writes that the plan has up to a share of the way. */
  advanceTo(share: number) {
    while (this.plan.length > 0 && this.plan[0].at <= share) {
      this.write(this.plan[0].file);
      this.plan.shift();
    }
  }

  finish() {
    return Promise.all(this.writing.values());
  }

  /** Notes each file whose results have gone back to an older version since the last look. */
  watchForRelapses() {
    for (const [file, versions] of this.versions) {
      const version = versions.length > 1 ? versions.lastIndexOf(this.publishedDigest(file)) : -1;
      if (version < 0) continue;
      if (version < (this.newestSeen.get(file) ?? 0)) this.relapses.push(file);
      this.newestSeen.set(file, version);
    }
  }

  private publishedDigest(file: string): string {
    try {
      const path = join(destinationOf(this.service.out, file), PROFILE_FILE);
      return JSON.parse(readFileSync(path, 'utf8')).source.sha256;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'ENOENT') return '';
      throw error;
    }
  }

  private write(file: string) {
    const [kind, manner, pause] = [this.random(), this.random(), 1000 * this.random()];
    const seed = Math.floor(2 ** 31 * this.random());
    const content = kind < 0.02 ? '' : weatherTable(seed, kind > 0.97 ? 12_000 : 60);
    const slow = manner < 0.15;
    this.counts[this.expected.has(file) ? 'rewrites' : 'files']++;
    if (slow) this.counts['slow copies']++;
    if (!content) this.counts['empty versions']++;
    this.expected.set(file, content ? digestOf(content) : null);
    this.versions.set(file, [...(this.versions.get(file) ?? []), digestOf(content)]);

    const path = join(this.service.inbox, file);
    const perform = async () => {
      if (manner > 0.5) return this.service.drop(file, content);
      const cut = slow ? content.length >> 1 : content.length;
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, content.slice(0, cut));
      if (!slow) return;
      // Half of these pauses outlast the rest time.
      await sleep(pause);
      appendFileSync(path, content.slice(cut));
    };
    this.writing.set(file, (this.writing.get(file) ?? Promise.resolve()).then(perform));
  }
}
