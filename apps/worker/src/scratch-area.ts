// The scratch folders of all runs lie side by side on the results' volume, each named by its file and
// its run. Discarding one fences its run off the disk, so a new run first discards its file's others.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { discardScratch, keyOf, SERVICE_FOLDER } from '@csvmill/pipeline';
import { messageOf, type Log, type RunReference } from '@csvmill/queue';

export class ScratchArea {
  readonly folder: string;

  /** Services that share a results folder under different prefixes leave each other's runs alone. */
  constructor(
    out: string,
    prefix: string,
    private readonly log: Log,
  ) {
    this.folder = join(out, SERVICE_FOLDER, `scratch-${keyOf(prefix).slice(0, 8)}`);
  }

  pathOf({ file, run }: RunReference): string {
    return join(this.folder, `${keyOf(file)}-${run}`);
  }

  list(): string[] {
    try {
      return readdirSync(this.folder).map((name) => join(this.folder, name));
    } catch {
      // Whatever is wrong with the folder shows, with its cause, when a run makes its own there.
      return [];
    }
  }

  /** The folders of the file's other runs. */
  rivalsOf(reference: RunReference): string[] {
    const lead = this.pathOf({ ...reference, run: '' });
    return this.list().filter((path) => path.startsWith(lead) && !path.endsWith(reference.run));
  }

  /** Discards a folder whose run is over. What cannot be removed now is left to the next sweep. */
  async tidy(path: string): Promise<void> {
    await discardScratch(path).catch((error: unknown) => {
      this.log.debug({ path }, `cannot remove a scratch folder yet: ${messageOf(error)}`);
    });
  }
}
