// Simulated series, sound and with something planted, and what each detector should say of them.
import { rangeOf } from '../../libs/pipeline/src/stats/arrays/reductions.js';
import { changesOf } from '../../libs/pipeline/src/stats/changes/changes.js';
import { baselineOf } from '../../libs/pipeline/src/stats/baseline/baseline.js';
import { bestCurveOf } from '../../libs/pipeline/src/stats/curves/best-curve.js';
import { peaksOf } from '../../libs/pipeline/src/stats/curves/peaks.js';
import { eventsOf } from '../../libs/pipeline/src/stats/events/events.js';
import { drawn, randomSource } from './random.js';

type Random = ReturnType<typeof randomSource>;
type Make = (random: Random) => Float64Array;

export const positions = (y: Float64Array) => drawn(y.length, (i) => i);
/** Ten minutes apart, so that 144 values are a day. */
const times = (y: Float64Array) => drawn(y.length, (i) => 600 * i);
export const bell = (x: number, centre: number, sd: number) =>
  Math.exp(-0.5 * ((x - centre) / sd) ** 2);
const wave = (i: number, period: number) => Math.sin((2 * Math.PI * i) / period);
const noise =
  (length: number, memory: number, shape: (e: number, i: number) => number = (e) => e): Make =>
  ({ normal }) => {
    let last = 0;
    return drawn(length, (i) => shape((last = memory * last + normal()), i));
  };
const sensor =
  (memory: number, shape?: (e: number, i: number) => number): Make =>
  (random) =>
    noise(2000, memory, shape)(random).map((value) => Math.round(100 * value) / 100);
const temperature = sensor(0.8, (e, i) => 15 + 6 * wave(i, 144) + 0.15 * e);
const heavyTails =
  (length: number): Make =>
  ({ normal }) =>
    drawn(length, () => normal() / (Math.hypot(normal(), normal(), normal()) / Math.sqrt(3)));

const changes = (y: Float64Array) =>
  changesOf(times(y), y, null, () => baselineOf(times(y), y, true));
function events(y: Float64Array) {
  const [min, max] = rangeOf(y);
  const zeros = y.filter((value) => value === 0).length;
  return eventsOf(y, { min, max, zeros }, () => baselineOf(times(y), y, true));
}
const peaks = (y: Float64Array) => peaksOf(positions(y), y);
const hasChange = (kind: string, at: number, margin: number) => (y: Float64Array) =>
  changes(y).some((change) => change.kind === kind && Math.abs(change.index - at) <= margin);
const hasEvent = (kind: string, at?: number) => (y: Float64Array) =>
  events(y).some(
    (event) => event.kind === kind && Math.abs(event.first - (at ?? event.first)) <= 1,
  );

export interface Trial {
  name: string;
  make: Make;
  holds(y: Float64Array): boolean;
}

const trials = (claim: string, holds: Trial['holds'], makers: Record<string, Make>): Trial[] =>
  Object.entries(makers).map(([name, make]) => ({ name: `${claim} in ${name}`, make, holds }));

