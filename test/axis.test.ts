import { expect, it } from 'vitest';
import { csvmill } from './support/command.js';
import { temporaryFolder } from './support/folder.js';
import { draws } from './support/results.js';

const { normal, uniform } = draws(11);
const noise = () => (120 + 10 * normal()).toFixed(3);
const pick = (count) => Math.floor(count * uniform());
const made = (length, make) => Array.from({ length }, (_, row) => make(row));
const MARCH = Date.UTC(2025, 2, 1) / 1000;
const [HOUR, DAY, MONTH] = [3600, 86_400, 2_629_746];
const iso = (seconds) => new Date(1000 * (MARCH + seconds)).toISOString().slice(0, 19);
const date = (days) => iso(DAY * days).slice(0, 10);
/** Year, month, day, hour, minute and second, with leading zeros. */
const digits = (seconds) => iso(seconds).split(/\D/);
const parts = (seconds) => digits(seconds).map(Number);
const word = () => made(7, () => 'abcdefghijklmnop'[pick(16)]).join('');
/** Rises by steps that are as uneven as those between sorted measurements. */
function uneven(length, start, meanStep) {
  return made(length, () => +(start += 0.01 - meanStep * Math.log(uniform())).toFixed(2));
}
const over = (...columns) => ({ axis: { kind: 'number', columns } });
const timeOf = (columns, step, start = MARCH) => ({
  axis: { kind: 'time', columns, start, step },
  series: [],
});
const unnamed = (...numbers) => numbers.map((number) => `column_${number}`);
const ROWS = { axis: { kind: 'row' } };

/** Each case has a name, a header or none, the rows before a last column of noise, and the structure. */
async function expectStructures(cases) {
  const files = Object.fromEntries(
    cases.map(([, names, rows], at) => [
      `${at}.csv`,
      (names ? `${names},value\n` : '') + rows.map((row) => `${row},${noise()}\n`).join(''),
    ]),
  );
  const { stdout } = await csvmill(['inspect', '--deep', '--json', ...Object.keys(files)], {
    cwd: temporaryFolder(files),
  });
  const profiles = JSON.parse(stdout);
  cases.forEach(([name, , , expected], at) =>
    expect.soft(profiles[at].structure, name).toMatchObject(expected),
  );
}

it('finds the axis of a curve whose steps are nearly even', () =>
  expectStructures([
    ['angles', '', made(300, (row) => (3 + row * 0.0156).toFixed(2)), over('column_1')],
    [
      'a spectrum under any name',
      'Wave',
      made(300, (row) => (1880 - 1.6 * row - row ** 2 / 900).toFixed(3)),
      over('Wave'),
    ],
  ]));

it('finds a numeric axis by its unit, its name or its steps', () =>
  expectStructures([
    ...['RT (min)', 'P [db]', 'Ewe/V', 'k (1/cm)', 'cm-1', 'Profondeur', 'Wellenlänge', '波長'].map(
      (name) => [name, name, uneven(30, 5, 2), over(name)],
    ),
    ['a falling sweep', 'gain,f (Hz)', made(30, (i) => [noise(), 1e5 * 0.7 ** i]), over('f (Hz)')],
    [
      'pressure behind a count of scans',
      'scan,prDM [db]',
      uneven(40, 100, 90).map((scan, i) => [Math.round(scan) + i, 2 + i]),
      over('prDM [db]'),
    ],
    [
      'energy behind its channel',
      'channel,E (keV)',
      made(40, (i) => [i, 3 + i + i ** 2 / 9]),
      over('E (keV)'),
    ],
    [
      'elapsed time behind a voltage that drifts',
      'U (V),ET (s)',
      uneven(40, 3, 1).map((volts, i) => [volts, 5 * i + pick(3)]),
      over('ET (s)'),
    ],
    ['a spectrum without a header', '', made(40, (i) => [1e4 / (3 + i / 7)]), over('column_1')],
    ['whole wavelengths without a header', '', made(40, (i) => [400 + i]), over('column_1')],
  ]));

