// Whatever the order of arrival, the batches, the files sent again and the crashes, a dataset ends as the one that is made
// of the last files at once.
import { cpSync, existsSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { updateDataset, type Incoming } from '@csvmill/datasets';
import { openStorage } from '@csvmill/pipeline';
import { analyseFile } from 'csvmill';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { temporaryFolder } from '../support/folder.js';
import { ask, contentOf } from '../support/merged.js';
import { seededRandom } from '../support/tables.js';

const FILES = 6;
/** So few that parts are begun, split and emptied, and that four files count as a large dataset. */
const PART_ROWS = 5;

/** Each gives the header and the rows of a delivery. They overlap, revise, repeat, conflict and change their columns. */
const KINDS = {
  readings: (day: number, random: () => number) => {
    const hasMore = random() < 0.3;
    const [unit, factor] = random() < 0.7 ? ['g', 1000] : ['kg', 1];
    const rows = Array.from({ length: 30 }, (_, at) => [
      new Date(Date.UTC(2025, 0, 1, 10 * day + (at >> 1))).toISOString(),
      at % 2 ? 'north' : 'south',
      random() < 0.1 ? '' : factor * (5 + (at % 10) + (random() < 0.2 ? 0.5 : 0)),
      ...(hasMore ? [1.5 * at] : []),
    ]);
    if (random() < 0.4) rows.push(rows[28].with(2, factor * 99));
    if (random() < 0.4) rows.push(rows[29]);
    return [['time', 'line', `mass (${unit})`, ...(hasMore ? ['speed'] : [])], ...rows];
  },
  orders: (day: number, random: () => number) => [
    ['order_id', 'amount'],
    ...Array.from({ length: 25 }, (_, at) => {
      const number = at < 20 ? 20 * day + at : Math.floor(120 * random());
      return [
        at === 3 && random() < 0.3 ? '' : `é${(number * 37) % 127}x`,
        number + Math.round(random()) / 2,
      ];
    }),
  ],
  stock: (_: number, random: () => number) => [
    ['article', 'count'],
    ...Array.from({ length: 20 }, (_, at) => [`A-${100 + at}`, Math.floor(1000 * random())]),
  ],
  events: (_: number, random: () => number) => [
    ['kind', 'size'],
    ...Array.from({ length: 20 }, () => [
      random() < 0.5 ? 'in' : 'out',
      Math.floor(9 * random()) / 2,
    ]),
  ],
};

/** Two versions of each file, analysed. */
async function versionsOf(kind: keyof typeof KINDS) {
  const [folder, random] = [temporaryFolder(), seededRandom(7)];
  const versions: Omit<Incoming, 'arrivedAt'>[] = [];
  for (let at = 0; at < 2 * FILES; at++) {
    const path = join(folder, `${at}.csv`);
    writeFileSync(path, `${KINDS[kind](at % FILES, random).join('\n')}\n`);
    const { results } = await analyseFile(path, { fsync: false, outputs: ['columns', 'arrays'] });
    const file = `day-2025-01-0${1 + (at % FILES)}.csv`;
    versions.push({ file, results, failed: false, withResults: (read) => read(results) });
  }
  return versions;
}

async function update(out: string, incoming: Incoming[], held: string[], partRows?: number) {
  await updateDataset({
    ...{ out: await openStorage(out, {}), feed: 'day-*.csv', incoming, partRows, fsync: false },
    merging: { hold: true, keepApart: [] },
    belongs: () => true,
    isHeld: ({ file }) => held.includes(file),
  });
  return join(out, 'datasets/day');
}

const step = fc.record({
  batch: fc.uniqueArray(fc.nat(2 * FILES - 1), { selector: (at) => at % FILES, maxLength: 3 }),
  held: fc.option(fc.nat(FILES - 1), { freq: 2 }),
  // The process dies before dataset.json is written, or even before the last part is.
  crash: fc.constantFrom('none', 'none', 'none', 'before the list', 'among the parts'),
});
/** Days that come in turn take another way than all else. */
const inTurn = fc
  .integer({ min: 1, max: FILES })
  .map((count) =>
    Array.from({ length: count }, (_, at) => ({ batch: [at], held: null, crash: 'none' })),
  );

it.each(Object.keys(KINDS))(
  'gives the same %s in any order',
  { timeout: 240_000 },
  async (kind) => {
    const versions = await versionsOf(kind);
    const seen = { parts: 0, revisions: 0 };
    await fc.assert(
      fc.asyncProperty(inTurn, fc.array(step, { maxLength: 5 }), async (first, later) => {
        const out = temporaryFolder();
        const [folder, saved] = [join(out, 'datasets/day'), join(out, 'saved')];
        const last = new Map<string, Incoming>();
        let [arrivedAt, held] = [Date.UTC(2025, 1), [] as string[]];
        for (const { batch, held: heldAt, crash } of [...first, ...later]) {
          const incoming = batch.map((at) => ({ ...versions[at], arrivedAt: ++arrivedAt }));
          for (const one of incoming) last.set(one.file, one);
          held = heldAt === null ? [] : [versions[heldAt].file];
          if (crash !== 'none') {
            cpSync(folder, saved, { recursive: true });
            await update(out, incoming, held, PART_ROWS);
            const part = `data/${readdirSync(join(folder, 'data')).at(-1)}`;
            if (crash === 'among the parts') rmSync(join(folder, part));
            for (const name of [
              'dataset.json',
              'deliveries',
              ...(crash === 'among the parts' ? [part] : []),
            ]) {
              if (existsSync(join(saved, name)))
                cpSync(join(saved, name), join(folder, name), { recursive: true });
            }
            rmSync(saved, { recursive: true });
          }
          await update(out, incoming, held, PART_ROWS);
        }
        const atOnce = await contentOf(await update(temporaryFolder(), [...last.values()], held));
        expect(await contentOf(folder)).toEqual(atOnce);
        seen.parts = Math.max(seen.parts, readdirSync(join(folder, 'data')).length);
        seen.revisions += (await ask(folder, 'from revisions')).length;
      }),
      { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 5) },
    );
    expect(seen.parts).toBeGreaterThan(2);
    expect(seen.revisions > 0).toBe(kind === 'readings' || kind === 'orders');
  },
);
