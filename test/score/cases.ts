// npm run score:cases -- FOLDER...
// Runs csvmill on each file that a folder's expected.json names, and says which it reads right.
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { existsSync, readFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { Profile } from '@csvmill/pipeline';
import { csvmill } from '../support/command.js';
import { faultsOf, type Expected } from './compare-profile.js';

const VERDICTS = ['right', 'wrong with a warning', 'silently wrong'] as const;
/** A run of a small file keeps one core busy. */
const FILES_AT_ONCE = 2;

interface Case {
  path: string;
  expected: Expected;
}

interface Outcome {
  verdict: (typeof VERDICTS)[number];
  faults: string[];
  /** The codes of the warnings that tell a user to check the reading. */
  doubts: string[];
}

function stop(message: string): never {
  console.error(message);
  process.exit(2);
}

function casesIn(folder: string): Case[] {
  const list = join(folder, 'expected.json');
  if (!existsSync(list)) stop(`There is no ${list}. Name a folder that has an expected.json.`);
  const entries: Record<string, Expected> = JSON.parse(readFileSync(list, 'utf8'));
  return Object.entries(entries).map(([name, expected]) => {
    const path = join(folder, name);
    // csvmill would refuse it, which would count as a warning.
    if (!existsSync(path)) stop(`There is no ${path}. Add it, or take it out of ${list}.`);
    return { path, expected };
  });
}

async function score({ path, expected }: Case): Promise<Outcome> {
  const out = await mkdtemp(join(tmpdir(), 'csvmill-score-'));
  try {
    const { code, stderr } = await csvmill(['run', path, '--out', out, ...(expected.args ?? [])]);
    if (code !== 0)
      return { verdict: 'wrong with a warning', faults: [`refused: ${stderr.trim()}`], doubts: [] };
    const written = join(out, `${basename(path)}.results`, 'profile.json');
    const profile: Profile = JSON.parse(await readFile(written, 'utf8'));
    const faults = faultsOf(profile, expected);
    const doubts = [...new Set(profile.warnings.map((warning) => warning.code))].filter(
      (name) => name === 'doubtful-reading' || name.startsWith('ambiguous-'),
    );
    const ifWrong = doubts.length > 0 ? 'wrong with a warning' : 'silently wrong';
    return { verdict: faults.length === 0 ? 'right' : ifWrong, faults, doubts };
  } finally {
    await rm(out, { recursive: true, force: true });
  }
}

const cases = process.argv.slice(2).flatMap(casesIn);
if (cases.length === 0) stop('Name one or more folders whose expected.json lists files.');

const outcomes: Outcome[] = [];
const waiting = cases.entries();
await Promise.all(
  Array.from({ length: FILES_AT_ONCE }, async () => {
    for (const [at, each] of waiting) outcomes[at] = await score(each);
  }),
);

for (const [at, { verdict, faults, doubts }] of outcomes.entries()) {
  if (verdict === 'right' && !doubts.includes('doubtful-reading')) continue;
  console.log(`${cases[at].path}: ${verdict}${doubts.length ? ` (${doubts.join(', ')})` : ''}`);
  for (const fault of faults) console.log(`  ${fault}`);
}
const having = (verdict: string) => outcomes.filter((outcome) => outcome.verdict === verdict);
const totals = VERDICTS.map((verdict) => `${having(verdict).length} ${verdict}`);
const doubted = having('right').filter(({ doubts }) => doubts.includes('doubtful-reading'));
console.log(`${cases.length} files: ${totals.join(', ')}.`);
console.log(`Right, but warned of doubtful-reading: ${doubted.length}.`);
