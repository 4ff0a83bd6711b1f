// Bundles the workspace into dist/. Most dependencies stay external: bullmq breaks when bundled.
// All files land side by side, so any of them finds an entry by `new URL('./name.js', import.meta.url)`.
import { chmodSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build, type Plugin } from 'esbuild';
import { bundledLicences } from './bundled-licences.js';
import { compiledKernels } from './compile-kernels.js';

// A development dependency that the code imports is bundled: d3's many small modules take 35 ms to load.
const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8')) as {
  dependencies: object;
};
/** Every command needs these, and bundled they load in a third of the time. */
const BUNDLED = ['zod', 'commander', 'ignore'];
const REQUIRE_SHIM =
  "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);";

/** zod's other languages are half of its size, and are never used. */
const zodInEnglish: Plugin = {
  name: 'zod-in-english',
  setup(bundler) {
    const contents = "export { default as en } from './en.js';";
    bundler.onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents }));
  },
};

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    csvmill: 'apps/cli/src/main.ts',
    library: 'apps/cli/src/library.ts',
    'pipeline-thread': 'libs/pipeline/src/local/thread-entry.ts',
    'worker-child': 'apps/worker/src/pool/child-entry.ts',
    'worker-watchdog': 'apps/worker/src/pool/watchdog-entry.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  external: Object.keys(dependencies).filter((name) => !BUNDLED.includes(name)),
  banner: { js: REQUIRE_SHIM },
  plugins: [zodInEnglish],
  // Inlines constants across files, which the scanning loops depend on; names and layout stay.
  minifySyntax: true,
  metafile: true,
  logLevel: 'warning',
});
chmodSync('dist/csvmill.js', 0o755);
writeFileSync('dist/kernels.wasm', compiledKernels());
writeFileSync('dist/bundled-licences.txt', bundledLicences(metafile));

// The dashboard's page runs in the browser, so its one dependency is bundled in.
const PAGE = 'apps/dashboard/page';
await build({
  entryPoints: ['index.html', 'logo.svg', 'main.tsx', 'styles/main.css'].map(
    (name) => `${PAGE}/${name}`,
  ),
  entryNames: '[name]',
  outdir: 'dist/page',
  bundle: true,
  format: 'esm',
  loader: { '.html': 'copy', '.svg': 'copy' },
  banner: { js: `/* Includes Preact.\n${readFileSync('node_modules/preact/LICENSE', 'utf8')}*/` },
  logLevel: 'warning',
});
