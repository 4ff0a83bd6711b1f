// Builds dist/program.cjs, its bytecode, and a launcher for each way into it; see apps/cli/src/launch.ts.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { build, type BuildOptions, type Metafile, type Plugin } from 'esbuild';

const ENTRIES = ['csvmill', 'pipeline-thread', 'worker-child', 'dataset-process'];
/** Every command needs these, so they should be in the bytecode too. */
const BUNDLED = ['zod', 'commander', 'ignore'];

/** zod's other languages are half of its size, and are never used. */
const zodInEnglish: Plugin = {
  name: 'zod-in-english',
  setup(bundler) {
    const contents = "export { default as en } from './en.js';";
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents }));
  },
};

/**
 * Escapes all non-ASCII characters, as V8 loads ASCII source in a third of the time. esbuild leaves
 * them only in regular expressions and tagged templates. An escape means the same there, provided
 * that `String.raw` templates with such text are only used to build regular expressions.
 */
function inAscii(code: string): string {
  const escaped = (unit: string): string =>
    `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return code.replace(/[\x80-\uffff]/g, escaped);
}

/** V8 compiles a function when it is first called, so the bytecode is taken after a typical run. */
function keepBytecode(): void {
  const cwd = mkdtempSync(join(tmpdir(), 'csvmill-build-'));
  const args = [
    resolve('dist/csvmill.js'),
    'run',
    resolve('examples/greenhouse.csv'),
    '--out',
    '.',
  ];
  try {
    execFileSync(process.execPath, args, {
      cwd,
      env: { CSVMILL_KEEP_BYTECODE: '1' },
      stdio: ['ignore', 'ignore', 2],
    });
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

export async function buildProgram(forNode: BuildOptions): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    ...forNode,
    entryPoints: ['apps/cli/src/program.ts'],
    write: false,
    external: forNode.external?.filter((name) => !BUNDLED.includes(name)),
    plugins: [...(forNode.plugins ?? []), zodInEnglish],
    format: 'cjs',
    define: { 'import.meta.url': 'moduleUrl' },
    supported: { 'dynamic-import': false },
    metafile: true,
  });
  const program = `(function (module, require, moduleUrl) {${inAscii(outputFiles[0].text)}})`;
  writeFileSync('dist/program.cjs', program);
  for (const entry of ENTRIES) {
    const contents = `import { launch } from './launch.js';\nawait launch('${entry}');`;
    await build({
      ...forNode,
      stdin: { contents, resolveDir: 'apps/cli/src' },
      banner: { js: '#!/usr/bin/env node' },
      format: 'esm',
      outfile: `dist/${entry}.js`,
    });
  }
  keepBytecode();
  return metafile;
}
