import { closeSync, openSync, readdirSync, readFileSync, statSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { temporaryFolder } from '../../../../test/support/folder.js';
import { Workspace, type RunLocation } from './workspace.js';

function inService() {
  const workspace = new Workspace({ scratch: temporaryFolder({}), inService: true } as RunLocation);
  workspace.makeFolders(['texts']);
  return { workspace, path: join(workspace.folder, 'texts/a.txt') };
}

describe("a repeated task's text about a column", () => {
  it('replaces what a frozen attempt has begun, and that attempt can no longer change it', () => {
    const { workspace, path } = inService();
    const frozen = openSync(path, 'wx');
    writeSync(frozen, 'wh');
    workspace.writeResult('texts/a.txt', 'whole');
    writeSync(frozen, '!');
    closeSync(frozen);
    expect(readFileSync(path, 'utf8')).toBe('whole');
    expect(readdirSync(workspace.run.scratch)).toEqual(['result']);
  });

  it('leaves a whole file alone, since that may have been flushed already', () => {
    const { workspace, path } = inService();
    workspace.writeResult('texts/a.txt', 'whole');
    const { ino, mtimeNs } = statSync(path, { bigint: true });
    workspace.writeResult('texts/a.txt', 'whole');
    expect(statSync(path, { bigint: true })).toMatchObject({ ino, mtimeNs });
  });
});
