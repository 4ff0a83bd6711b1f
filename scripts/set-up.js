// Makes a fresh clone ready, with nothing but Node and npm: `node scripts/set-up.js [SCRIPT...]`
// installs the locked dependencies unless they are there, then runs the named build scripts.
// Plain JavaScript, as it runs before anything is installed. Standard output is left to npm.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import process from 'node:process';

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));

function run(command, args, options = {}) {
  const { status } = spawnSync(command, args, { stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function isInstalled() {
  const { packages } = readJson('package-lock.json');
  // `npm pack` takes the bundled dependencies from node_modules, so indirect ones count too.
  const folders = Object.keys(packages).filter((folder) => folder && !packages[folder].optional);
  return folders.every((folder) => {
    const manifest = `${folder}/package.json`;
    return existsSync(manifest) && readJson(manifest).version === packages[folder].version;
  });
}

function install() {
  process.stderr.write('Installing dependencies...\n');
  // During `npm install --global git+…` or `npm pack --dry-run` these would reach our own install.
  const inherited = /^npm_config_(global|location|prefix|dry_run|omit)$/i;
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !inherited.test(name)),
  );
  const args = ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund'];
  run('npm', args, { env, shell: process.platform === 'win32' });
}

if (!isInstalled()) install();
for (const script of process.argv.slice(2)) {
  run(process.execPath, ['--import', 'tsx', `scripts/${script}.ts`]);
}
