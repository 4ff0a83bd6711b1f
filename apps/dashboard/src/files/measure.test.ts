import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { openResults } from '@csvmill/pipeline';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../../../../test/support/folder.js';
import { readMeasure } from './measure.js';

const structure = { axis: { kind: 'time', columns: ['at'], start: 10, end: 30 } };

async function measureOf(columns: object[], replaced = -1) {
  const out = temporaryFolder();
  const deliveries = columns.map((column, i) => {
    const source = { sha256: i === replaced ? 'other' : 'same' };
    const profile = { source, structure, columns: [{ name: 'mass', unit: 'kg', ...column }] };
    mkdirSync(join(out, `${i}.results`));
    writeFileSync(join(out, `${i}.results/profile.json`), JSON.stringify(profile));
    return { file: `${i}`, results: `${i}.results`, sha256: 'same', arrivedAt: i };
  });
  return readMeasure(await openResults(out, {}), deliveries, 'mass');
}

const stats = { mean: 2, min: 1, max: 3 };

it('bounds the points of many deliveries without losing a spike', async () => {
  const x = Array.from({ length: 200 }, (_, i) => i);
  const smoothing = { x, mean: x, min: x, max: x.with(77, 999) };
  const { deliveries } = await measureOf(new Array(60).fill({ smoothing }));
  expect(deliveries.flatMap(({ series }) => series[0].x)).toHaveLength(1200);
  expect(deliveries[0].series[0].max).toContain(999);
});

it('leaves out deliveries in another unit, and those whose results were replaced', async () => {
  const measure = await measureOf([{ stats, unit: 'g' }, { stats }, { stats }], 1);
  expect(measure).toMatchObject({
    unit: 'kg',
    leftOutDeliveries: 2,
    deliveries: [{ file: '2', series: [{ x: [20], mean: [2], min: [1], max: [3] }] }],
  });
});

it('gives the same six series of a long table for every delivery', async () => {
  const series = [...'abcdefgh'].map((key) => ({ key: [key], stats }));
  const measure = await measureOf([{ series: series.toReversed() }, { series }]);
  expect(measure.leftOutSeries).toBe(2);
  expect(measure.deliveries[0].series.map(({ key }) => key).join('')).toBe('fedcba');
});
