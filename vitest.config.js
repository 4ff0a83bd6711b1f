import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { relative, resolve } from 'node:path';
import process from 'node:process';
import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

const { paths } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')).compilerOptions;

/** The files that `--mode` selects. Without that flag, the mode is `test`. */
const FILES = {
  test: ['**/*.test.ts'],
  unit: ['{apps,libs}/**/*.test.ts'],
  // What can differ between versions of Node: V8's flags, threads, child processes, signals, the
  // loading of modules, the HTTP server, and the words that `Intl` has.
  'other-node': [
    'test/{commands,embedding,threads}.test.ts',
    'test/faults/{child-start,failing-job,killed-worker,stopped-worker}.test.ts',
    'test/{dashboard/api,start/start}.test.ts',
    'libs/pipeline/src/read/types/languages.test.ts',
  ],
  // What can differ between Redis and Valkey: Lua scripts, locks, blocking commands, replication,
  // and the settings and data files of a private server.
  'other-redis': [
    'libs/queue/**/*.test.ts',
    'test/{embedding,service,start/start}.test.ts',
    'test/faults/{failing-job,failover,killed-worker,stopped-worker}.test.ts',
  ],
  package: ['**/*.check.ts'],
};

// Beyond this many at once, the longest file decides how long a run takes.
const MAX_FILES_AT_ONCE = 8;

/** Unit tests are short and seldom wait, so they keep the cores busy while the last long files end. */
class UnitTestsLast extends BaseSequencer {
  async sort(files) {
    const isUnit = ({ moduleId }) => /^(apps|libs)/.test(relative('.', moduleId));
    return (await super.sort(files)).sort((a, b) => isUnit(a) - isUnit(b));
  }
}

// Nx sets this, and the commands under test would inherit it.
delete process.env.FORCE_COLOR;

export default defineConfig(({ mode }) => {
  // Node reads these at every start, which can take longer than the rest of the start. The tests
  // start processes by the thousand, and only the package checks reach a server that is not theirs.
  if (mode !== 'package') delete process.env.NODE_EXTRA_CA_CERTS;
  // An end-to-end test waits for about half of its time, so it takes two to keep a core busy.
  const filesForEachCore = mode === 'unit' ? 1 : 2;
  return {
    resolve: {
      alias: Object.entries(paths).map(([find, [path]]) => ({ find, replacement: resolve(path) })),
    },
    test: {
      include: FILES[mode],
      maxWorkers: Math.min(filesForEachCore * availableParallelism(), MAX_FILES_AT_ONCE),
      // A worker loads and optimises each module once, not once for each file of tests.
      isolate: false,
      sequence: { sequencer: UnitTestsLast },
      testTimeout: 240_000,
      hookTimeout: 120_000,
      chaiConfig: { truncateThreshold: 400 },
    },
  };
});
