// One run's scratch folder: `result/` becomes the results folder, and beside it lie the
// intermediate files that one stage writes for the next.
//
// A task that outlives its run finds the folder gone: nothing here ever makes the scratch folder itself.
import { randomUUID } from 'node:crypto';
import * as fs from 'node:fs';
import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import type { AppendOrder } from './append-order.js';
import { rememberedFile } from './remembered-files.js';
import { withDescriptor } from './with-descriptor.js';
import { placeFirst, writeContent, writeFirst, writeFully, writeSame } from './write-file.js';
import type { Content } from './write-file.js';

export { writeFully, type Append, type Content } from './write-file.js';

export const RESULT_FOLDER = 'result';

/** Where one run of one file reads and writes. Plain JSON. */
export interface RunLocation {
  input: string;
  /** An existing folder of this run alone, on the same volume as the results. */
  scratch: string;
  settings: FileSettings;
  /** Tasks may be repeated or outlive their run, and the input may change at any time. */
  inService: boolean;
  /** Tells this scratch folder from one that had its path before. With it, small files are handed on in memory. */
  scratchId?: string;
  /** The input is a dataset, and of its results only the report and the profile are kept. */
  isDataset?: boolean;
  /** For `clean`, where its tasks are threads of one process. It is the one field that is not JSON. */
  appendOrder?: AppendOrder;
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
    // The files in folders are those of columns, which every attempt gives the same bytes.
    this.write(join(this.folder, name), content, name.includes('/') ? writeSame : writeFirst);
    this.written.push(name);
  }

  writeScratch(name: string, content: Content): void {
    this.write(this.scratchPath(name), content, writeFirst);
  }

  private write(path: string, content: Content, inService: typeof writeFirst): void {
    if (this.run.inService) inService(path, content, this.draftPath());
    else writeContent(path, content);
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
    placeFirst(draft, this.scratchPath(name));
  }

  scratchPath(name: string): string {
    return join(this.run.scratch, name);
  }

  writeIntermediate(name: string, value: unknown): void {
    this.writeScratch(`${name}.json`, JSON.stringify(value));
  }

  readIntermediate<Value>(name: string): Value {
    const path = this.scratchPath(`${name}.json`);
    return JSON.parse(rememberedFile(path)?.toString() ?? fs.readFileSync(path, 'utf8')) as Value;
  }
}
