import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Profile } from '@csvmill/pipeline';
import { randomSource } from './support/random.js';
import { resultsOf } from './support/results.js';

type Draws = ReturnType<typeof randomSource>;
type Row = Record<string, string | number>;

function tableOf(count: number, make: (draws: Draws, row: number) => Row) {
  const draws = randomSource(11);
  const rows = Array.from({ length: count }, (_, row) => make(draws, row));
  return [Object.keys(rows[0]), ...rows.map((row) => Object.values(row))];
}

async function run(table: unknown[][], ...flags: string[]) {
  const folder = await resultsOf(table, { flags });
  const [json, report] = ['profile.json', 'report.html'].map((name) =>
    readFileSync(join(folder, name), 'utf8'),
  );
  const profile = JSON.parse(json) as Profile;
  const messages = profile.findings?.map(({ message }) => message) ?? [];
  return { profile, messages, json, report };
}

const customers = tableOf(600, ({ uniform, normal }, row) => {
  const isMonthly = row % 2 === 0;
  const tier = 1 + Math.floor(3 * uniform());
  const churned = uniform() < (isMonthly ? 0.5 : 0.05) + (tier === 1 ? 0.25 : 0);
  return {
    name: `Person ${row}x`,
    churned: +churned,
    plan: isMonthly ? '<b>monthly' : 'yearly',
    tier,
    tier_name: ['gold', 'silver', 'bronze'][tier - 1],
    state: churned ? 'gone' : 'kept',
    height: row === 77 ? 1750.5 : (170 + 8 * normal()).toFixed(1),
    spend: (100 + 30 * tier + 10 * normal()).toFixed(2),
  };
});

describe('an outcome', () => {
  it('is found by its name and reported first, with columns that recode others reported once', async () => {
    const { profile, messages, report } = await run(customers);
    const monthly = customers.filter((row) => row[2] === '<b>monthly');
    const rate = monthly.filter((row) => row[1] === 1).length / monthly.length;
    expect(profile.outcome).toMatchObject({ column: 'churned', guessed: true, alike: ['state'] });
    expect(profile.outcome?.effects.slice(0, 2)).toMatchObject([
      { by: 'plan', groups: [{ level: '<b>monthly', count: 300, mean: rate }, { count: 300 }] },
      { by: 'tier', alike: expect.arrayContaining(['tier_name']) },
    ]);
    expect(messages[0]).toMatch(
      /^churned is 1 in \d+% of rows, and depends most on plan: \d+% for <b>monthly, \d+% for yearly\. .*--target/,
    );
    expect(messages.join(' ')).not.toMatch(/tier differs|are related/);
    expect(report).toContain('id="outcome"');
    expect(report).not.toContain('<b>monthly');
  });

  it('may be a number or have several classes, if --target names it', async () => {
    const number = await run(customers, '--target', 'spend');
    expect(number.profile.outcome).toMatchObject({ kind: 'number', guessed: false });
    expect(number.messages[0]).toMatch(/^spend averages 1\d\d, and depends most on tier: 1[89]\d /);
    const classes = await run(customers, '--target', 'tier_name');
    expect(classes.profile.outcome).toMatchObject({ kind: 'classes', alike: ['tier'] });
    expect(classes.messages[0]).toContain('depends most on spend');
  });

  it.each([
    ['churnd', 'there is no column "churnd"'],
    ['name', '"name" has over 60 different texts'],
  ])('is not explained under --target %s, and a warning says why', async (target, cause) => {
    const { profile } = await run(customers, '--target', target);
    expect(profile.outcome).toBeUndefined();
    expect(profile.warnings).toContainEqual({
      code: 'target-ignored',
      message: expect.stringContaining(cause),
    });
  });

  it.each([
    ['relapsed', 'relapsed'],
    ['smoker', undefined],
  ])('may be a last flag such as %s, unless that describes the record', async (name, column) => {
    const table = tableOf(200, ({ uniform, normal }) => ({
      a: normal().toFixed(3),
      b: normal().toFixed(3),
      [name]: uniform() < 0.3 ? 'yes' : 'no',
    }));
    const { profile } = await run(table);
    expect(profile.outcome?.column).toBe(column);
    expect(profile.outcome?.effects.some(({ notable }) => notable)).toBeFalsy();
  });

  it('keeps its rates under --redact, and loses levels, names and far values', async () => {
    const { profile, messages, json, report } = await run(customers, '--redact');
    expect(messages[0]).toMatch(/depends most on plan: from \d+% to \d+%/);
    expect(messages).toContain('height has 1 value far above the rest, on line 79.');
    expect(profile.outcome?.kind).toBe('binary');
    expect(json + report).not.toMatch(/monthly|bronze|Person 77|1750\.5/);
  });
});

