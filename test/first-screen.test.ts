// What an owner looks for first: the main amount, the leaders, and when things repeat.
import { describe, expect, it } from 'vitest';
import { draws } from './support/results.js';
import { day, made, month, OF_SEQUENCE, profiled } from './support/profiled.js';

const hour = (hours) => new Date(Date.UTC(2020, 0, 1, hours)).toISOString();
const wave = (at, length) => Math.cos((2 * Math.PI * at) / length);
const town = (i) => `Town ${String.fromCharCode(65 + (i % 26), 97 + Math.floor(i / 26))}`;

describe('records', () => {
  it('explain their price, but not by another form of it or by the labels of rows', async () => {
    const { normal } = draws(1);
    const rows = made(200, (i) => {
      const area = 100 + 20 * normal();
      const price = 3 * area + 30 * normal();
      return [7 * i + (i % 5), area, price - 20 + 12 * normal(), price, area + 15 * normal()];
    });
    const { messages, outcome, structure } = await profiled(
      'rownames,area,min price,price,rooms',
      rows,
    );
    expect(structure.isUnordered).toBe(true);
    expect(outcome.alike).toEqual(['min price']);
    expect(messages[0]).toMatch(/^price averages \d+, and depends most on area/);
    expect(messages).toContain(
      'price differs by rooms too, but hardly among rows that are alike in area.',
    );
    expect(messages.join(' ')).not.toContain('rownames');
  });

  it.each([
    ['the measure that it was cut from', 'weight', (sick, size) => size + (sick ? 0 : 0.001)],
    ['the time for which it was followed', 'time', (sick, size) => (sick ? 10 : 30) + size],
  ])('do not explain a yes or no by %s', async (_, name, valueOf) => {
    const { normal } = draws(2);
    const rows = made(300, () => {
      const size = normal();
      return [50 + 10 * normal() - 4 * size, valueOf(size < -0.5, size), +(size < -0.5)];
    });
    const { messages } = await profiled(`age,${name},death`, rows);
    expect(messages[0]).toMatch(/^death is 1 in \d+% of rows, and depends most on age/);
  });

  const towns = made(60, (i) => [town(i), Math.round(1e6 / (1 + ((i * 37) % 60)))]);

  it('name their leaders, and say where the mean is not typical', async () => {
    expect((await profiled('name,people', towns)).messages[0]).toBe(
      'people is highest for Town Aa (1,000,000), Town Na (500,000) and Town Ab (333,333), and lowest for Town Vb (16,667). It is very uneven: half of the values are under 32,796, but a few large ones lift the mean to 77,998.',
    );
  });

  it('name no leader under --redact', async () => {
    const { text, rankings } = await profiled('name,people', towns, ['--redact']);
    expect(rankings).toBeUndefined();
    expect(text).not.toMatch(/Town|\b333333/);
  });

  it('report two groups in a measure, and none in a normal one', async () => {
    const { normal, uniform } = draws(3);
    const rows = made(400, (i) => [`a${i}`, (uniform() < 0.3 ? 20 : 30) + normal(), 9 + normal()]);
    const { messages } = await profiled('id,length,width', rows);
    expect(messages.filter((message) => message.includes('two groups'))).toEqual([
      expect.stringMatching(
        /^length falls into two groups, one around (19|20).* \([23]\d% .* around (29|30)/,
      ),
    ]);
  });

  it('have no gaps or events, even if each has a time', async () => {
    const { normal, uniform } = draws(4);
    let hours = 0;
    const rows = made(300, (i) => {
      const isOwl = uniform() < 0.5;
      hours += 1 + Math.floor(40 * uniform()) + (i % 60 === 59 ? 7000 : 0);
      return [hour(hours), isOwl ? 'owl' : 'wren', (isOwl ? 90 : 30) + normal(), 5 + normal()];
    });
    const { kinds, messages } = await profiled('caught,species,wing,claw', rows);
    expect(kinds.filter((kind) => OF_SEQUENCE.includes(kind))).toEqual([]);
    expect(messages[0]).toMatch(/^wing differs by species/);
  });

  it('are records if sorted by a rounded measure within each group', async () => {
    const rows = made(120, (i) => {
      const body = 2 + Math.floor((i % 60) / 3) / 10;
      return [i < 60 ? 'doe' : 'buck', body, 4 * body + ((i * 7) % 5) / 10];
    });
    expect((await profiled('kind,body,heart', rows)).structure.isUnordered).toBe(true);
  });
});

describe('what repeats', () => {
  it('may be a tide, which no calendar has', async () => {
    const { normal } = draws(5);
    const rows = made(3000, (i) => [hour(i), wave(i, 12.42) + normal() / 5]);
    expect((await profiled('time,level', rows)).messages[0]).toMatch(
      /^level follows a cycle of about 12\.4 hours\. It swings by about (1\.9|2)/,
    );
  });

  it('is not found in a series that wanders', async () => {
    const { normal } = draws(6);
    const levels = made(20, () => 0);
    const rows = made(120, (i) => [
      day(i),
      ...levels.map((_, at) => (levels[at] = 0.8 * levels[at] + normal())),
    ]);
    const { columns } = await profiled(['date', ...levels.map((_, at) => `s${at}x`)].join(), rows);
    expect(columns.filter(({ cycle }) => cycle)).toEqual([]);
  });

  it.each([
    ['hours', 480, hour, (i) => wave(i - 15, 24), 'a high around 15:00 to a low around 03:00'],
    ['months', 96, month, (i) => wave(i - 6, 12), 'a high in July to a low in January'],
    [
      'months as decimal years',
      96,
      (i) => 1974 + i / 12,
      (i) => wave(i - 1, 12),
      'a high in February to a low in August',
    ],
    [
      'months before 1800',
      96,
      (i) => `${1749 + Math.floor(i / 12)}-${month(i).slice(5, 7)}`,
      (i) => wave(i, 12),
      'a high in January to a low in July',
    ],
    [
      'quarters',
      60,
      (i) => 1960 + i / 4,
      (i) => wave(i, 4),
      'the first quarter to a low in the third quarter',
    ],
  ])('has its high and its low among %s', async (_, length, timeOf, seasonOf, words) => {
    const { normal } = draws(7);
    const rows = made(length, (i) => [timeOf(i), 100 + i / 20 + 20 * seasonOf(i) + normal() / 10]);
    expect((await profiled('time,use', rows)).messages.join(' ')).toContain(words);
  });
});

describe('a running total', () => {
  it.each([
    [
      'has its ends reported',
      0,
      ['cumulative only grows, as a running total does, from 0 to 990.'],
    ],
    ['is not said only to grow if it falls too', 25, []],
  ])('%s', async (_, dip, expected) => {
    const rows = made(100, (i) => [day(i), 10 * i - (i % 7 === 3 ? dip : 0)]);
    const { messages } = await profiled('date,cumulative', rows);
    expect(messages.filter((message) => message.includes('only grows'))).toEqual(expected);
  });
});

describe('many series', () => {
  it('follow the year and not the code of a state, and are ranked', async () => {
    const { normal } = draws(8);
    const rows = made(25 * 20, (i) => {
      const [state, year] = [1 + Math.floor(i / 20), 63 + (i % 20)];
      return [state, year, 1000 - year, 10 * state + year + normal()];
    });
    const { structure, messages } = await profiled('state,year,sd,sales', rows);
    expect(structure).toMatchObject({ axis: { columns: ['year'] }, series: ['state'] });
    expect(messages[0]).toMatch(/^sales, as a mean of all series, rose/);
    expect(messages[1]).toMatch(/^On average, sales is highest for “25” .* lowest for “1” /);
  });

  it('may have their weeks across the columns', async () => {
    const rows = made(12, (i) => [town(i), ...made(9, (week) => i + 10 * week)]);
    const { structure, messages } = await profiled(
      ['name', ...made(9, (week) => `week ${week + 1}`)].join(),
      rows,
    );
    expect(structure.axis).toMatchObject({ kind: 'number', across: true, name: 'week', end: 9 });
    expect(messages[0]).toContain('rose from about 5.5 at week = 1 to 85.5 at week = 9');
  });

  it('are not averaged over indicators', async () => {
    const rows = made(24, (i) => [
      town(i >> 1),
      i % 2 ? 'people' : 'growth',
      ...made(9, (year) => (i % 2 ? 1000 + 10 * year : 9 - year)),
    ]);
    const { messages } = await profiled(
      ['name', 'indicator', ...made(9, (year) => 2000 + year)].join(),
      rows,
    );
    expect(messages[0]).toMatch(
      /^people, as a mean of all series, rose from about 1000 in 2000 to 1080/,
    );
  });
});
