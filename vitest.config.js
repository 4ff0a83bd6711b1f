import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import process from 'node:process';
import { defineConfig } from 'vitest/config';

const { paths } = JSON.parse(readFileSync('tsconfig.base.json', 'utf8')).compilerOptions;

// Nx sets this, and the commands under test would inherit it.
delete process.env.FORCE_COLOR;

// `--mode package` runs the checks that install csvmill afresh, and those alone.
export default defineConfig(({ mode }) => ({
  resolve: {
    alias: Object.entries(paths).map(([find, [path]]) => ({ find, replacement: resolve(path) })),
  },
  test: {
    testTimeout: 240_000,
    hookTimeout: 120_000,
    chaiConfig: { truncateThreshold: 400 },
    include: [mode === 'package' ? '**/*.check.ts' : '**/*.test.ts'],
  },
}));