it('keeps the row axis for records, also when they are sorted by a measure', () =>
  expectStructures([
    ['peaks', 'peak,elevation (m)', uneven(30, 4000, 50).map((height) => [word(), height]), ROWS],
    ['runners', 'runner,result (s)', uneven(30, 600, 5).map((time) => [word(), time]), ROWS],
    ['parts', 'mass (g),width (mm)', uneven(30, 8, 1).map((width) => [noise(), width]), ROWS],
    ['no header', '', uneven(30, 8, 1), ROWS],
    ['numbered rows', '', made(30, (i) => [i + 1]), ROWS],
    [
      'transactions',
      'mass (g),tid',
      uneven(30, 8, 90).map((id) => [noise(), Math.round(id)]),
      ROWS,
    ],
    ['revenues', 'revenue', uneven(30, 1e9, 2e7).map(Math.round), ROWS],
    ['telephones', 'phone', uneven(30, 2.01e9, 900).map(Math.round), ROWS],
  ]));

it('makes a time of parts that have no name, or one that it does not know', () =>
  expectStructures([
    [
      'year to hour',
      '',
      made(100, (i) => parts(i * HOUR).slice(0, 4)),
      timeOf(unnamed(1, 2, 3, 4), HOUR),
    ],
    [
      'year to minute with leading zeros, behind a station',
      '',
      made(300, (i) => [7031, ...digits(600 * i).slice(0, 5)]),
      timeOf(unnamed(2, 3, 4, 5, 6), 600),
    ],
    [
      'over New Year',
      '',
      made(96, (i) => parts(i * HOUR - 61 * DAY).slice(0, 4)),
      timeOf(unnamed(1, 2, 3, 4), HOUR, MARCH - 61 * DAY),
    ],
    [
      'the day first',
      '',
      made(70, (i) =>
        parts(i * DAY)
          .slice(0, 3)
          .reverse(),
      ),
      timeOf(unnamed(1, 2, 3), DAY),
    ],
    [
      'a day of the year before the date, on 1 January',
      '',
      made(200, (row) => [2025, 1, 1, 1, Math.floor(row / 60), row % 60]),
      timeOf(unnamed(1, 3, 4, 5, 6), 60, Date.UTC(2025, 0, 1) / 1000),
    ],
    [
      'a day of the year and a time in digits',
      '',
      made(96, (i) => [2025, 60 + Math.floor(i / 48), 100 * ((i % 48) >> 1) + 30 * (i % 2)]),
      timeOf(unnamed(1, 2, 3), 1800),
    ],
    [
      'year and month',
      '',
      made(40, (i) => [2025 + Math.floor((i + 2) / 12), 1 + ((i + 2) % 12)]),
      timeOf(unnamed(1, 2), MONTH),
    ],
    [
      'decimal years',
      '',
      made(40, (i) => [(1990 + (i + 0.5) / 12).toFixed(3)]),
      { axis: { kind: 'time', step: MONTH } },
    ],
    [
      'unknown names',
      'ev,honap,nap',
      made(70, (i) => parts(i * DAY).slice(0, 3)),
      timeOf(['ev', 'honap', 'nap'], DAY),
    ],
    [
      'but rain after the day is no hour',
      '',
      made(70, (i) => [...parts(i * DAY).slice(0, 3), i % 9 ? 0 : 14]),
      timeOf(unnamed(1, 2, 3), DAY),
    ],
    [
      'and twelve districts are no months',
      'year,district',
      made(72, (i) => [2010 + Math.floor(i / 12), 1 + (i % 12)]),
      { axis: { columns: ['year'] }, series: ['district'] },
    ],
    [
      'nor wavenumbers years',
      '',
      made(40, (i) => [(2000 + 0.02 * i).toFixed(2)]),
      over('column_1'),
    ],
  ]));

