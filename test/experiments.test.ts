// The tables are made up. The expected figures are R's for them, from the call in each comment.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Profile } from '@csvmill/pipeline';
import { draws, resultsOf } from './support/results.js';

type Row = (string | number)[];

async function profileOf(rows: Row[], ...flags: string[]) {
  const folder = await resultsOf(rows, { flags });
  return JSON.parse(readFileSync(join(folder, 'profile.json'), 'utf8')) as Profile;
}

/** Every combination, the last list changing fastest. */
const crossed = (...lists: Row[]) =>
  lists.reduce<Row[]>((rows, list) => rows.flatMap((row) => list.map((x) => [...row, x])), [[]]);
const withValues = (rows: Row[], values: number[]) => rows.map((row, at) => [...row, values[at]]);
const near = (value: number, digits = 4) => expect.closeTo(value, digits);
const effectOf = ({ experiment }: Profile, ...names: string[]) =>
  experiment?.responses[0].effects.find(
    ({ columns }) => columns.toSorted().join() === names.toSorted().join(),
  );
const messagesOf = ({ findings = [] }: Profile) => findings.map(({ message }) => message);

function noisy(header: string[], rows: Row[], mean: (row: Row) => number = () => 50) {
  const { normal } = draws(11);
  return [header, ...rows.map((row) => [...row, (mean(row) + normal()).toFixed(2)])];
}
const repeated = (rows: Row[], times: number) => rows.flatMap((row) => Array<Row>(times).fill(row));

const GROWTH = [
  ['dose', 'soil', 'growth'],
  ...withValues(
    repeated(crossed([0.5, 1, 2], ['clay', 'sand']), 3),
    [
      10.2, 11.5, 9.1, 8.4, 7.7, 9.6, 14.8, 13.1, 15.9, 10.5, 12.2, 11, 19.3, 21, 18.2, 13.9, 12.4,
      14.7,
    ],
  ),
];
const SCORES = [
  ['subject', 'diet', 'time', 'score'],
  ...withValues(
    crossed([1, 2, 3, 4, 5, 6], [0, 2, 6]).map(([who, time]) => [
      who,
      +who > 3 ? 'lean' : 'rich',
      time,
    ]),
    [20, 23, 27, 25, 27, 33, 18, 22, 24, 21, 22, 22, 26, 25, 29, 17, 19, 18],
  ),
];

describe('two crossed factors', () => {
  it('are tested as by aov and TukeyHSD', async () => {
    const profile = await profileOf(GROWTH);
    // aov(growth ~ dose * soil)
    expect(effectOf(profile, 'soil')).toMatchObject({ f: near(42.06491), df: 1, errorDf: 12 });
    expect(effectOf(profile, 'dose', 'soil')).toMatchObject({
      f: near(4.59323),
      p: near(0.033017),
    });
    expect(effectOf(profile, 'dose')).toMatchObject({
      f: near(54.56334),
      differences: [
        { higher: '2', lower: '0.5', interval: [near(5.33623), near(8.9971)] },
        { higher: '2', lower: '1', p: near(0.00047539, 7) },
        { higher: '1', lower: '0.5', difference: near(3.5), p: near(0.00070588, 7) },
      ],
    });
    expect(messagesOf(profile)).toEqual([
      'growth rises with dose, from a mean of 9.42 at 0.5 to 16.6 at 2, allowing for soil (p < 0.001); the effect depends on soil.',
      'growth is 3.63 higher for soil clay than for sand (95% interval 2.4 to 4.9), allowing for dose; the difference depends on dose.',
    ]);
  });

  it('get type II tests if values are missing', async () => {
    const rows = GROWTH.map((row, at) => ([2, 10, 18].includes(at) ? row.with(2, '') : row));
    const profile = await profileOf(rows);
    // drop1(lm(growth ~ dose + soil)), over the error of lm(growth ~ dose * soil)
    expect(effectOf(profile, 'dose')?.f).toEqual(near(47.129547));
    expect(effectOf(profile, 'dose', 'soil')?.f).toEqual(near(6.261164));
    expect(effectOf(profile, 'soil')).toMatchObject({
      f: near(31.972478),
      differences: [{ difference: near(3.477778), interval: [near(2.086428), near(4.869128)] }],
    });
  });

  it('give the same tests far from zero', async () => {
    const rows = GROWTH.map((row, at) => (at === 0 ? row : row.with(2, 1e9 + +row[2])));
    expect(effectOf(await profileOf(rows), 'dose')?.f).toEqual(near(54.563, 2));
  });
});

