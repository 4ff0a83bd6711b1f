// The programs that csvmill is timed against. DuckDB is the project's own dependency; the others come
// from conda-forge, and are left out on a machine without micromamba.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { HOME } from './tables.js';
import { OUT, type Command } from './timing.js';

const PACKAGES = ['qsv=14.0.0', 'polars=1.44.2'];
const FOLDER = join(HOME, PACKAGES.join('-').replaceAll('=', '-'));

function isInstalled() {
  if (existsSync(join(FOLDER, 'bin'))) return true;
  const args = ['create', '--yes', '--quiet', '--prefix', FOLDER, '--channel', 'conda-forge'];
  const { status } = spawnSync('micromamba', [...args, ...PACKAGES], { stdio: ['ignore', 2, 2] });
  if (status !== 0) console.error('Polars and qsv are left out: micromamba did not install them.');
  return status === 0;
}

export function peersOf(job: 'run' | 'inspect', file: string): Record<string, Command> {
  const duckdb = { DuckDB: [resolve('test/bench/duckdb.js'), job, file, OUT] };
  if (!isInstalled()) return duckdb;
  const script = resolve('test/bench/polars_peer.py');
  const polars = {
    Polars: { program: join(FOLDER, 'bin/python'), args: [script, job, file, OUT] },
  };
  if (job === 'run') return { ...duckdb, ...polars };
  const stats = (threshold: string) => ({
    program: join(FOLDER, 'bin/qsv'),
    args: ['stats', '--force', `--cache-threshold=${threshold}`, file],
  });
  // qsv uses several cores only with an index. At this threshold it makes one, and deletes it after.
  return { ...duckdb, ...polars, 'qsv stats': stats('0'), 'qsv stats with an index': stats('-5') };
}
