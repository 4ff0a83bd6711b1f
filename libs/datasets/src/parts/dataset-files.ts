// The files of one dataset while it is changed, on a disk or in a bucket.
//
// A key belongs to one part, and a part is replaced in one step under its name. So a reader sees no torn part and no row
// twice. dataset.json is written last. After a crash, the parts that differ from it are made again.
import { existsSync, mkdirSync, renameSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { flushPaths, foldersUpFrom } from '@csvmill/disk';
import { inParallel, upload, type Storage } from '@csvmill/pipeline';
import { folderOf, type DatasetDelivery, type Part } from '../dataset.js';
import { fetchExactly, fetchFile } from '../local-files.js';

const KINDS = ['data', 'revisions'] as const;

export class DatasetFiles {
  /** New files wait here, at the paths that they will have in the dataset's folder. */
  readonly staged: string;
  private readonly key: string;

  constructor(
    private readonly out: Storage,
    private readonly name: string,
    readonly scratch: string,
    private readonly fsync: boolean,
  ) {
    this.key = folderOf(name);
    this.staged = join(scratch, 'staged');
    mkdirSync(join(this.staged, 'deliveries'), { recursive: true });
  }

  /** The paths on this host of the deliveries' copies. */
  async fetchCopies(deliveries: DatasetDelivery[]): Promise<string[]> {
    const { out, key } = this;
    const pathOf = ({ copy }: DatasetDelivery): string =>
      join(out.folder ? join(out.folder, key) : this.staged, 'deliveries', copy);
    await inParallel(
      [...new Map(deliveries.map((one) => [one.copy, one])).values()],
      async (one) => {
        if (existsSync(pathOf(one))) return;
        if (await fetchFile(out, `${key}/deliveries/${one.copy}`, pathOf(one))) return;
        throw new Error(
          `The dataset ${this.name} has lost its copy of ${one.file}. Delete its dataset.json to have it made again from the results.`,
        );
      },
    );
    return deliveries.map(pathOf);
  }

  async fetchPart(part: Part): Promise<{ data?: string; revisions?: string }> {
    const paths: { data?: string; revisions?: string } = {};
    for (const kind of KINDS) {
      const [file, path] = [part[kind], join(this.scratch, 'stored', kind, part.name)];
      if (!file) continue;
      if (await fetchExactly(this.out, `${this.key}/${kind}/${part.name}`, file, path))
        paths[kind] = path;
      else throw new Error(`Another process is changing the dataset ${this.name}.`);
    }
    return paths;
  }

  /** The parts whose files are not as described. Updates the versions of those that were only copied. */
  async findLost(parts: Part[]): Promise<Set<Part>> {
    const versions = await this.listParts();
    const lost = new Set<Part>();
    for (const kind of KINDS) {
      await inParallel(parts, async (part) => {
        const [file, name] = [part[kind], `${kind}/${part.name}`];
        const version = versions.get(name);
        if (!file || version === file.version) return;
        const path = join(this.scratch, 'checked', name);
        if (version && (await fetchExactly(this.out, `${this.key}/${name}`, file, path)))
          file.version = version;
        else lost.add(part);
      });
    }
    return lost;
  }

  /** Moves staged files into the dataset, by their paths in it. All are on the disk before the first is seen. */
  async place(names: string[]): Promise<void> {
    const { out, key, staged } = this;
    if (!out.folder)
      return inParallel(names, (name) => upload(out, join(staged, name), `${key}/${name}`));
    const root = join(out.folder, key);
    const folders = [...new Set(names.map((name) => dirname(join(root, name))))];
    await this.flush({ files: names.map((name) => join(staged, name)) });
    for (const folder of folders) mkdirSync(folder, { recursive: true });
    for (const name of names) renameSync(join(staged, name), join(root, name));
    await this.flush({ folders: folders.flatMap(foldersUpFrom) });
  }

  /** Makes the stored files those of these parts, and notes their versions. With a new layout, no old one may be seen with a new one. */
  async placeParts(parts: Part[], before: Part[] | undefined): Promise<void> {
    const filesOf = (some: Part[] = []): Map<string, Part['data']> =>
      new Map(
        KINDS.flatMap((kind) =>
          some.flatMap((part) => (part[kind] ? [[`${kind}/${part.name}`, part[kind]]] : [])),
        ),
      );
    const [wanted, known, stored] = [filesOf(parts), filesOf(before), await this.listParts()];
    const isPlaced = (name: string): boolean =>
      known.get(name)?.sha256 === wanted.get(name)?.sha256 &&
      known.get(name)?.version === stored.get(name);
    const changed = [...wanted.keys()].filter((name) => !isPlaced(name));
    if (!before && this.out.folder) await this.replaceFolders(this.out.folder, changed);
    else {
      await this.remove([...stored.keys()].filter((name) => !known.has(name) || !wanted.has(name)));
      // Rows that move to a new part leave the old one first.
      await this.place(changed.filter((name) => known.has(name)));
      await this.place(changed.filter((name) => !known.has(name)));
    }
    const versions = changed.length > 0 ? await this.listParts() : stored;
    for (const [name, file] of wanted) file.version = versions.get(name) ?? '';
  }

  remove(names: string[]): Promise<void> {
    return this.out.remove(names.map((name) => `${this.key}/${name}`));
  }

  private async replaceFolders(out: string, names: string[]): Promise<void> {
    const root = join(out, this.key);
    await this.flush({
      files: names.map((name) => join(this.staged, name)),
      folders: KINDS.map((kind) => join(this.staged, kind)),
    });
    mkdirSync(root, { recursive: true });
    for (const kind of KINDS) {
      if (existsSync(join(root, kind))) renameSync(join(root, kind), join(this.scratch, kind));
      renameSync(join(this.staged, kind), join(root, kind));
    }
    await this.flush({ folders: foldersUpFrom(root) });
  }

  private async flush(paths: Parameters<typeof flushPaths>[0]): Promise<void> {
    if (this.fsync) await flushPaths(paths);
  }

  /** The version of each file in `data` and `revisions`. */
  private async listParts(): Promise<Map<string, string>> {
    const versions = new Map<string, string>();
    for (const kind of KINDS) {
      for await (const { key, version } of this.out.list(`${this.key}/${kind}/`)) {
        versions.set(key.slice(this.key.length + 1), version);
      }
    }
    return versions;
  }
}