it('joins a date and its time of day, however that is written and wherever it stands', () => {
  const hourly = (row) => made(72, (i) => row(date(Math.floor(i / 24)), i % 24));
  const both = (name, start?) => timeOf(['date', name], HOUR, start);
  return expectStructures([
    ['0600', 'date,time', hourly((day, h) => [day, `${100 * h}`.padStart(4, '0')]), both('time')],
    ['600', 'date,site,time', hourly((day, h) => [day, 'Ashby', 100 * h]), both('time')],
    ['60000', 'date,UTC', hourly((day, h) => [day, 10_000 * h]), both('UTC')],
    ['1 to 24', 'date,HE', hourly((day, h) => [day, h + 1]), both('HE', MARCH + HOUR)],
    ['far behind', 'date,a,b,MST', hourly((day, h) => [day, noise(), 1, `${h}:00`]), both('MST')],
    ['midnight', 'date,time', hourly((day, h) => [`${day} 00:00:00`, `${h}:00`]), both('time')],
    [
      'before the date',
      'time,date',
      hourly((day, h) => [100 * h, day]),
      timeOf(['time', 'date'], HOUR),
    ],
    [
      'but 24 stores are no hours',
      'date,store',
      hourly((day, h) => [day, h + 1]),
      { axis: { columns: ['date'] }, series: ['store'] },
    ],
    [
      'nor are eight lanes',
      'date,lane',
      made(80, (i) => [date(i >> 3), 1 + (i % 8)]),
      { axis: { columns: ['date'] }, series: ['lane'] },
    ],
  ]);
});

it('knows Unix times under any name', () =>
  expectStructures([
    [
      'irregular seconds',
      'seen',
      uneven(30, MARCH, 500).map(Math.round),
      { axis: { kind: 'time', parts: ['seconds'] } },
    ],
    [
      'milliseconds in a late column',
      'a,b,c,d,e,rx',
      made(30, (i) => [...made(5, noise), 1000 * MARCH + 250 * i]),
      timeOf(['rx'], 0.25),
    ],
    [
      'but not vouchers of ten digits beside dates of other years',
      'booked,voucher',
      uneven(30, 1.85e9, 9000).map((voucher, i) => [date(Math.floor(i / 3)), Math.round(voucher)]),
      { axis: { kind: 'time', columns: ['booked'] } },
    ],
  ]));

it('takes months after a point for months, and frames for an axis', () =>
  expectStructures([
    [
      'months',
      'date',
      made(
        40,
        (i) => `${2025 + Math.floor((i + 2) / 12)}.${String(((i + 2) % 12) + 1).padStart(2, '0')}`,
      ),
      timeOf(['date'], MONTH),
    ],
    ['frames', 'FrameNumber', made(40, (i) => i), over('FrameNumber')],
  ]));

it('leaves a mistyped year off the axis, but not a real early entry', () => {
  const days = (row, written) => made(40, (i) => [i === row ? written : date(i)]);
  const noted = (line) => expect.arrayContaining([expect.stringContaining(`axis: line ${line}.`)]);
  return expectStructures([
    ['a year early', 'day', days(9, '2024-03-10'), { ...timeOf(['day'], DAY), notes: noted(11) }],
    ['decades late', 'day', days(39, '2052-04-09'), { axis: { end: MARCH + 38 * DAY } }],
    ['first, out of order', 'day', days(0, '2026-03-01'), timeOf(['day'], DAY, MARCH + DAY)],
    ['first, in order', 'day', days(0, '2024-03-01'), { axis: { start: MARCH - 365 * DAY } }],
  ]);
});

it('takes values that were set for the keys of series, but never a measure', () =>
  expectStructures([
    [
      'months of different years',
      'at,sun (W/m2)',
      made(720, (i) => [
        iso(i * HOUR + [0, 900, 400][Math.floor(i / 240)] * DAY),
        i % 24 < 14 ? 0 : pick(900),
      ]),
      { axis: { kind: 'time' }, series: [] },
    ],
    [
      'sweeps at three temperatures',
      'T (K),wavelength',
      made(75, (i) => [[4.2, 77, 293][Math.floor(i / 30)], 400 + (i % 30)]),
      { ...over('wavelength'), series: ['T (K)'] },
    ],
    [
      'probes at three depths',
      'at,z (m)',
      made(90, (i) => [iso(HOUR * Math.floor(i / 3)), [0.1, 0.5, 1][i % 3]]),
      { series: ['z (m)'] },
    ],
  ]));
