// One run's scratch folder: `result/` becomes the results folder, and beside it lie the
// intermediate files that one stage writes for the next.
//
// Where tasks may be repeated, a file is written under a name of its own and then linked into
// place. So nobody sees half a file, the first writer wins, and a task that outlives its run
// finds the folder gone: nothing here ever makes the scratch folder itself. Only the texts about
// single columns, which are most of the files, are written in place.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import type { AppendOrder } from './append-order.js';
import { withDescriptor } from './with-descriptor.js';

export const RESULT_FOLDER = 'result';

/** Where one run of one file reads and writes. Plain JSON. */
export interface RunLocation {
  input: string;
  /** An existing folder of this run alone, on the same volume as the results. */
  scratch: string;
  settings: FileSettings;
  /** Tasks may be repeated or outlive their run, and the input may change at any time. */
  inService: boolean;
  /** The input is a dataset, and of its results only the report and the profile are kept. */
  isDataset?: boolean;
  /** For `clean`, where its tasks are threads of one process. It is not JSON. */
  appendOrder?: AppendOrder;
}

export type Append = (data: string | ArrayBufferView) => void;
/** A file's whole content, or a function that appends it piece by piece. */
export type Content = string | ArrayBufferView | ((append: Append) => void);

export function writeFully(
  descriptor: number,
  data: string | ArrayBufferView,
  position?: number,
): void {
  const bytes =
    typeof data === 'string'
      ? Buffer.from(data)
      : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  for (let done = 0; done < bytes.length;) {
    done += fs.writeSync(
      descriptor,
      bytes,
      done,
      bytes.length - done,
      position === undefined ? null : position + done,
    );
  }
}

function writeContent(path: string, content: Content): void {
  withDescriptor(path, 'w', (descriptor) => {
    if (typeof content === 'function') content((data) => writeFully(descriptor, data));
    else writeFully(descriptor, content);
  });
}

function removeDraft(path: string): void {
  try {
    fs.unlinkSync(path);
  } catch {
    // It was renamed or never made; whatever stays goes with the scratch folder.
  }
}

export class Workspace<Run extends RunLocation = RunLocation> {
  readonly settings: FileSettings;
  /** The results folder while it is being built. */
  readonly folder: string;

  constructor(
    readonly run: Run,
    /** The files of the results that this task has written. */
    readonly written: string[] = [],
  ) {
    this.settings = run.settings;
    this.folder = join(run.scratch, RESULT_FOLDER);
  }

  /** The same workspace, with the zone that a table was read in as its setting, if none was given. */
  inZone(timezone = 'UTC'): Workspace<Run> {
    if (this.settings.timezone !== undefined || timezone === 'UTC') return this;
    return new Workspace({ ...this.run, settings: { ...this.settings, timezone } }, this.written);
  }

  /** Makes the results folder and the given folders in it. */
  makeFolders(names: string[]): void {
    for (const name of ['', ...names]) {
      try {
        fs.mkdirSync(join(this.folder, name));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      }
    }
  }

  /** Writes a file of the results, given its path in the results folder. */
  writeResult(name: string, content: Content): void {
    const isOfColumn = typeof content === 'string' && name.includes('/');
    if (this.run.inService && isOfColumn) this.writeInPlace(join(this.folder, name), content);
    else this.writeScratch(join(RESULT_FOLDER, name), content);
    this.written.push(name);
  }

  /** For a text that is the same in every attempt, and that no task reads. A draft would double its cost. */
  private writeInPlace(path: string, text: string): void {
    try {
      withDescriptor(path, 'wx', (descriptor) => writeFully(descriptor, text));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST') throw error;
      if (fs.readFileSync(path).equals(Buffer.from(text))) return;
      // Its writer was killed or is frozen. Should that go on, it writes to a file without a name.
      const draft = this.draftPath();
      writeContent(draft, text);
      fs.renameSync(draft, path);
    }
  }

  writeScratch(name: string, content: Content): void {
    if (!this.run.inService) return writeContent(this.scratchPath(name), content);
    const draft = this.draftPath();
    try {
      writeContent(draft, content);
      this.keep(draft, name);
    } finally {
      removeDraft(draft);
    }
  }

  /** Writes into a scratch file that other threads write too, each at its own place. */
  writeScratchAt(name: string, position: number, data: ArrayBufferView): void {
    const flags = fs.constants.O_WRONLY | fs.constants.O_CREAT;
    withDescriptor(this.scratchPath(name), flags, (file) => writeFully(file, data, position));
  }

  /** Makes a scratch file a file of the results too. False on a volume without hard links. */
  linkResult(scratchName: string, name: string): boolean {
    try {
      fs.linkSync(this.scratchPath(scratchName), join(this.folder, name));
    } catch {
      return false;
    }
    this.written.push(name);
    return true;
  }

  /** A path that no other task uses. */
  draftPath(): string {
    return this.scratchPath(`draft-${randomUUID()}`);
  }

  /** Gives a finished draft its name, unless another task was first. */
  keep(draft: string, name: string): void {
    const path = this.scratchPath(name);
    try {
      fs.linkSync(draft, path);
    } catch {
      // Some network and removable volumes have no hard links.
      if (!fs.existsSync(path)) fs.renameSync(draft, path);
    }
  }

  scratchPath(name: string): string {
    return join(this.run.scratch, name);
  }

  writeIntermediate(name: string, value: unknown): void {
    this.writeScratch(`${name}.json`, JSON.stringify(value));
  }

  readIntermediate<Value>(name: string): Value {
    return JSON.parse(fs.readFileSync(this.scratchPath(`${name}.json`), 'utf8')) as Value;
  }
}