export const FALSE_ALARMS = [
  ...trials('a change', (y) => changes(y).length > 0, {
    'white noise': noise(300, 0),
    '25 values of white noise': noise(25, 0),
    'streaky noise': noise(300, 0.8),
    'a steady trend': noise(300, 0.5, (e, i) => e + i / 10),
    'exponential growth': noise(300, 0, (e, i) => Math.exp(i / 60 + e / 20)),
    'a season': noise(300, 0.3, (e, i) => e + 8 * wave(i, 50)),
    'a long season': temperature,
    'skewed values': noise(300, 0, (e) => Math.exp(e)),
    'rounded values': noise(300, 0.5, (e) => Math.round(e / 2)),
    rain: noise(300, 0.7, (e) => Math.max(0, e - 1)),
    'heavy tails': heavyTails(300),
    'noise with spikes': noise(300, 0, (e, i) => e + ([40, 41, 207].includes(i) ? 50 : 0)),
  }),
  ...trials('an event', (y) => events(y).length > 0, {
    'a temperature': temperature,
    'whole degrees': (random) => temperature(random).map(Math.round),
    'a random walk': sensor(1),
    sunlight: sensor(0, (e, i) => Math.max(0, wave(i, 144)) * (700 + 20 * e)),
    rain: sensor(0.9, (e) => Math.max(0, e - 2.5)),
    counts: sensor(0, (e) => Math.round(Math.exp(2 + 0.6 * e))),
    'set points': ({ uniform }) => {
      let point = 20;
      return drawn(2000, () => (point = uniform() < 0.02 ? 16 + Math.floor(8 * uniform()) : point));
    },
    'white noise': noise(2000, 0),
    '60 values of white noise': noise(60, 0),
    '100 values of a random walk': noise(100, 1),
    'streaky noise': noise(300, 0.8),
    'exponential growth': noise(300, 0, (e, i) => Math.exp(i / 40 + e / 50)),
    'a smooth hill': noise(500, 0, (e, i) => e / 100 + 10 * bell(i, 250, 100)),
    'a step': noise(500, 0, (e, i) => e + (i < 333 ? 0 : 40)),
    '25 values of white noise': noise(25, 0),
  }),
  ...trials('a peak', (y) => peaks(y).length > 0, {
    'white noise': noise(600, 0),
    'streaky noise': noise(600, 0.8),
    'a saturation curve': noise(600, 0, (e, i) => e + (100 * i) / (50 + i)),
  }),
  ...trials('a curve', (y) => bestCurveOf(positions(y), y, 10) !== null, {
    'white noise': noise(30, 0),
  }),
];

export const DETECTIONS: Trial[] = [
  {
    name: 'a step of 2.6 sd in streaky noise',
    make: noise(300, 0.5, (e, i) => e + (i < 180 ? 0 : 3)),
    holds: hasChange('level', 180, 5),
  },
  {
    name: 'a step of 3 sd under a season',
    make: noise(300, 0, (e, i) => e + 8 * wave(i, 24) + (i < 180 ? 0 : 3)),
    holds: hasChange('level', 180, 5),
  },
  {
    name: 'a step of 3 sd in 20,000 values',
    make: noise(20_000, 0, (e, i) => e + (i < 12_345 ? 0 : 3)),
    holds: hasChange('level', 12_345, 5),
  },
  {
    name: 'a new slope of 0.1 sd a row',
    make: noise(300, 0, (e, i) => e + Math.max(0, i - 150) / 10),
    holds: hasChange('slope', 150, 20),
  },
  {
    name: 'a tripled spread',
    make: noise(300, 0, (e, i) => e * (i < 150 ? 1 : 3)),
    holds: hasChange('spread', 150, 20),
  },
  {
    name: 'a spike within the usual range',
    make: (random) => temperature(random).map((value, i) => value - (i === 730 ? 2.5 : 0)),
    holds: hasEvent('spike', 730),
  },
  {
    name: 'a sensor stuck for 18 rows',
    make: (random) => temperature(random).fill(17.77, 900, 918),
    holds: hasEvent('stuck', 900),
  },
  {
    name: 'two hours off by 2 degrees, within the usual range',
    make: (random) => temperature(random).map((value, i) => value - (i >= 750 && i < 762 ? 2 : 0)),
    holds: hasEvent('unusual', 750),
  },
  {
    name: 'clipping',
    make: (random) => temperature(random).map((value) => Math.min(value, 20)),
    holds: hasEvent('clipped'),
  },
  {
    name: 'a peak of 5 sd on a slope',
    make: noise(600, 0, (e, i) => e + i / 20 + 5 * bell(i, 250, 15)),
    holds: (y) => peaks(y).filter(({ position }) => Math.abs(position - 250) < 10).length === 1,
  },
];

/** The share of seeded series for which the trial's claim is made. */
export function rateOf({ make, holds }: Trial, count: number): number {
  const random = randomSource(7);
  return Array.from({ length: count }, () => holds(make(random))).filter(Boolean).length / count;
}

/** Nothing is planted in these, but their own movements look like a change or an event. */
export const LOOKALIKES = [
  ...trials('a change', (y) => changes(y).length > 0, {
    'a random walk': noise(300, 1),
    'a smooth bend': noise(600, 0, (e, i) => e + 30 * wave(i, 400)),
  }),
  ...trials('an event', (y) => events(y).length > 0, { 'heavy tails': heavyTails(2000) }),
];
