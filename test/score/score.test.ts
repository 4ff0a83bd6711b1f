import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { pollockScore } from './pollock-score.js';

async function printedBy(script: string, folder: string) {
  const args = ['--import', 'tsx', `test/score/${script}.ts`, folder];
  return (await promisify(execFile)(process.execPath, args)).stdout;
}

describe('score:cases', () => {
  const levels = 'day,Water level\n2025-03-01,1\n2025-03-02,2\n2025-03-03,6\n';
  const start = Date.UTC(2025, 2, 1) / 1000;

  it('tells right files from those that are wrong with a warning or in silence', async () => {
    const folder = temporaryFolder({
      'right.csv': levels,
      'silent.csv': levels,
      'warned.csv': 'day,level\n01/02/2025,1\n07/03/2025,2\n02/11/2025,3\n05/01/2025,4\n',
      'refused.csv': '%PDF-1.7\n',
      'expected.json': JSON.stringify({
        'right.csv': {
          rows: 3,
          names: ['day', 'Water level'],
          structure: { axis: { kind: 'time', start } },
          checks: [{ index: 1, nameHas: 'LEVEL', type: 'numeric', stats: { mean: 3 } }],
        },
        'silent.csv': {
          tolerance: 1e-3,
          structure: { axis: { start: start + 60 } },
          checks: [{ index: 1, nameHas: 'flow', stats: { min: 1.0001, max: 7 } }],
        },
        'warned.csv': { rows: 5 },
        'refused.csv': {},
      }),
    });
    const printed = await printedBy('cases', folder);
    expect(printed).toContain(
      [
        'silent.csv: silently wrong',
        `  start of the axis (day) is ${start}, not ${start + 60}`,
        '  name of column 1 (Water level) lacks "flow"',
        '  max of column 1 (Water level) is 6, not 7',
      ].join('\n'),
    );
    expect(printed).toContain('4 files: 1 right, 2 wrong with a warning, 1 silently wrong.');
  });

  it('stops at a file that is listed but absent', async () => {
    const folder = temporaryFolder({ 'expected.json': '{"gone.csv": {}}' });
    await expect(printedBy('cases', folder)).rejects.toThrow(/There is no .*gone\.csv/);
  });
});

describe('score:pollock', () => {
  it('takes points off records and cells for a lost row', () => {
    const clean = [['a'], ['1'], ['1']];
    const [records, cells] = [1 + 1 / 2 + 2 / 3, 1 + 2 / 3 + 4 / 5];
    expect(pollockScore(clean, clean.slice(0, 2))).toBeCloseTo(1 + 3 + records + cells);
  });

  it.each([
    ['polluted_files/', 'pollock_weights.json'],
    ['', 'weights.json'],
  ])('gives a refused file no points, with files in "%s" and %s', async (files, weights) => {
    const folder = temporaryFolder({
      [`${files}csv/semicolons.csv`]: 'item;price\npen;2\nink;5\n',
      [`${files}clean/semicolons.csv`]: 'item,price\r\npen,2\r\nink,5\r\n',
      [`${files}csv/refused.csv`]: '%PDF-1.7\n',
      [`${files}clean/refused.csv`]: 'item\n',
      [weights]: '{"semicolons.csv": 3, "refused.csv": 1}',
    });
    expect(await printedBy('pollock', folder)).toBe(
      '0.000  refused.csv\n2 files. Simple score: 5.000\nWeighted score: 7.500\n',
    );
  });
});
