import { ESLint } from 'eslint';
import { describe, expect, it } from 'vitest';

const eslint = new ESLint({
  // The boundary rules need no types, and files that are not on disk have none.
  overrideConfig: { languageOptions: { parserOptions: { projectService: false } } },
  ruleFilter: ({ ruleId }) => ruleId.startsWith('no-restricted-'),
});

async function complaints(project: string, code: string) {
  const [{ messages }] = await eslint.lintText(code, { filePath: `${project}/src/probe.ts` });
  return messages.map(({ ruleId }) => ruleId);
}

const FORMS = {
  'an import': (name: string) => `import { a } from '${name}';`,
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
    ['libs/queue', '@csvmill/dashboard'],
    ['libs/queue', '../../../apps/worker/src/index.js'],
    ['libs/settings', '@csvmill/pipeline'],
    ['apps/watcher', '@csvmill/worker'],
    ['apps/dashboard', '@csvmill/watcher'],
    ['apps/cli', '../../../libs/queue/src/index.js'],
  ])('keeps %s from using %s', async (project, name) => {
    expect(await complaints(project, write(name))).toEqual([
      expect.stringMatching(/^no-restricted/),
    ]);
  });

  it.each([
    ['libs/pipeline', 'csv-parse/sync'],
    ['libs/queue', 'bullmq'],
    ['apps/worker', '@csvmill/pipeline'],
    ['apps/cli', '@csvmill/worker'],
  ])('lets %s use %s', async (project, name) => {
    expect(await complaints(project, write(name))).toEqual([]);
  });
});
