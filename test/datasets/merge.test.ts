import { readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { mergeFiles } from 'csvmill';
import { describe, expect, it } from 'vitest';
import { csvmill } from '../support/command.js';
import { temporaryFolder } from '../support/folder.js';
import { ask, contentOf, merge, meterDay, meterFile } from '../support/merged.js';

const times = <Item>(count: number, make: (at: number) => Item) =>
  Array.from({ length: count }, (_, at) => make(at));
const hour = (at: number) => new Date(Date.UTC(2025, 2, 1, at)).toISOString();
const table = (header: string, count: number, row: (at: number) => unknown[]) =>
  `${[header, ...times(count, row)].join('\n')}\n`;
const meter = (days: number) =>
  Object.fromEntries(times(days, (at) => [meterFile(at + 1), meterDay(at + 1)]));
/** A day of hourly rows for each header. */
const days = (...all: [header: string, cells: (at: number) => unknown][]) =>
  Object.fromEntries(
    all.map(([header, cells], day) => [
      meterFile(day + 1),
      table(`time,${header}`, 24, (at) => [hour(24 * day + at), cells(at)]),
    ]),
  );

async function merged(files: Record<string, string>, options: object = {}) {
  const dataset = await mergeFiles([temporaryFolder(files)], {
    out: temporaryFolder(),
    fsync: false,
    ...options,
  });
  const { columns } = JSON.parse(readFileSync(join(dataset.folder, 'dataset.json'), 'utf8'));
  return {
    ...dataset,
    columns: columns.filter(({ name }) => !/^_(file|line)$/.test(name)),
    codes: dataset.warnings.map(({ code }) => code),
    one: async (sql: string) => Object.values((await ask(dataset.folder, sql))[0]),
  };
}

describe('the key and the mode', () => {
  it('keep each time once, with the later value and a revision', async () => {
    const dataset = await merged(meter(3));
    expect(dataset).toMatchObject({
      name: 'meter',
      rows: 75,
      mode: 'upsert',
      key: ['time'],
      codes: [],
    });
    const where = "where time = '2025-03-01 21:00Z'";
    expect(await dataset.one(`select flow, _file, _line from data ${where}`)).toEqual([
      53.3,
      meterFile(2),
      '2',
    ]);
    expect(await dataset.one(`select * exclude (time) from revisions ${where}`)).toEqual([
      'flow',
      '52.8',
      '53.3',
      meterFile(1),
      meterFile(2),
      '26',
      '2',
    ]);
    const profile = JSON.parse(readFileSync(join(dataset.folder, 'profile.json'), 'utf8'));
    expect([profile.rows, profile.columns.map(({ name }) => name)]).toEqual([75, ['time', 'flow']]);
  });

  const stock = (day: number) =>
    table('article,count', 20, (at) => [`A-${100 + at}`, (at * 37 + day * 11) % 90]);
  it.each([
    [
      'the same keys under dated names',
      (day) => [`stock 2025-03-0${day + 1}.csv`, stock(day)],
      'snapshot',
      ['article'],
      60,
    ],
    [
      'the same keys under numbered names',
      (day) => [`stock-${day}.csv`, stock(day)],
      'snapshot',
      ['article'],
      60,
    ],
    [
      'row numbers that start again',
      (day) => [
        `t-${day}.csv`,
        table('id,size', 20 + 9 * day, (at) => [at + 1, (((at + day) * 7) % 13) + day / 4]),
      ],
      'snapshot',
      ['id'],
      87,
    ],
    [
      'files that hold everything so far',
      (day) => [
        `t-${day}.csv`,
        table('order_id,size', 100 + 5 * day, (at) => [`O${1000 + at}`, (at * 7) % 13]),
      ],
      'upsert',
      ['order_id'],
      110,
    ],
    [
      'a row a day',
      (day) => [`t-${day}.csv`, table('date,size', 1, () => [`2025-03-1${day}`, day + 0.5])],
      'upsert',
      ['date'],
      3,
    ],
    [
      'rows that nothing tells apart',
      (day) => [
        `t-${day}.csv`,
        table('kind,size', 30, (at) => [at % 3 ? 'in' : 'out', day + (at % 4) / 4]),
      ],
      'append',
      [],
      90,
    ],
  ])('of %s', async (_, fileOf, mode, key, rows) => {
    expect(await merged(Object.fromEntries(times(3, fileOf)))).toMatchObject({ mode, key, rows });
  });

  it('tell two loggers apart that each send a file a day', async () => {
    const files = times(6, (at) => [
      `logger${1 + (at % 2)}_2025-03-0${1 + (at >> 1)}.csv`,
      meterDay(1 + (at >> 1), { scale: 1 + (at % 2) }),
    ]);
    const dataset = await merged(Object.fromEntries(files));
    expect(dataset.codes).toEqual(['several-sources']);
    expect(
      await dataset.one(
        "select count(*) filter (_source = '1'), count(*) filter (_source = '2') from data",
      ),
    ).toEqual(['75', '75']);
  });

  const sale = (day: number, at: number) => [
    `2025-03-1${day}`,
    `SKU-${100 + 15 * day + at}`,
    ((at + day) % 7) + 1,
  ];
  const readings = (first: number, level: number, lead: string[] = []) =>
    table([...lead.map(() => 'station'), 'time,flow'].join(), 48, (at) => [
      ...lead,
      hour(first + at),
      level + (at % 9) / 8,
    ]);
  it.each([
    [
      'articles that sell on some days',
      times(3, (day) => [`s-${day}.csv`, table('date,sku,sold', 20, (at) => sale(day, at))]),
      60,
    ],
    [
      'sources that are named',
      [
        ['north.csv', readings(0, 20)],
        ['south.csv', readings(9, 30)],
      ],
      96,
    ],
    [
      'sources that a column names',
      times(2, (at) => [`s-${at}.csv`, readings(9 * at, 20 + at, [at ? 'Ost' : 'West'])]),
      96,
    ],
  ])('lose no row of %s', async (_, files, rows) => {
    expect((await merged(Object.fromEntries(files))).rows).toBe(rows);
  });

  it('let a correction under another name win', async () => {
    const dataset = await merged({
      ...meter(2),
      'meter-2025-03-02 (2).csv': meterDay(2, { scale: 2 }),
    });
    expect(
      await dataset.one("select count(*), count(*) filter (_file like '%(2)%') from data"),
    ).toEqual(['51', '27']);
  });

  it('warn if a row is replaced by one that is nothing like it', async () => {
    const files = times(3, (day) => [
      `s-${day}.csv`,
      table('date,who,sold', 2, (at) => [`2025-03-1${day + at}`, `Name ${day}`, 2 * day + at]),
    ]);
    expect(
      (await merged(Object.fromEntries(files), { axis: ['date'], purpose: { who: 'text' } })).codes,
    ).toContain('unlike-rows');
  });

  it.each([
    [[10, 11, 13], 'day-'],
    [[2, 10, 13], 'day-'],
    [[10, 11, 12], '2024-02-'],
  ])('read the days %j in one order', async (numbers, lead) => {
    const files = numbers.map((day) => [
      `${lead}${day}.csv`,
      table('time,flow', 10, (at) => [
        `${String(day).padStart(2, '0')}/02/2024 1${at}:00`,
        at + 0.5,
      ]),
    ]);
    const dataset = await merged(Object.fromEntries(files));
    expect(dataset.codes).toContain('date-order-corrected');
    expect(await dataset.one('select min(time)::VARCHAR, max(month(time)) from data')).toEqual([
      `2024-02-${String(numbers[0]).padStart(2, '0')} 10:00:00+00`,
      '2',
    ]);
  });

  it('follow the settings, and warn of a key that no file has', async () => {
    expect(await merged(meter(3), { merge: 'append' })).toMatchObject({
      mode: 'append',
      key: [],
      rows: 81,
    });
    const snapshots = await merged(meter(3), { merge: 'snapshot' });
    expect(await snapshots.one('select count(*), max(_date) from data')).toEqual([
      '81',
      '2025-03-03',
    ]);
    expect(await merged(meter(3), { key: ['tiem'] })).toMatchObject({
      key: ['time'],
      codes: ['unknown-key'],
    });
  });

  it('lose no row if the key is not unique', async () => {
    const files = times(3, (day) => [
      `t-${day}.csv`,
      table('depot,size', 20, (at) => [at % 2 ? 'north' : 'south', 20 * day + at + 0.5]),
    ]);
    expect(await merged(Object.fromEntries(files), { key: ['depot'] })).toMatchObject({
      rows: 60,
      codes: ['key-not-unique'],
    });
  });

  it('keep both of two conflicting rows, once each, and one of two equal ones', async () => {
    const files = meter(3);
    for (const day of [1, 2]) files[meterFile(day)] += `${hour(23)},51.55\n`;
    files[meterFile(3)] += `${files[meterFile(3)].trim().split('\n').at(-1)}\n`;
    expect(await merged(files)).toMatchObject({ rows: 76, codes: ['key-not-unique', 'row-twice'] });
  });
});

describe('columns', () => {
  it('take the latest name and unit, with earlier values converted exactly', async () => {
    const dataset = await merged(
      days(
        ['mass (kg),Temp (°F)', () => '1.005,68'],
        ['Mass (g),temp (°C)', (at) => `${1000 + at},20.5`],
      ),
    );
    expect(dataset.columns.slice(1)).toEqual([
      { name: 'Mass (g)', type: 'number', unit: 'g', formerNames: ['mass (kg)'] },
      { name: 'temp (°C)', type: 'number', unit: '°C', formerNames: ['Temp (°F)'] },
    ]);
    expect(await dataset.one('select "Mass (g)", "temp (°C)" from data order by time')).toEqual([
      1005, 20,
    ]);
  });

  it('stay apart if their units do not convert', async () => {
    const dataset = await merged(
      days(['amount (kg)', (at) => at + 0.5], ['amount (l)', (at) => at + 0.5]),
    );
    expect(dataset.codes).toEqual(['unit-not-converted']);
    expect(await dataset.one('select count("amount (kg)"), count("amount (l)") from data')).toEqual(
      ['24', '24'],
    );
  });

  it.each([
    ['temp', 'air_temperature', 21, {}, ['air_temperature']],
    ['temp', 'air_temperature', 21, { keepApart: ['temp'] }, ['temp', 'air_temperature']],
    ['temp', 'pressure', 1013, {}, ['temp', 'pressure']],
    ['temp_min', 'temp_max', 21, {}, ['temp_min', 'temp_max']],
    ['change +', 'change -', 20, {}, ['change +', 'change -']],
    ['sensor 3', 'sensor 7', 20, {}, ['sensor 3', 'sensor 7']],
  ])('%s and %s at %d, with %j, give %j', async (old, now, level, options, names) => {
    const { columns } = await merged(
      days([old, (at) => 20 + at / 10], [now, (at) => level + at / 10]),
      options,
    );
    expect(columns.slice(1).map(({ name }) => name)).toEqual(names);
  });

  it('widen, and lose no value', async () => {
    const dataset = await merged(
      days(
        [
          'a,b,c,d',
          (at) => `${at},${9007199254740993n + BigInt(2 * at)},${at % 2 ? 'Y' : 'N'},${at % 5}`,
        ],
        ['a,b,c,d', (at) => `${at}.5,0.5,${'YNM'[at % 3]},none${at}x`],
      ),
    );
    expect(dataset.columns.slice(1).map(({ type }) => type)).toEqual([
      'number',
      'text',
      'text',
      'text',
    ]);
    expect(await dataset.one('select a, b, c, d from data order by time')).toEqual([
      0,
      '9007199254740993',
      'N',
      '0',
    ]);
  });

  it('keep names that SQL would mistake', async () => {
    const dataset = await merged(
      days([
        'T,t,_file,"it\'s ""x""",v0,place',
        (at) => times(6, (column) => at + column / 8).join(),
      ]),
    );
    expect(dataset.columns.map(({ name }) => name)).toEqual([
      'time',
      'T',
      't_2',
      '_file_2',
      'it\'s "x"',
      'v0',
      'place',
    ]);
    expect(await dataset.one('select t_2, _file_2, place, _file from data order by time')).toEqual([
      0.125,
      0.25,
      0.625,
      meterFile(1),
    ]);
  });
});

describe('csvmill merge', () => {
  it('holds an unusual delivery back until it is sent again, and analyses only what has changed', async () => {
    const [inbox, out] = [
      temporaryFolder({ ...meter(9), [meterFile(9)]: meterDay(9, { scale: 10 }) }),
      join(temporaryFolder(), "[it's]*"),
    ];
    const first = await merge(inbox, out, ['--hold']);
    expect(first).toMatchObject({ code: 0, rows: 8 * 24 + 3, held: [meterFile(9)] });
    expect(first.deliveries.at(-1)).toMatchObject({
      held: true,
      alerts: [{ kind: 'values', column: 'flow' }],
    });
    expect(readFileSync(join(first.folder, 'report.html'), 'utf8')).toContain(
      'lacks what is held back',
    );
    const analysedAt = () => statSync(join(out, `${meterFile(1)}.results/profile.json`)).mtimeMs;
    const before = analysedAt();

    writeFileSync(join(inbox, meterFile(9)), meterDay(9));
    rmSync(join(inbox, meterFile(4)));
    const second = await merge(inbox, out, ['--hold']);
    expect(second).toMatchObject({ held: [], removed: [meterFile(4)] });
    expect(analysedAt()).toBe(before);
    expect(await contentOf(second.folder)).toEqual(
      await contentOf((await merge(inbox, temporaryFolder())).folder),
    );
    expect(readdirSync(join(second.folder, 'deliveries'))).toHaveLength(8);
  });

  it('merges the other files if one fails, and says so', async () => {
    const inbox = temporaryFolder({ ...meter(2), [meterFile(3)]: '' });
    const { code, stdout, stderr } = await csvmill(['merge', inbox], { cwd: temporaryFolder() });
    expect([code, stderr]).toEqual([1, expect.stringContaining(`${meterFile(3)}: empty-file`)]);
    expect(stdout).toContain('meter: 51 rows from 2 files, mode upsert');
  });

  it('keeps the rows of a file that has become unreadable, and reads again what `run` has replaced', async () => {
    const [inbox, out] = [temporaryFolder(meter(3)), temporaryFolder()];
    const { folder } = await merge(inbox, out);
    await csvmill(['run', inbox, '--out', out, '--type', 'flow=text']);
    rmSync(join(folder, 'dataset.json'));
    expect((await merge(inbox, out)).rows).toBe(75);
    writeFileSync(join(inbox, meterFile(3)), '');
    expect(await merge(inbox, out)).toMatchObject({ code: 1, rows: 75 });
  });

  it.each([[['id']], [['_date', '_file', 'id']]])(
    'takes the key %j, with a byte order mark in a value',
    async (key) => {
      const rowsOf = (day: number) =>
        table('id,size', 5, (at) => [`${at === 3 ? '\uFEFF' : ''}${'bcdae'[at]}${day}`, at]);
      expect((await merged({ 'a-1.csv': rowsOf(1), 'a-2.csv': rowsOf(2) }, { key })).rows).toBe(10);
    },
  );

  it('makes the report again for other settings', async () => {
    const [inbox, out] = [temporaryFolder(meter(2)), temporaryFolder()];
    await merge(inbox, out);
    const { folder } = await merge(inbox, out, ['--redact']);
    expect(JSON.parse(readFileSync(join(folder, 'profile.json'), 'utf8')).redacted).toBe(true);
  });

  it.each([[{ outputs: ['report'] }], [{ redact: true }]])(
    'gives the same rows with %j',
    async (options) => {
      const [plain, other] = [await merged(meter(2)), await merged(meter(2), options)];
      expect(await contentOf(other.folder)).toEqual(await contentOf(plain.folder));
    },
  );
});
