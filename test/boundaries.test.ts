import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';

const linterOf = (rule: string) =>
  new ESLint({
    // These rules need no types, and files that are not on disk have none.
    overrideConfig: { languageOptions: { parserOptions: { project: null } } },
    ruleFilter: ({ ruleId }) => ruleId.startsWith(rule),
  });
const [projects, layers, cycles] = ['no-restricted-', 'imports/layers', 'imports/no-cycle'].map(
  linterOf,
);

async function complaints(linter: ESLint, filePath: string, code: string) {
  const [{ messages }] = await linter.lintText(code, { filePath });
  return messages.map(({ ruleId, message }) => `${ruleId}: ${message}`);
}

const FORMS = {
  'an import': (name: string) => `import { a } from '${name}';`,
  'a type import': (name: string) => `import type { A } from '${name}';`,
  'a named re-export': (name: string) => `export { a } from '${name}';`,
  'a re-export': (name: string) => `export * from '${name}';`,
  'a dynamic import': (name: string) => `await import('${name}');`,
};

describe.each(Object.entries(FORMS))('the boundary rule, on %s', (_, write) => {
  it.each([
    ['libs/pipeline', '@csvmill/worker'],
    ['libs/pipeline', '@csvmill/queue'],
    ['libs/pipeline', 'bullmq'],
    ['libs/pipeline', 'ioredis'],
    ['libs/queue', '@csvmill/pipeline'],
    ['libs/queue', 'csv-parse/sync'],
    ['libs/queue', '@csvmill/feeds'],
    ['libs/feeds', '@csvmill/queue'],
    ['libs/feeds', 'ioredis'],
    ['libs/destinations', '@csvmill/settings'],
    ['libs/queue', '@csvmill/dashboard'],
    ['libs/queue', '../../../apps/worker/src/index.js'],
    ['libs/settings', '@csvmill/pipeline'],
    ['apps/watcher', '@csvmill/worker'],
    ['apps/dashboard', '@csvmill/watcher'],
    ['apps/cli', '../../../libs/queue/src/index.js'],
  ])('keeps %s from using %s', async (project, name) => {
    expect(await complaints(projects, `${project}/src/probe.ts`, write(name))).toEqual([
      expect.stringMatching(/^no-restricted/),
    ]);
  });

  it.each([
    ['libs/pipeline', 'csv-parse/sync'],
    ['libs/queue', 'bullmq'],
    ['apps/worker', '@csvmill/pipeline'],
    ['apps/cli', '@csvmill/worker'],
  ])('lets %s use %s', async (project, name) => {
    expect(await complaints(projects, `${project}/src/probe.ts`, write(name))).toEqual([]);
  });
});

const ALL_FORMS = Object.entries({
  ...FORMS,
  'an inline type import': (name: string) => `type A = import('${name}').A;`,
});
const MAY_IMPORT = {
  core: [],
  stats: ['core'],
  store: ['core'],
  read: ['core', 'stats', 'store'],
  analysis: ['core', 'stats', 'store'],
  output: ['core', 'stats', 'store', 'read', 'analysis'],
  run: ['core', 'stats', 'store', 'read', 'analysis', 'output'],
};

describe.each(ALL_FORMS)('the layers of the pipeline, on %s', (_, write) => {
  const importing = (file: string, name: string) =>
    complaints(layers, `libs/pipeline/src/${file}`, write(name));

  it.each(Object.entries(MAY_IMPORT))('let %s use only itself and %j', async (layer, above) => {
    const accepted = [];
    for (const other of Object.keys(MAY_IMPORT)) {
      const found = await importing(`${layer}/deep/probe.ts`, `../../${other}/a.js`);
      if (found.length === 0) accepted.push(other);
    }
    expect(accepted).toEqual([...above, layer]);
  });

  it('cannot be bypassed through the index or a new folder', async () => {
    expect(await importing('core/probe.ts', '../index.js')).toHaveLength(1);
    expect(await importing('extra/probe.ts', '../run/a.js')).toEqual([
      expect.stringContaining('in no layer'),
    ]);
  });

  it('do not bind unit tests', async () => {
    expect(await importing('core/probe.test.ts', '../run/a.js')).toEqual([]);
  });
});

describe.each(ALL_FORMS)('the cycle rule, on %s', (_, write) => {
  it.each([
    ['apps/cli/src/version.ts', './main.js', 'version.js → main.js → version.js'],
    ['apps/cli/src/processes/probe.ts', '../start/example.js', 'processes → start → processes'],
    ['libs/settings/src/dashboard.ts', './schema.js', 'schema.js → dashboard.js'],
    ['apps/dashboard/page/format.ts', './files/files.js', 'format.js → files → format.js'],
  ])('keeps %s from importing %s', async (file, name, cycle) => {
    expect(await complaints(cycles, file, write(name))).toEqual([expect.stringContaining(cycle)]);
  });

  it.each([
    ['apps/cli/src/start/probe.ts', '../processes/until.js'],
    ['apps/cli/src/processes/probe.test.ts', '../start/example.js'],
  ])('lets %s import %s', async (file, name) => {
    expect(await complaints(cycles, file, write(name))).toEqual([]);
  });
});
