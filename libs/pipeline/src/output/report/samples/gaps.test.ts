import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../../../../test/support/folder.js';
import { randomSource } from '../../../../../../test/support/random.js';
import { gapsByBand } from './gaps.js';

it.each([1, 17, 60_000])('counts the empty texts in each band of %i rows', (rows) => {
  const { uniform } = randomSource(rows);
  const texts = Array.from({ length: rows }, () =>
    uniform() < 0.4 ? '' : 'x'.repeat(1 + 20 * uniform()),
  );
  const folder = temporaryFolder();
  writeFileSync(join(folder, 'note.txt'), `note\n${texts.join('\n')}\n`);
  const bands = Math.min(rows, 13);
  const expected = new Uint32Array(bands);
  texts.forEach((text, row) => (expected[Math.floor((row * bands) / rows)] += Number(text === '')));
  const column = { type: 'text', file: 'note.txt', array: null, count: rows };
  expect(gapsByBand(folder, column, rows, bands)).toEqual(expected);
});
