import { buffer } from 'node:stream/consumers';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { describe, expect, it } from 'vitest';
import { readByFormat } from '../../../../../../test/support/formats.js';
import { read } from '../../../../../../test/support/reading.js';

const TABLE = 'city,n\nOslo,1\nRome,2\n';
const PROSE =
  'These files were exported on Monday, as agreed.\nPlease write to us if anything is missing from them.\n';

/** Members are `[name, content, fields of the directory entry to override]`. */
function zipOf(members) {
  const [data, directory]: Buffer[][] = [[], []];
  let offset = 0;
  for (const [label, content, stated = {}] of members) {
    const [name, packed] = [Buffer.from(label), deflateRawSync(content)];
    const [local, entry] = [Buffer.alloc(30), Buffer.alloc(46)];
    local.write('PK\x03\x04');
    local.writeUInt16LE(name.length, 26);
    entry.write('PK\x01\x02');
    entry.writeUInt16LE(stated.flags ?? 0, 8);
    entry.writeUInt16LE(stated.method ?? 8, 10);
    entry.writeUInt32LE(stated.crc ?? crc32(content), 16);
    entry.writeUInt32LE(packed.length, 20);
    entry.writeUInt32LE(stated.size ?? Buffer.byteLength(content), 24);
    entry.writeUInt16LE(name.length, 28);
    entry.writeUInt16LE(stated.mode ?? 0, 40);
    entry.writeUInt32LE(offset, 42);
    data.push(local, name, packed);
    directory.push(entry, name);
    offset += local.length + name.length + packed.length;
  }
  const end = Buffer.alloc(22);
  end.write('PK\x05\x06');
  end.writeUInt16LE(members.length, 10);
  end.writeUInt32LE(offset, 16);
  return Buffer.concat([...data, ...directory, end]);
}

function tarOf(members) {
  const tar = pack();
  for (const [name, content, header] of members) tar.entry({ name, ...header }, content);
  tar.finalize();
  return buffer(tar);
}

describe.each([
  ['zip', async (members) => zipOf(members)],
  ['tar', tarOf],
  ['tar.gz', async (members) => gzipSync(await tarOf(members))],
])('%s', (_, archiveOf) => {
  it('gives each table by its path, and lists the other members without a warning', async () => {
    const others = [
      ['__MACOSX/data/._a.csv', '\0\x05\x16\x07'],
      ['README.md', '# Data\n'],
      ['notes.txt', PROSE],
      ['scan', Buffer.from('\x89PNG\r\n', 'latin1')],
      ['empty.csv', ''],
    ];
    const sentences =
      'who\tsaid\nAnn\tthat the pump was far too loud\nBob\tthat it had stopped again\n';
    const { texts, passedOver } = await readByFormat(
      await archiveOf([
        ...others,
        ['./data/a.csv', TABLE],
        ['Köln.csv.gz', gzipSync(TABLE)],
        ['log.txt', sentences],
        ['inner.zip', zipOf([['b.csv', TABLE]])],
      ]),
    );
    expect(texts).toEqual({
      'data/a.csv': TABLE,
      'Köln.csv.gz': TABLE,
      'log.txt': sentences,
      'inner.zip/b.csv': TABLE,
    });
    expect(Object.keys(passedOver)).toEqual(others.map(([name]) => name));
    expect(Object.values(passedOver).filter(({ code }) => code)).toEqual([]);
  });

  it('keeps members whose names repeat or lead out of the archive', async () => {
    const names = ['a.csv', 'a.csv', '../b.csv', '/c.csv'];
    const { texts } = await readByFormat(await archiveOf(names.map((name) => [name, TABLE])));
    expect(Object.keys(texts)).toEqual(['a.csv', 'a (2).csv', '../b.csv', '/c.csv']);
  });

  it('follows no link', async () => {
    const link = ['b.csv', '', { mode: 0o120777, type: 'symlink', linkname: 'a.csv' }];
    const { passedOver } = await readByFormat(await archiveOf([['a.csv', TABLE], link]));
    expect(passedOver['b.csv'].reason).toBe('It is a link.');
  });

  it('fails when cut short, and waits if it is still growing', async () => {
    const whole = await archiveOf([
      ['a.csv', TABLE],
      ['b.csv', TABLE],
    ]);
    // A third of the tar file is exactly its first member.
    const cut = whole.subarray(0, whole.length === 3072 ? 1024 : -10);
    await expect(readByFormat(cut)).rejects.toThrow(/damaged or cut short/);
    await expect(readByFormat(cut, { growing: true })).rejects.toMatchObject({
      code: 'empty-file',
    });
  });

  it('is read through the stages', async () => {
    expect((await read(await archiveOf([['a.csv', TABLE]]))).rows).toEqual([
      ['Oslo', 1],
      ['Rome', 2],
    ]);
  });
});

it.each([
  [{ crc: 1 }, 'damaged-archive'],
  [{ size: 14 }, 'damaged-archive'],
  [{ flags: 1 }, 'encrypted-file'],
  [{ method: 14 }, 'unsupported-compression'],
])('warns of a table with %o, and fails if there is no other', async (stated, code) => {
  const bad = ['bad.csv', TABLE, stated];
  const { texts, passedOver } = await readByFormat(zipOf([bad, ['a.csv', TABLE]]));
  expect([texts, passedOver['bad.csv'].code]).toEqual([{ 'a.csv': TABLE }, code]);
  await expect(readByFormat(zipOf([bad]))).rejects.toMatchObject({ code });
});

it('reads a name that is not UTF-8 in code page 437', async () => {
  const { texts } = await readByFormat(zipOf([[Buffer.from('K\x94ln.csv', 'latin1'), TABLE]]));
  expect(Object.keys(texts)).toEqual(['Köln.csv']);
});

const large = zipOf([
  ['a.csv', TABLE],
  ['a.png', '', { size: 6e8 }],
]);
const nested = (depth) => zipOf([depth > 1 ? ['in.zip', nested(depth - 1)] : ['a.csv', TABLE]]);
it.each([
  ['no table', () => zipOf([['notes.txt', PROSE]]), /holds no table/],
  [
    'a Word document',
    () =>
      zipOf([
        ['word/document.xml', ''],
        ['[Content_Types].xml', ''],
      ]),
    /office document/,
  ],
  ['a large member', () => zipOf([['a.csv', TABLE, { size: 2e9 }]]), /200-fold/],
  [
    'archives that are too large together',
    () =>
      zipOf([
        ['a.zip', large],
        ['b.zip', large],
      ]),
    /200-fold/,
  ],
  ['too many members', () => zipOf(Array(10_001).fill(['a', ''])), /10,000 members/],
  ['too many levels', () => nested(6), /5 deep/],
])('refuses a zip with %s', async (_, make, message) => {
  await expect(readByFormat(make())).rejects.toThrow(message);
});
