import { crc32 } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { readByFormat } from '../../../../../../test/support/formats.js';

const TABLE = `n,square\n${Array.from({ length: 12 }, (_, n) => `${n},${n * n}\n`).join('')}`;
/** That table, as each program compresses it by default. */
const PACKED = {
  bzip2:
    'QlpoOTFBWSZTWWsdoFgAACBZgAAQAAR/4CIBOgAgAFCmTEyDIwin5T0pjTKGSrIC8xANk4ALvnU4nytVLXWUhYBgSQ0EorBQYNJ5s833z8XckU4UJBrHaBYA',
  xz: '/Td6WFoAAATm1rRGAgAhARYAAAB0L+Wj4ABEAENdADcLCmdUObGYNd2xIDO4H9NsGRQCzs3c7iV00x/etvEHiLDohIqNkN76tahUjqovTu85riPd0JOL2k67Tbd8/JSTrGwAAIDZpX8vL5mcAAFfRa9BExsftvN9AQAAAAAEWVo=',
  zstd: 'KLUv/SRFvQEAUsQMErAnHdAIiJqkHJG2ySa7gZky67fKdqKSeg3PdjQfI/AR3qVYvtI+JBvrshNpoQgOwuAQAIgLC5I=',
};
/** With less, or with damage there, a file is not known as compressed. */
const SIGNATURE_BYTES = 10;

describe.each(Object.entries(PACKED))('%s', (_, base64) => {
  const packed = Buffer.from(base64, 'base64');
  const twice = Buffer.concat([packed, packed]);

  it('reads every stream of a file', async () => {
    expect((await readByFormat(packed)).texts).toEqual({ data: TABLE });
    expect((await readByFormat(twice)).texts).toEqual({ data: TABLE + TABLE });
  });

  it('fails wherever a stream is cut short', async () => {
    for (let size = SIGNATURE_BYTES; size < twice.length; size++) {
      if (size === packed.length) continue;
      await expect(readByFormat(twice.subarray(0, size)), String(size)).rejects.toMatchObject({
        code: 'damaged-archive',
      });
    }
  });

  it('never gives other text when a byte is damaged', async () => {
    for (let at = SIGNATURE_BYTES; at < twice.length; at++) {
      const damaged = Buffer.from(twice);
      damaged[at] ^= 0x10;
      const outcome = await readByFormat(damaged).then(
        ({ texts }) => texts.data,
        (error) => error.name,
      );
      expect([TABLE + TABLE, 'InputError'], String(at)).toContain(outcome);
    }
  });

  it('waits while the file is growing', async () => {
    await expect(readByFormat(packed, { growing: true })).rejects.toMatchObject({
      code: 'empty-file',
    });
  });
});

it('reads xz streams that ask for a dictionary of 1.5 GiB', async () => {
  const packed = Buffer.from(PACKED.xz, 'base64');
  const blockHeader = packed.subarray(12, 24);
  blockHeader[4] = 37;
  blockHeader.writeUInt32LE(crc32(blockHeader.subarray(0, 8)), 8);
  const { texts } = await readByFormat(Buffer.concat([packed, packed]));
  expect(texts).toEqual({ data: TABLE + TABLE });
});
