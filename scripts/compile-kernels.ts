// Compiles the AssemblyScript kernels to WebAssembly. That takes seconds, so the result is kept,
// under a digest of all that shapes it.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';

const FOLDER = 'libs/pipeline/assembly';
const CACHE = 'node_modules/.cache/csvmill';
/**
 * 128 MiB, which cost nothing until touched. Growing the memory detaches its buffer, and from then on
 * V8 checks every access to a typed array in that thread.
 */
const INITIAL_PAGES = 2048;
const COMPILE =
  'assemblyscript/bin/asc.js --runtime stub --enable simd --noAssert --disableWarning 112 ' +
  `--initialMemory ${INITIAL_PAGES}`;
// Node 20 inlines no WebAssembly calls by itself, and asc's own optimiser only the very smallest.
const OPTIMISE =
  'binaryen/bin/wasm-opt -O3 --always-inline-max-function-size 300 --enable-simd ' +
  '--enable-bulk-memory --enable-sign-ext --enable-nontrapping-float-to-int';

function run(command: string, input: string, output: string): void {
  const args = [...`node_modules/${command}`.split(' '), input, '-o', output];
  execFileSync(process.execPath, args, { stdio: ['ignore', 2, 2] });
}

export function compiledKernels(): Buffer {
  const inputs = [
    ...readdirSync(FOLDER, { recursive: true, encoding: 'utf8' })
      .filter((name) => name.endsWith('.ts'))
      .map((name) => `${FOLDER}/${name}`),
    'libs/pipeline/src/core/kernels/contract.ts',
    'node_modules/assemblyscript/package.json',
    'scripts/compile-kernels.ts',
  ];
  const digest = createHash('sha256');
  for (const path of inputs) digest.update(readFileSync(path));
  const cached = `${CACHE}/${digest.digest('hex')}.wasm`;
  if (!existsSync(cached)) {
    const draft = `${CACHE}/draft-${process.pid}.wasm`;
    mkdirSync(CACHE, { recursive: true });
    run(COMPILE, `${FOLDER}/index.ts`, draft);
    run(OPTIMISE, draft, draft);
    renameSync(draft, cached);
  }
  return readFileSync(cached);
}
