// What the real command says of a table that a test makes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { resultsOf } from './results.js';

export const made = (length, make) => Array.from({ length }, (_, row) => make(row));
export const day = (days) => new Date(Date.UTC(2018, 0, 1 + days)).toISOString().slice(0, 10);
export const month = (months) => new Date(Date.UTC(2000, months)).toISOString().slice(0, 10);
export const OF_SEQUENCE = ['trend', 'movement', 'change', 'event', 'season', 'gap'];

export async function profiled(header, rows, flags = []) {
  const cells = rows.map((row) => row.map((cell) => (cell.toFixed ? +cell.toFixed(3) : cell)));
  const folder = await resultsOf([header.split(','), ...cells], { flags });
  const text = readFileSync(join(folder, 'profile.json'), 'utf8');
  const profile = JSON.parse(text);
  const kinds = profile.findings.map(({ kind }) => kind);
  return {
    ...profile,
    folder,
    text,
    kinds,
    messages: profile.findings.map(({ message }) => message),
  };
}
