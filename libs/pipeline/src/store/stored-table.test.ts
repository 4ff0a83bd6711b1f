import { expect, it } from 'vitest';
import { resultsOf } from '../../../../test/support/results.js';
import { readTable } from './stored-table.js';

const ROWS = [
  ['count', 'mass', 'seen', 'took', 'ok', 'remark'],
  ['9007199254740993', 1.5, '2024-03-01T00:00:00.25Z', '25:00:00', 'yes', 'two\nlines'],
  ['', '', '', '', '', 'a\\n'],
  [-3, 2, '1969-12-31T23:59:59Z', '00:00:01', 'no', ''],
];
const TYPES = ['--type', 'count=integer', '--type', 'took=time'];

it('gives exact values, nulls and source lines, whatever the size of a batch', async () => {
  const { columns, batches } = readTable(await resultsOf(ROWS, { flags: TYPES }));
  expect(columns.map(({ valueType }) => valueType).join()).toBe(
    'int64,number,datetime,time,boolean,text',
  );
  for (const [batchBytes, count] of [
    [undefined, 1],
    [1, 3],
  ]) {
    const all = [...batches(batchBytes)];
    expect(all).toHaveLength(count as number);
    expect(all.flatMap(({ sourceLines }) => [...(sourceLines ?? [])])).toEqual([2, 4, 5]);
    expect(columns.map((_, at) => all.flatMap(({ values }) => values[at]))).toEqual([
      [9007199254740993n, null, -3n],
      [1.5, null, 2],
      [1709251200250000n, null, -1000000n],
      [90_000, null, 1],
      [true, null, false],
      ['two\nlines', 'a\\n', null],
    ]);
  }
});

it('needs the column files, but not the arrays', async () => {
  const [batch] = readTable(await resultsOf(ROWS, { flags: ['--outputs', 'columns'] })).batches();
  expect(batch.values[1]).toEqual([1.5, null, 2]);
  expect(batch.sourceLines).toBeNull();
  const bare = await resultsOf(ROWS, { flags: ['--outputs', 'report'] });
  expect(() => readTable(bare)).toThrow('has no column files');
});
