// Follows each new or changed file until it rests. Events and rescans only say which files to look
// at; what counts is a file's identity, now and after the rest time.
import { closeSync, constants, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { identityOf, keyOf, readReceipt, statInput, type InputSearch } from '@csvmill/pipeline';
import { enqueueFile, noticeFile, removeFile, restoreFile } from '@csvmill/queue';
import type { Log, Mill, Outcome, Sighting } from '@csvmill/queue';

const BATCH = 200;
const TAIL_BYTES = 16;
/** A file whose end is all zero bytes has likely been reserved, and is yet to be filled. */
const RESERVED_PATIENCE = 5;

export interface Inbox {
  mill: Mill;
  search: InputSearch & { out: string };
  log: Log;
}

interface Unrested {
  identity: string;
  /** When to look again, on the monotonic clock. */
  due: number;
  /** Has been given the longer time of a reserved file. */
  reprieved?: boolean;
}

function endsInZeros(path: string, bytes: number): boolean {
  if (bytes < TAIL_BYTES) return false;
  const tail = Buffer.alloc(TAIL_BYTES, 1);
  try {
    const descriptor = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    try {
      readSync(descriptor, tail, 0, TAIL_BYTES, bytes - TAIL_BYTES);
    } finally {
      closeSync(descriptor);
    }
  } catch {
    // The worker explains why the file cannot be read.
  }
  return tail.every((byte) => byte === 0);
}

export class Arrivals {
  private readonly suspects = new Set<string>();
  private readonly unrested = new Map<string, Unrested>();

  constructor(
    private readonly inbox: Inbox,
    private readonly restMilliseconds: number,
  ) {}

  /** Has the next turn look at a file that may have come, changed or gone. */
  suspect(file: string): void {
    this.suspects.add(file);
  }

  async turn(): Promise<void> {
    const now = performance.now();
    for (const [file, { due }] of this.unrested) if (due <= now) this.suspects.add(file);
    const files = [...this.suspects];
    this.suspects.clear();
    for (let start = 0; start < files.length; start += BATCH) {
      await Promise.all(files.slice(start, start + BATCH).map((file) => this.look(file)));
    }
  }

  private async look(file: string): Promise<void> {
    const { mill, search, log } = this.inbox;
    const stats = statInput(search, file);
    if (!stats) {
      this.unrested.delete(file);
      if (await removeFile(mill, file)) log.info({ file }, 'removed; its results stay');
      return;
    }
    const sighting = { file, identity: identityOf(stats), bytes: Number(stats.size) };
    const before = this.unrested.get(file);
    if (before?.identity !== sighting.identity) return this.welcome(sighting);
    if (performance.now() < before.due) return;
    if (!before.reprieved && endsInZeros(join(search.folder, file), sighting.bytes)) {
      before.due += (RESERVED_PATIENCE - 1) * this.restMilliseconds;
      before.reprieved = true;
      return;
    }
    this.unrested.delete(file);
    if (await enqueueFile(mill, sighting)) log.info({ file, bytes: sighting.bytes }, 'queued');
  }

  private async welcome(sighting: Sighting): Promise<void> {
    const { mill, search } = this.inbox;
    const { file, identity } = sighting;
    const due = performance.now() + this.restMilliseconds;
    const receipt = this.unrested.delete(file)
      ? undefined
      : readReceipt<Outcome>(search.out, keyOf(file));
    if (receipt?.identity === identity) await restoreFile(mill, { ...receipt, present: true });
    if (await noticeFile(mill, sighting)) this.unrested.set(file, { identity, due });
  }
}
