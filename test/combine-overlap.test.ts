import { expect, it } from 'vitest';
import { combineFiles } from '../apps/cli/src/local/combine-files.js';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';

type Row = (file: number, at: number) => unknown[];

const hour = (at: number) => new Date(Date.UTC(2025, 2, 3, at)).toISOString();
const noise = (file: number, at: number) => Math.sin(1 + 100 * file + at * at).toFixed(3);

/** Three files, of which each has `more` rows than the one before. */
function folderOf(header: string, row: Row, more = 0) {
  const text = (file: number) =>
    [header, ...Array.from({ length: 24 + more * file }, (_, at) => row(file, at)), ''].join('\n');
  return temporaryFolder({ '1.csv': text(0), '2.csv': text(1), '3.csv': text(2) });
}

async function overlapOf(folder: string) {
  const { profile } = await combineFiles('all', [folder], { jobs: 1 });
  return profile.warnings.find(({ code }) => code === 'files-overlap')?.message;
}

it('run and inspect keep the rows of overlapping files, count them and point to merge', async () => {
  const cwd = folderOf('time,flow', (file, at) => [hour(22 * file + at), noise(file, at)]);
  const warning = /1\.csv, 2\.csv and 3\.csv overlap: 4 rows repeat the "time" .*csvmill merge/;
  for (const line of ['inspect --combine .', 'run --combine all . --redact']) {
    const { code, stdout } = await csvmill(line.split(' '), { cwd });
    expect([code, stdout]).toEqual([0, expect.stringMatching(warning)]);
    expect(stdout).toContain('72 rows');
  }
});

it.each<[string, string, Row, string]>([
  [
    'the series of a long table',
    'time,sensor,value',
    (file, at) => [hour(11 * file + (at >> 1)), at % 2 ? 'in' : 'out', noise(file, at)],
    '4 rows repeat the "time" and "sensor"',
  ],
  [
    'identifiers',
    'order_id,weight',
    (file, at) => [`B${21 * file + at}`, noise(file, at)],
    '6 rows repeat the "order_id"',
  ],
  [
    'one station among others',
    'time,station,flow',
    (file, at) => [hour(at + 9 * file), file === 1 ? 'Ely' : 'Rye', noise(file, at)],
    '1.csv and 3.csv overlap: 6 rows',
  ],
])('finds the overlap of %s', async (_, header, row, message) => {
  expect(await overlapOf(folderOf(header, row))).toContain(message);
});

it('finds the whole rows that a growing export repeats', async () => {
  const folder = folderOf('id,weight', (_, at) => [at + 1, noise(0, at)], 5);
  expect(await overlapOf(folder)).toContain('53 rows repeat every cell');
});

it.each<[string, string, Row]>([
  ['days that follow each other', 'time,flow', (f, at) => [hour(24 * f + at), noise(f, at)]],
  ['named stations', 'time,station,flow', (f, at) => [hour(at), `S${f}`, noise(f, at)]],
  ['numbered stations', 'time,station,flow', (f, at) => [hour(at), 401 + f, noise(f, at)]],
  ['row numbers', 'id,weight', (f, at) => [at + 1, noise(f, at)]],
  ['spectra', 'wavelength (nm),absorbance', (f, at) => [400 + 5 * at, noise(f, at)]],
  ['regions on other days', 'date,region,cases', (f, at) => [hour(24 * f), `R${at}`, noise(f, at)]],
  [
    'rows without a time',
    'time,flow',
    (f, at) => [at === 5 ? '' : hour(24 * f + at), noise(f, at)],
  ],
])('sees none in %s', async (_, header, row) => {
  expect(await overlapOf(folderOf(header, row))).toBeUndefined();
});