it('reports related categories, but not a city and its country or a shared "not asked"', async () => {
  const table = tableOf(500, ({ uniform }, row) => {
    const city = Math.floor(4 * uniform());
    const isOwner = uniform() < 0.5;
    const isAsked = uniform() < 0.6;
    const answer = () => (isAsked ? (uniform() < 0.5 ? 'good' : 'poor') : 'not asked');
    return {
      id: `r${row}`,
      city: ['Lyon', 'Nice', 'Graz', 'Linz'][city],
      country: city < 2 ? 'France' : 'Austria',
      home: isOwner ? 'owned' : 'rented',
      travel: uniform() < (isOwner ? 0.85 : 0.2) ? 'car' : 'bus',
      food: answer(),
      service: answer(),
    };
  });
  const { profile, messages } = await run(table);
  expect(profile.associations?.map(({ columns }) => columns.toSorted())).toEqual([
    ['home', 'travel'],
  ]);
  expect(messages[0]).toMatch(
    /are related \(Cramér’s V 0\.\d\d\)\. Where .* against \d+% elsewhere/,
  );
});

it('names the record of a far value, and takes no long tail for one', async () => {
  const table = tableOf(400, ({ normal, exponential }, row) => ({
    name: `Town ${row}x`,
    altitude: row === 9 ? 5000 : Math.round(500 + 40 * normal()),
    people: Math.round(Math.exp(9 + 1.5 * normal())),
    wait: exponential().toFixed(4),
  }));
  const { profile } = await run(table);
  expect(profile.farValues).toMatchObject([{ column: 'altitude', count: 1, line: 11 }]);
  expect(profile.findings?.[0]).toMatchObject({
    kind: 'outlier',
    message: expect.stringContaining('altitude is 5000 for Town 9x, far above all other values'),
  });
});

it('reports zeros that must mean no value, and not those of amounts and counts', async () => {
  const table = tableOf(400, ({ normal, exponential }, row) => ({
    id: `p${row}`,
    bmi: row % 5 === 0 ? 0 : (27 + 4 * normal()).toFixed(1),
    reading: row % 50 === 1 ? 0 : (80 + 8 * normal()).toFixed(1),
    balance: row % 20 === 2 ? 0 : (9000 + 900 * normal()).toFixed(2),
    visits: Math.floor(4 * exponential()),
  }));
  const { profile, messages } = await run(table);
  expect(profile.suspectZeros).toMatchObject([
    { column: 'bmi', count: 80 },
    { column: 'reading', count: 8 },
  ]);
  expect(profile.farValues?.map(({ column }) => column)).not.toContain('reading');
  expect(messages[0]).toContain('The zeros in bmi (80) and reading (8)');
});

describe('groupings', () => {
  it('use numeric codes in records, however the work is divided, and no bands of the measure', async () => {
    const table = tableOf(400, ({ uniform, normal }, row) => {
      const [age, hasLift] = [Math.floor(18 + 60 * uniform()), +(uniform() < 0.5)];
      const rent = (700 + 200 * hasLift + 60 * normal()).toFixed(2);
      return { id: `f${row}`, has_lift: hasLift, age, stage: age < 40 ? 'young' : 'old', rent };
    });
    const { profile, messages } = await run(table, '--target', 'none');
    expect(messages[1]).toMatch(/^rent differs by has_lift.* where has_lift is 0 to /);
    expect(profile.columns[2].groupings?.[0]).toMatchObject({ notable: false, recodes: true });
    const divided = await run(table, '--target', 'none', '--part-bytes', '65536');
    expect(divided.profile.columns[4].groupings).toEqual(profile.columns[4].groupings);
  });

  it('use the flags of a series, however the work is divided', async () => {
    const table = tableOf(5000, ({ uniform, normal }, row) => {
      const time = new Date(Date.UTC(2020, 0, 1, row)).toISOString();
      const occupied = +(uniform() < 0.3);
      const [noise, light] = [normal(), 400 * occupied + 20 * normal()];
      return { time, occupied, noise: noise.toFixed(3), light: light.toFixed(1) };
    });
    const whole = await run(table);
    expect(whole.profile.columns[3].groupings).toMatchObject([{ by: 'occupied', notable: true }]);
    const divided = await run(table, '--part-bytes', '65536');
    expect(divided.profile.columns[3].groupings).toEqual(whole.profile.columns[3].groupings);
  });

  it('leave out the phases of a series, and keep a condition that recurs', async () => {
    const table = tableOf(300, ({ uniform, normal }, row) => {
      const isWet = uniform() < 0.4;
      return {
        date: new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10),
        phase: ['start', 'middle', 'end'][Math.floor(row / 100)],
        sky: isWet ? 'wet' : 'dry',
        level: (row / 20 + normal()).toFixed(2),
        visitors: Math.round(500 - 200 * +isWet + 40 * normal()),
      };
    });
    const { profile, messages } = await run(table);
    expect(profile.columns[3].groupings?.[0]).toMatchObject({ by: 'phase', followsAxis: true });
    expect(messages.filter((message) => message.includes(' differs by '))).toEqual([
      expect.stringContaining('visitors differs by sky'),
    ]);
    expect(profile).not.toHaveProperty('farValues');
  });
});
