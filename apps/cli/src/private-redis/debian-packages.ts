// Fetches packages from the system's own apt sources, which apt verifies, without root and
// without touching the system's package state.
import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';

const run = promisify(execFile);

/** The archives of the packages and of whatever they need that the system lacks. */
async function download(packages: string[], work: string): Promise<string[]> {
  const [lists, archives] = [join(work, 'lists'), join(work, 'archives')];
  for (const folder of [lists, archives])
    fs.mkdirSync(join(folder, 'partial'), { recursive: true });
  const options = [
    `Dir::State::lists=${lists}`,
    `Dir::Cache=${work}`,
    `Dir::Cache::archives=${archives}`,
    'Debug::NoLocking=1',
  ].flatMap((option) => ['-o', option]);
  // One broken source fails the update although the package is to be had from another.
  await run('apt-get', [...options, 'update', '-qq']).catch(() => undefined);
  const flags = ['-qq', '--download-only', '--no-install-recommends', '--reinstall'];
  await run('apt-get', [...options, 'install', ...flags, ...packages]);
  const names = fs.readdirSync(archives).filter((file) => file.endsWith('.deb'));
  return names.map((file) => join(archives, file));
}

/** `target` appears whole or not at all, also when several processes fetch at once. */
export async function unpackDebianPackages(packages: string[], target: string): Promise<void> {
  fs.mkdirSync(dirname(target), { recursive: true });
  const work = fs.mkdtempSync(`${target}-partial-`);
  try {
    const root = join(work, 'root');
    for (const archive of await download(packages, work))
      await run('dpkg-deb', ['-x', archive, root]);
    fs.renameSync(root, target);
  } catch (error) {
    if (!fs.existsSync(target)) throw error;
  } finally {
    fs.rmSync(work, { recursive: true, force: true });
  }
}
