// What the first screen says of each kind of table, through the real command.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { draws } from './support/results.js';
import { day, made, month, OF_SEQUENCE, profiled } from './support/profiled.js';

describe('rows without an axis', () => {
  const { normal } = draws(11);
  const sizes = made(150, () => 50 + 10 * normal()).sort((a, b) => a - b);
  let level = 0;

  it.each([
    [
      'a category',
      'breed,weight',
      made(150, (i) => [i < 70 ? 'bantam' : 'brahma', (i < 70 ? 1 : 4) + normal() / 4]),
    ],
    [
      'a code',
      'dose,weight',
      made(150, (i) => [Math.floor(i / 50), Math.floor(i / 50) + normal() / 4]),
    ],
    ['a measure', 'girth,weight', sizes.map((size) => [size, size + 2 * normal()])],
  ])('are records if sorted by %s', async (_, header, rows) => {
    const { structure, kinds } = await profiled(header, rows);
    expect(structure.isUnordered).toBe(true);
    expect(kinds.filter((kind) => OF_SEQUENCE.includes(kind))).toEqual([]);
  });

  it('are a sequence if each follows from the one before', async () => {
    const rows = made(300, (i) => [i < 100 ? 'idle' : 'heating', (level += normal())]);
    expect((await profiled('state,level', rows)).structure.isUnordered).toBe(false);
  });

  it('have the axis of their grid if they are a shuffled long table', async () => {
    const rows = made(120, (i) => (i * 47) % 120).map((i) => [
      `s${i % 12}`,
      Math.floor(i / 12),
      normal(),
    ]);
    const { structure } = await profiled('subject,time,signal', rows);
    expect(structure).toMatchObject({ axis: { columns: ['time'] }, series: ['subject'] });
  });
});

describe('years across the columns', () => {
  const years = made(12, (i) => 2000 + i);
  const header = `place,${years.map((year) => `visits_${year}`)}`;
  const rows = made(12, (row) => [
    `Site ${row}`,
    ...years.map((_, i) => (row + 1) * (100 + 10 * i)),
  ]);

  it('make each row a series, and keep the shape of the table', async () => {
    const { structure, messages, kinds, columns, folder } = await profiled(header, rows);
    expect(structure.axis).toMatchObject({ kind: 'time', across: true, start: 946_684_800 });
    expect(columns).toHaveLength(13);
    expect(messages[0]).toBe(
      'visits, as a mean of all series, rose from about 650 in 2000 to 1370 in 2011. It rose in all 12 series.',
    );
    expect(messages[1]).toContain('in 2011 is highest for Site 11 (2520)');
    expect(kinds).not.toContain('correlation');
    expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('visits over time');
  });

  it('show no row under --redact', async () => {
    expect((await profiled(header, rows, ['--redact'])).text).not.toMatch(/Site \d|"across": /);
  });

  it('are not wavelengths', async () => {
    const spectra = made(8, (row) => [`s${row}`, ...made(12, (i) => i + row / 7)]);
    const { structure } = await profiled(`sample,${made(12, (i) => 1400 + 100 * i)}`, spectra);
    expect(structure.axis.across).toBeUndefined();
  });
});

describe('the course of a series', () => {
  const { normal } = draws(12);

  it('reports a setback with its dates, and the total before its parts', async () => {
    const total = (i) =>
      1000 + 5 * Math.min(i, 24) - 5 * Math.max(0, Math.min(i, 48) - 24) + 4 * Math.max(0, i - 48);
    const rows = made(120, (i) => {
      const part = 300 + 20 * normal();
      return [month(i), total(i) - part, part, total(i)];
    });
    const { messages, correlations } = await profiled('month,private,public,jobs', rows);
    expect(correlations.sums).toEqual([{ total: 'jobs', parts: ['private', 'public'] }]);
    expect(messages[0]).toMatch(/^jobs rose from about 1000 in January 2000/);
    expect(messages[0]).toContain(
      'fell 11% from January 2002 to January 2004, and was back by July 2006',
    );
  });

  it('gives the slope where the rise is', async () => {
    const rows = made(120, (i) => [1900 + i, Math.max(0, i - 80) / 10 + normal() / 50]);
    expect((await profiled('year,heat', rows)).messages[0]).toMatch(
      /most of it after 19(79|8[01]), by about 0\.(1|09)\d* a year/,
    );
  });

  it('takes the year of hourly readings for a season', async () => {
    const rows = made(3 * 8760, (hour) => [
      new Date(Date.UTC(2018, 0, 1, hour)).toISOString(),
      10 * Math.sin((2 * Math.PI * hour) / 8766) +
        3 * Math.sin((2 * Math.PI * hour) / 24) +
        normal(),
    ]);
    const { messages, kinds } = await profiled('time,air', rows);
    expect(messages.join(' ')).toMatch(/a yearly cycle\. It swings by about (19|20)/);
    expect(kinds).toEqual(['season', 'season', 'distribution']);
  });

  it('is not reported for noise', async () => {
    const { columns } = await profiled(
      'date,level',
      made(400, (i) => [day(i), normal()]),
    );
    expect(columns[1].course).toBeNull();
  });

  it('is not reported for a clock, a counter or a fixed place', async () => {
    const rows = made(60, (i) => [
      day(i),
      (i % 20) * 86_400,
      1 + Math.floor(i / 20),
      47.1 + i / 1e5,
      normal(),
    ]);
    const text = rows.map((row) => row.map(String));
    const { structure, messages } = await profiled('date,step time (s),cycle,lat,level', text);
    expect(structure.clocks).toEqual(['step time (s)', 'cycle', 'lat']);
    expect(messages).toEqual([expect.stringMatching(/^level lies around/)]);
  });

  it('is a straight line if a chart could not show the bend', async () => {
    const rows = made(200, (i) => [i / 2, 30 + 2.5 * i + (i / 200) ** 2]);
    expect((await profiled('time (min),oven', rows)).columns[1].curve.form).toBe('linear');
  });
});

describe('holes that are no gaps', () => {
  const { normal } = draws(13);
  const dated = (days) => days.map((at) => [day(at), normal()]);

  it('are the holidays among working days, but not a lost fortnight', async () => {
    const days = made(730, (at) => at).filter(
      (at) => at % 7 < 5 && at % 50 !== 3 && (at < 405 || at > 420),
    );
    const { structure, kinds } = await profiled('date,price', dated(days));
    expect(structure).toMatchObject({ gapCount: 1, sampling: { holidays: expect.any(Number) } });
    expect(kinds).toContain('sampling');
  });

  it('are the steps of a slower sampling', async () => {
    const days = made(600, (at) => at).filter((at) => at > 100 || at % 2 === 0);
    const { structure, messages } = await profiled('date,extent', dated(days));
    expect(structure.gapCount).toBe(0);
    expect(messages.join(' ')).toContain('2 days apart');
  });
});
