import { chmodSync, existsSync, readFileSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { BatchFlusher, flushTree } from '@csvmill/disk';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { until } from '../support/service.js';

afterEach(() => vi.unstubAllEnvs());

/** Puts a `sync` on the path that logs its call, and ends as soon as a file says how. */
function heldSync() {
  const folder = temporaryFolder({
    sync: '#!/bin/sh\ncd "${0%/*}"\necho "$1" >>calls\nuntil [ -s code ]; do sleep 0.02; done\nexit $(cat code)\n',
  });
  chmodSync(join(folder, 'sync'), 0o755);
  vi.stubEnv('PATH', folder + delimiter + process.env.PATH);
  const log = join(folder, 'calls');
  return {
    calls: () => (existsSync(log) ? readFileSync(log, 'utf8').trim().split('\n') : []),
    end: (code: number) => writeFileSync(join(folder, 'code'), `${code}`),
  };
}

function flushBurst(count: number) {
  const flusher = new BatchFlusher();
  const folders = Array.from({ length: count }, () => temporaryFolder({ 'a.txt': 'a' }));
  const flushed: string[] = [];
  const all = folders.map((folder) => flusher.flushTree(folder).then(() => flushed.push(folder)));
  return { folders, flushed, all };
}

const EXT4 = 0xef53;
const isBatched = process.platform === 'linux' && statfsSync(tmpdir()).type === EXT4;

describe.runIf(isBatched)('a burst of results', () => {
  it('shares one flush of the volume, and none of them counts as flushed before it ends', async () => {
    const sync = heldSync();
    const { flushed, all } = flushBurst(12);
    await until(() => sync.calls().length > 0 && flushed.length >= 3);
    expect(flushed).toHaveLength(3);
    sync.end(0);
    await Promise.all(all);
    expect(sync.calls()).toEqual(['-f']);
  });

  it('is flushed file by file if that fails', async () => {
    const sync = heldSync();
    const { folders, all } = flushBurst(5);
    await until(() => sync.calls().length > 0);
    rmSync(folders[4], { recursive: true });
    sync.end(1);
    await expect(all[4]).rejects.toThrow('ENOENT');
    await Promise.all(all.slice(0, 4));
  });
});

describe.runIf(isBatched)('results of many files', () => {
  const folderOf = (count: number) =>
    temporaryFolder(Object.fromEntries(Array.from({ length: count }, (_, i) => [`${i}.txt`, 'a'])));

  it('are flushed with their volume, unlike those of few', async () => {
    const sync = heldSync();
    sync.end(0);
    await flushTree(folderOf(100));
    expect(sync.calls()).toEqual([]);
    await flushTree(folderOf(1000));
    expect(sync.calls()).toEqual(['-f']);
  });

  it('are flushed file by file if that fails', async () => {
    const sync = heldSync();
    const folder = folderOf(1000);
    const flushed = flushTree(folder);
    rmSync(join(folder, '7.txt'));
    sync.end(1);
    await expect(flushed).rejects.toThrow('ENOENT');
  });
});
