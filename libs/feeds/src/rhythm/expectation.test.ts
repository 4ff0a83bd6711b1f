import { DateTime } from 'luxon';
import { expect, it } from 'vitest';
import { newHistory } from '../history.js';
import { withArrival } from './arrivals.js';
import { expectationOf } from './expectation.js';

const timezone = 'Europe/Berlin';
const local = (iso: string) => DateTime.fromISO(`2025-${iso}`, { zone: timezone });

function times(
  from: string,
  to: string,
  step: object,
  isDue: (time: DateTime) => boolean = () => true,
) {
  const all = [];
  for (let time = local(from); time <= local(to); time = time.plus(step))
    if (isDue(time)) all.push(+time);
  return all;
}

function expectationAfter(all: number[], expectEverySeconds?: number) {
  const arrivals = all.reduce(
    (so, at) => withArrival(so, at, timezone),
    newHistory().checkpoint.arrivals,
  );
  return expectationOf(arrivals, { timezone, expectEverySeconds });
}

const inOffice = ({ weekday, hour }: DateTime) => weekday < 6 && hour >= 8 && hour < 17;
const backlog = Array.from({ length: 200 }, (_, index) => +local('03-01T15:00') + 40 * index);

it.each([
  ['every 3 seconds', '03-01T06:00:18', times('03-01T06:00', '03-01T06:00:15', { seconds: 3 })],
  ['every day', '03-30T06:00', times('03-10T06:00', '03-29T06:00', { days: 1 })],
  ['every day', '03-09T06:00', [...backlog, ...times('03-02T06:00', '03-08T06:00', { days: 1 })]],
  [
    'every working day',
    '03-31T06:00',
    times('03-10T06:00', '03-28T06:00', { days: 1 }, (t) => t.weekday < 6),
  ],
  ['every Monday', '04-07T06:00', times('02-03T06:00', '03-31T06:00', { weeks: 1 })],
  ['every 3 days', '04-03T06:00', times('02-02T05:00', '03-31T06:00', { hours: 72 })],
  ['every month', '07-01T06:00', times('01-01T06:00', '06-01T06:00', { months: 1 })],
  [
    'every hour',
    '03-12T10:00',
    times('03-03T00:00', '03-12T09:00', { hours: 1 }, (t) => t.day !== 5 || t.hour < 10),
  ],
  [
    'every 15 minutes, except at night and at weekends',
    '03-28T08:00',
    times('03-17T08:00', '03-27T17:00', { minutes: 15 }, inOffice),
  ],
  [
    'every 15 minutes, except at night and at weekends',
    '03-31T08:00',
    times('03-17T08:00', '03-28T17:00', { minutes: 15 }, inOffice),
  ],
])('learns "%s", and expects %s', (rhythm, next, all) => {
  expect(expectationAfter(all)).toMatchObject({ rhythm, nextExpectedAt: +local(next) });
});

it('learns no rhythm from a backlog', () => {
  expect(expectationAfter(backlog)).toBeNull();
});

it('scales the grace to a given rhythm', () => {
  expect(expectationAfter([0], 2)).toEqual({
    nextExpectedAt: 2000,
    lateAt: 4000,
    rhythm: 'every 2 seconds',
  });
  expect(expectationAfter([0], 86_400)?.lateAt).toBe(30 * 3_600_000);
});
