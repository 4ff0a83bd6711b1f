// Bundles the workspace into dist/. Dependencies stay external: bullmq breaks when bundled.
// All files land side by side, so any of them finds an entry by `new URL('./name.js', import.meta.url)`.
import { chmodSync, rmSync } from 'node:fs';
import { build } from 'esbuild';

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    csvmill: 'apps/cli/src/main.ts',
    library: 'apps/cli/src/library.ts',
    'worker-child': 'apps/worker/src/pool/child-entry.ts',
    'worker-watchdog': 'apps/worker/src/pool/watchdog-entry.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  logLevel: 'warning',
});
chmodSync('dist/csvmill.js', 0o755);
