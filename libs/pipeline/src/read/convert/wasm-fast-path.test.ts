// The WebAssembly kernels must give the same results as the TypeScript code.
import fc from 'fast-check';
import { afterEach, expect, it, vi } from 'vitest';
import { read } from '../../../../../test/support/reading.js';
import { RowFinder } from '../rows/row-finder.js';
import { WasmFastPath } from './wasm-fast-path.js';

const NEAR_MISSES = {
  number: `0|-0|7|-12|007|0.5|00.5|1.|.5|1.234|-1.234|0.123|1234.567|1,5|1,234|1e5|1E-5|1.5e+300|1e|1e+|2e0001|-|--1|+1|-99|-999.9|-9.9e1|-0.99e2|-98|20240131|19991301|202401311200|12345678|9007199254740993|123456789012345.6|1234567890123456e3|1.2.3|5 kg|4.7K|3 p|5*|<LOD| 4 |\t4|NA|inf|`,
  date: `2024-02-29|2023-02-29|2024-04-31|2024-13-01|2024-00-10|1969-12-31|1970-01-01|2099-12-31|2100-03-01|2024-03-31 02:30|2024-03-31T02:30|2024-10-27 02:30:00|2024-01-31T23:59:59|2024-01-31 24:00:00|2024-01-31 23:59:60|2024-01-31T10:00Z|2024-01-31 10:00Z|2024-01-31T10:00:05Z|2024-01-31 10:00:05Z|2024-01-31Z|2024-01-31 10:00:0x|2024-01-31 10:00:05.5|2024/01/31|2024-01-31 10|2024-01-31x10:00|20240131|NA|`,
  text: `plain|other words|station-7|a|ab|abc|NA|n/a|null|None|true|No|Jan 2024|March|marching|USD 5|R$ 5|US$5|a.m.|back\\slash and a long way on\\|two\nlines|tail\u00a0|tail\t| padded |é|=1+1|-x|12|exactly sixteen!|seventeen letters|twenty-one characters|say "hi"|gone|Okt-24|juin-24|site-12|marzec 2024|Report 1999|Freitag, 14. März 2025 06:00|Mo, 14.03.25|R7.3.14|H31/04/30|FY24|NGN 500|NGN3,000.00|ABC 123|DR 12.50|R 2,00|S/ 3.00|ND (0.5)|Jan-Mar 2025|Okt-Dez 2025|Below detection limit|="007"|'007|`,
  boolean: `true|false|TRUE|False|yes|no|t|1|0|NA| true |maybe|`,
};
const ODD_LINES = [
  '',
  '# remark',
  'c0,c1,c2',
  'lone',
  'a,"open',
  '1,2,3,4',
  '"x"y,1,2',
  'x,,',
  '1,\0,2',
  '1,b"c,d"',
];

const columns = fc
  .constantFrom(...Object.entries(NEAR_MISSES))
  .chain(([kind, texts]) =>
    fc.subarray(texts.split('|'), { minLength: 1 }).map((cells) => ({ kind, cells })),
  );
const cases = fc.tuple(columns, columns, columns).chain((three) => {
  const row = fc
    .tuple(...three.map(({ cells }) => fc.tuple(fc.constantFrom(...cells), fc.nat(9))))
    .map((cells) =>
      cells
        .map(([text, quoteChance]) =>
          quoteChance === 0 || /[",\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text,
        )
        .join(','),
    );
  const line = fc.oneof(
    { arbitrary: row, weight: 30 },
    { arbitrary: fc.constantFrom(...ODD_LINES), weight: 1 },
  );
  const types = three.map(({ kind }, at) => [`c${at}`, kind === 'date' ? 'datetime' : kind]);
  return fc.record({
    lines: fc.array(line, { minLength: 40, maxLength: 120 }),
    end: fc.constantFrom('\n', '\r\n'),
    settings: fc.record(
      {
        type: fc.constant(Object.fromEntries(types)),
        decimal: fc.constantFrom('.', ','),
        timezone: fc.constant('Europe/Berlin'),
        missingMarkers: fc.constant(['gone']),
      },
      { requiredKeys: [] },
    ),
  });
});

afterEach(() => vi.restoreAllMocks());

it('reads the same with the kernels as without them', async () => {
  await fc.assert(
    fc.asyncProperty(cases, async ({ lines, end, settings }) => {
      const text = ['c0,c1,c2', ...lines, ''].join(end);
      const options = { ...settings, delimiter: ',', header: 1, skipLines: 0 };
      const quick = await read(text, options);
      vi.spyOn(WasmFastPath.prototype, 'convert').mockImplementation((_, row) => row);
      vi.spyOn(RowFinder.prototype, 'findRows').mockReturnValue(0);
      const slow = await read(text, options);
      vi.restoreAllMocks();
      expect([quick.table, quick.files]).toEqual([slow.table, slow.files]);
    }),
    { seed: 4, numRuns: 200, endOnFailure: true },
  );
});

it('leaves next to nothing of an ordinary table to the slow code', async () => {
  const rows = Array.from(
    { length: 500 },
    (_, row) => `${row},${row}.5,2024-01-02 03:04:05,site-${row},${row % 2 === 0},"x, ""y"""\n`,
  );
  const kernelCalls = vi.spyOn(WasmFastPath.prototype, 'convert');
  const scans = vi.spyOn(RowFinder.prototype, 'findRows');
  await read(`a,b,c,d,e,f\n${rows.join('')}`);
  const whileWriting = kernelCalls.mock.calls.filter(([{ converter }]) => converter.writesLines);
  expect(whileWriting.length).toBeLessThan(25);
  expect(scans.mock.calls.length).toBeLessThan(10);
});
