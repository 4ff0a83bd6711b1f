import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../../../test/support/folder.js';
import type { Plan } from '../plan/plan.js';
import { CHUNK_BYTES } from '../records/text-window.js';
import { countLines } from './count-lines.js';

function linesIn(text: string, { recordsAreLines = false, end = text.length } = {}): number {
  const path = join(temporaryFolder(), 'text');
  writeFileSync(path, text);
  const plan = { text: { path, size: text.length }, syntax: { recordsAreLines } } as Plan;
  return countLines(plan, 0, end);
}

it.each(['\n', '\r', '\r\n', '\r\r\n'])('counts %j as one line end, wherever it falls', (end) => {
  for (const before of [0, 14, 15, 16, CHUNK_BYTES - 2, CHUNK_BYTES - 1, CHUNK_BYTES]) {
    const text = `${'x'.repeat(before)}${end}a${end}b`;
    expect([linesIn(text), linesIn(text + end)]).toEqual([3, 3]);
  }
});

it('counts no line that goes on after the range', () => {
  expect([1, 2, 3, 4].map((end) => linesIn('a\r\nbc', { end }))).toEqual([0, 0, 1, 1]);
});

it('counts the rows of a sheet, and not the lines in its cells', () => {
  expect(linesIn('a,"b\n""c""\nd"\ne,f\n', { recordsAreLines: true })).toBe(2);
});
