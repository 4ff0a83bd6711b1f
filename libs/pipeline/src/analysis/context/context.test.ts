import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { npyHeader } from '../../store/npy.js';
import { Workspace } from '../../store/workspace.js';
import { ColumnContext, TableContext } from './context.js';

test('a column is sorted once for all analyzers', () => {
  const scratch = mkdtempSync(join(tmpdir(), 'csvmill-context-'));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const workspace = new Workspace({ scratch, settings: {} });
  workspace.makeFolders([]);
  workspace.writeResult('0.npy', (append) => {
    append(npyHeader(4));
    append(Float64Array.of(3, NaN, 1, 2));
  });
  const table = new TableContext(workspace, { rows: 4, columns: [{ array: '0.npy', count: 3 }] });
  const context = new ColumnContext(table, 0);

  const sorted = context.sorted();
  expect([...sorted]).toEqual([1, 2, 3]);
  expect(context.sorted()).toBe(sorted);
});
