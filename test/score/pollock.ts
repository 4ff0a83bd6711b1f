// npm run score:pollock -- FOLDER
// Scores `csvmill read`, without settings, on the Pollock benchmark of badly formed files.
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { parse } from 'csv-parse/sync';
import { csvmill } from '../support/command.js';
import { FULL_SCORE, pollockScore } from './pollock-score.js';

/** Where the files and their weights are: in the benchmark's repository, and in a sample of it. */
const LAYOUTS = [
  { files: 'polluted_files', weights: 'pollock_weights.json' },
  { files: '.', weights: 'weights.json' },
];
/** Keeps a command line within the 32,767 characters that Windows allows. */
const FILES_IN_A_COMMAND = 200;

function rowsOf(path: string): string[][] {
  const text = readFileSync(path, 'utf8').replace(/\r\n?/g, '\n');
  return parse(text, { bom: true, relax_column_count: true, relax_quotes: true });
}

async function scoresOf(files: string): Promise<Map<string, number>> {
  const names = readdirSync(join(files, 'csv')).sort();
  const out = mkdtempSync(join(tmpdir(), 'csvmill-score-'));
  try {
    for (let at = 0; at < names.length; at += FILES_IN_A_COMMAND) {
      const batch = names.slice(at, at + FILES_IN_A_COMMAND);
      await csvmill(['read', ...batch, '--out', out], { cwd: join(files, 'csv') });
    }
    const scoreOf = (name: string) =>
      existsSync(join(out, name))
        ? pollockScore(rowsOf(join(files, 'clean', name)), rowsOf(join(out, name)))
        : 0;
    return new Map(names.map((name) => [name, scoreOf(name)]));
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}

function meanOf(scores: Map<string, number>, weightOf: (name: string) => number): string {
  let [sum, weights] = [0, 0];
  for (const [name, score] of scores) {
    sum += weightOf(name) * score;
    weights += weightOf(name);
  }
  return (sum / weights).toFixed(3);
}

const [folder] = process.argv.slice(2);
const layout =
  folder &&
  LAYOUTS.find(({ files }) =>
    ['csv', 'clean'].every((part) => existsSync(join(folder, files, part))),
  );
if (!layout) {
  console.error('Name a folder that has csv/ and clean/, in itself or in polluted_files/.');
  process.exit(2);
}

const scores = await scoresOf(resolve(folder, layout.files));
for (const [name, score] of [...scores].sort((a, b) => a[1] - b[1])) {
  if (score < FULL_SCORE) console.log(`${score.toFixed(3)}  ${name}`);
}
console.log(`${scores.size} files. Simple score: ${meanOf(scores, () => 1)}`);
const weightsPath = join(folder, layout.weights);
if (existsSync(weightsPath)) {
  const weights: Record<string, number> = JSON.parse(readFileSync(weightsPath, 'utf8'));
  console.log(`Weighted score: ${meanOf(scores, (name) => weights[name] ?? 0)}`);
} else {
  console.log(`No weighted score, as there is no ${weightsPath}.`);
}
