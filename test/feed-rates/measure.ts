// Runs simulated feeds through the checks. No alert is ever accepted, so a false one may repeat and counts each time.
import { checkDelivery, newBaseline, type Delivery } from '@csvmill/feeds';
import { withArrival, type Arrivals } from '../../libs/feeds/src/rhythm/arrivals.js';
import { expectationOf } from '../../libs/feeds/src/rhythm/expectation.js';
import { columnOf, KINDS, simulate, TIMEZONE, type Simulated } from './feeds.js';

const OPTIONS = { ignore: [], timezone: TIMEZONE };
/** Faults are planted from the eleventh delivery on, in every ninth, which visits all weekdays and many hours. */
const [FIRST_FAULT, FAULT_EVERY] = [10, 9];

type Fault = (sound: Simulated, earlier: Delivery) => Partial<Delivery>;

const resized =
  (share: number): Fault =>
  ({ delivery, cells }) => {
    const rows = Math.round(share * delivery.rows);
    const resize = (values: number[]) =>
      Array.from({ length: rows }, (_, row) => values[row % values.length]);
    return { rows, columns: cells.map((values, at) => columnOf(`c${at}`, resize(values))) };
  };
const inFirstColumn =
  (change: (cell: number, row: number, mean: number, sd: number) => number): Fault =>
  ({ delivery: { columns }, cells }) => {
    const { mean = 0, sd } = columns[0].stats ?? {};
    return {
      columns: columns.with(
        0,
        columnOf(
          'c0',
          cells[0].map((cell, row) => change(cell, row, mean, sd ?? 0)),
        ),
      ),
    };
  };
const reshaped =
  (change: object): Fault =>
  ({ delivery: { columns } }) => ({ columns: columns.with(0, { ...columns[0], ...change }) });

const FAULTS: [kind: string, name: string, fault: Fault][] = [
  ['rows', '40% of the rows', resized(0.4)],
  ['rows', '3 times the rows', resized(3)],
  ['columns', 'a column lost', ({ delivery }) => ({ columns: delivery.columns.slice(1) })],
  ['columns', 'a column renamed', reshaped({ name: 'other' })],
  ['columns', 'a column retyped', reshaped({ type: 'text', stats: undefined })],
  ['columns', 'another unit', reshaped({ unit: 'kPa' })],
  ['missing', 'a third of a column missing', inFirstColumn((cell, row) => (row % 3 ? cell : NaN))],
  ['values', 'mean moved by 2 sd', inFirstColumn((cell, _, __, sd) => cell + 2 * sd)],
  ['values', 'values times 10', inFirstColumn((cell) => 10 * cell)],
  ['values', '5 times the spread', inFirstColumn((cell, _, mean) => mean + 5 * (cell - mean))],
  ['values', 'a stuck sensor', inFirstColumn((_, __, mean) => Math.round(mean))],
  ['duplicate', 'the same content', (_, earlier) => ({ ...earlier, file: 'again.csv' })],
  ['duplicate', 'the same span', (_, { span }) => ({ span })],
];

export class Rates extends Map<string, { hits: number; total: number }> {
  add(name: string, isHit: boolean) {
    for (const key of ['all', name]) {
      const { hits, total } = this.get(key) ?? { hits: 0, total: 0 };
      this.set(key, { hits: hits + Number(isHit), total: total + 1 });
    }
  }

  share(name: string) {
    const { hits, total } = this.get(name) ?? { hits: 0, total: 0 };
    return hits / total;
  }

  print(title: string) {
    console.log(`\n${title}`);
    for (const [name, { hits, total }] of this) {
      console.log(
        `${name.padEnd(30)} ${(100 * this.share(name)).toFixed(2).padStart(6)}%  ${hits} of ${total}`,
      );
    }
  }
}

export function measure(firstSeed: number, feedsOfEachKind: number, length: number) {
  const [falseAlerts, found] = [new Rates(), new Rates()];
  let seed = firstSeed;
  for (const [name, kind] of Object.entries(KINDS)) {
    for (let repeat = 0; repeat < feedsOfEachKind; repeat++) {
      const feed = simulate(kind, Math.imul(seed++, 2654435761), length);
      let baseline = newBaseline();
      let arrivals: Arrivals = { firstAt: null, lastAt: null, recent: [], pauses: [] };
      for (const [index, sound] of feed.entries()) {
        const lateAt = expectationOf(arrivals, OPTIONS)?.lateAt ?? Infinity;
        if (
          index >= FIRST_FAULT &&
          (index - FIRST_FAULT) % FAULT_EVERY === 0 &&
          index + 1 < length
        ) {
          for (const [alert, fault, plant] of FAULTS) {
            const faulty = { ...sound.delivery, ...plant(sound, feed[index - 3].delivery) };
            const { faults } = checkDelivery(baseline, faulty, OPTIONS);
            found.add(
              fault,
              faults.some(({ kind }) => kind === alert),
            );
          }
          found.add('a delivery left out', lateAt < feed[index + 1].delivery.arrivedAt);
        }
        const checked = checkDelivery(baseline, sound.delivery, OPTIONS);
        falseAlerts.add(name, checked.faults.length > 0 || sound.delivery.arrivedAt > lateAt);
        baseline = checked.baseline;
        arrivals = withArrival(arrivals, sound.delivery.arrivedAt, TIMEZONE);
      }
    }
  }
  return { falseAlerts, found };
}