describe('repeated measures', () => {
  it('are tested against subjects, or within them', async () => {
    const profile = await profileOf(SCORES);
    expect(profile.experiment?.subject).toEqual({ name: 'subject', count: 6 });
    // aov(score ~ diet * time + Error(subject / time)), and anova(lm(…), test = "Spherical")
    expect(effectOf(profile, 'diet')).toMatchObject({ f: near(0.46404), errorDf: 4 });
    expect(effectOf(profile, 'diet', 'time')).toMatchObject({ f: near(7.72), p: near(0.048926) });
    const time = effectOf(profile, 'time');
    expect(time).toMatchObject({ f: near(20.44), epsilon: near(0.507305), p: near(0.010228) });
    expect(time?.differences?.[0].interval).toEqual([near(2.761762), near(5.904905)]);
    expect(messagesOf(profile)).toContain(
      'The effect of diet on score depends on time (p = 0.049), and is not clear on average.',
    );
  });

  it('leave out a subject that dropped out', async () => {
    const profile = await profileOf([...SCORES, [7, 'lean', 0, 40], [7, 'lean', 2, 45]]);
    expect(profile.experiment?.responses[0]).toMatchObject({ rows: 18, subjects: 6 });
    expect(effectOf(profile, 'time')?.f).toEqual(near(20.44));
  });

  it('include split plots that no column names', async () => {
    const rows = withValues(
      crossed(['I', 'II', 'III', 'IV'], ['early', 'late'], [0, 40, 80]),
      [
        50, 55, 61, 62, 66, 73, 58, 64, 68, 51, 55, 62, 47, 51, 58, 60, 66, 70, 61, 65, 72, 57, 63,
        67,
      ],
    );
    const profile = await profileOf([['block', 'variety', 'nitrogen', 'yield'], ...rows]);
    // aov(yield ~ variety * nitrogen + Error(block / (variety * nitrogen)))
    expect(effectOf(profile, 'variety')).toMatchObject({ f: near(0.44262), p: near(0.55344) });
    expect(effectOf(profile, 'nitrogen')?.f).toEqual(near(1810.33, 1));
    expect(messagesOf(profile)[1]).toMatch(/^variety shows no clear effect on yield/);
  });
});

it('keeps a treatment called None', async () => {
  const rows = noisy(['treatment', 'height'], repeated([['None'], ['lime'], ['peat']], 5));
  const levels = effectOf(await profileOf(rows), 'treatment')?.levels;
  expect(levels?.map(({ level }) => level)).toEqual(['None', 'lime', 'peat']);
});

const days = Array.from({ length: 10 }, (_, day) => `2024-03-${10 + day}`);
it.each<[string, string[], Row[]]>([
  ['unequal groups', ['kind', 'mass'], [...repeated([['a']], 40), ...repeated([['b']], 22)]],
  ['a calendar', ['year', 'month', 'sales'], crossed([2021, 2022, 2023], [1, 2, 3, 4, 5, 6])],
  ['stations by day', ['date', 'station', 'level'], crossed(days, ['north', 'south', 'east'])],
  ['a summary', ['region', 'product', 'sales'], crossed(['n', 's', 'e'], ['tea', 'jam', 'oil'])],
  ['classes', ['age', 'sex', 'pulse'], repeated(crossed(['<30', '30-59', '60+'], ['f', 'm']), 4)],
  ['a very long table', ['treatment', 'mass'], repeated([['a'], ['b']], 3000)],
])('finds no experiment in %s', async (_, header, rows) => {
  expect((await profileOf(noisy(header, rows))).experiment).toBeUndefined();
});

it('withholds levels and the means of small groups when redacting', async () => {
  const groups = [...repeated([['Secretin'], ['Hushmol']], 12), ...repeated([['Quietex']], 6)];
  const rows = noisy(['drug', 'pulse'], groups, ([drug]) => (drug === 'Hushmol' ? 60 : 50));
  const folder = await resultsOf(rows, { flags: ['--redact'] });
  const [json, page] = ['profile.json', 'report.html'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  expect(json + page).not.toMatch(/Secretin|Hushmol|Quietex/);
  const profile = JSON.parse(json) as Profile;
  expect(profile.experiment?.factors[0].role).toBe('treatment');
  expect(effectOf(profile, 'drug')?.levels?.[2]).toMatchObject({ mean: null, sd: null });
  expect(effectOf(profile, 'drug')?.differences).toHaveLength(1);
  expect(messagesOf(profile)[0]).toBe('pulse differs by drug (p < 0.001).');
});

it('shows levels in the report as text', async () => {
  const rows = GROWTH.map((row) => row.map((cell) => (cell === 'clay' ? '<i>clay' : cell)));
  const page = readFileSync(join(await resultsOf(rows), 'report.html'), 'utf8');
  expect(page).toContain('<bdi>&lt;i&gt;clay</bdi> − <bdi>sand</bdi>');
  expect(page).not.toContain('<i>clay');
});
