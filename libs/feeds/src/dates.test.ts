import { describe, expect, it } from 'vitest';
import { DAY, HOUR } from './clock.js';
import { checkDates, type UsualDates } from './dates.js';
import type { Delivery } from './delivery.js';

const FIRST = Date.UTC(2025, 2, 13);
const place = { groups: [], isNewKindOfDay: false };
type Days = [start: number, end: number];
const wholeDay = (day: number): Days => [day, day + 23 / 24];

/** Days count from the first delivery's. */
function feedOf(sound: (day: number) => Days, { isNamed = true, length = 10 } = {}) {
  let usual: UsualDates | undefined;
  const deliver = (day: number, days: Days, { isAccepted = false, ...rest } = {}) => {
    const [start, end] = days.map((one) => Math.round(FIRST + one * DAY) / 1000);
    const delivery = { detail: { columns: [], times: { columns: ['time'], start, end, ...rest } } };
    const named = isNamed ? FIRST + day * DAY : undefined;
    const check = checkDates(usual, delivery as Delivery, { place, timezone: 'UTC', named });
    usual = check.learnt(check.faults.length > 0 && !isAccepted);
    return check.faults.at(0);
  };
  for (let day = 0; day < length; day++) expect(deliver(day, sound(day))).toBeUndefined();
  return deliver;
}

describe('with dates in the names', () => {
  const yesterday = (day: number) => wholeDay(day - 1);

  it('learns how far the rows lag behind the name', () => {
    const deliver = feedOf(yesterday);
    expect(deliver(10, wholeDay(10))?.description).toBe(
      'The delivery covers 2025-03-23 to 2025-03-23 23:00 UTC. By its name, 2025-03-22 to 2025-03-22 23:00 UTC was expected.',
    );
    expect(deliver(11, yesterday(11))).toBeUndefined();
  });

  it.each<[string, Days, boolean]>([
    ['a file that is cut short', [9, 9.2], false],
    ['daylight saving', [9 + 1 / 24, 10], false],
    ["last year's dates", wholeDay(9 - 365), true],
    ['one row from 1970', [-FIRST / DAY, 9.9], true],
    ['an earlier day again', wholeDay(7), true],
  ])('judges %s', (_, days, isFault) => {
    expect(feedOf(yesterday)(10, days) !== undefined).toBe(isFault);
  });

  it('lets a file catch up on days that had none', () => {
    expect(feedOf(yesterday)(14, [9, 13.9])).toBeUndefined();
  });

  it('lets a feed that repeats all its past grow, but not stand still', () => {
    const deliver = feedOf((day) => [-100, day]);
    expect(deliver(60, [-100, 60])).toBeUndefined();
    expect(deliver(61, [-100, 60])).toBeDefined();
  });

  it('names the lines whose dates run ahead', () => {
    const at = (day: number) => (FIRST + day * DAY) / 1000;
    const latest = [30, 29, 9.5].map((day, rank) => [at(day), 8 - rank]);
    expect(feedOf(yesterday)(10, [9, 30], { latest })?.where).toBe('lines 7 to 8');
  });

  it('takes an accepted offset as usual', () => {
    const deliver = feedOf(yesterday);
    expect(deliver(10, wholeDay(13), { isAccepted: true })).toBeDefined();
    expect(deliver(11, wholeDay(14))).toBeUndefined();
  });

  it('blames no sender for a date that can be read in two ways', () => {
    const [named, read] = [Date.UTC(2025, 3, 1), Date.UTC(2025, 0, 4)].map(
      (time) => (time - FIRST) / DAY,
    );
    expect(feedOf(wholeDay)(named, wholeDay(read), { isAmbiguous: true })).toBeUndefined();
    expect(feedOf(wholeDay)(named, wholeDay(read))).toBeDefined();
  });
});

describe('without', () => {
  it('allows a pause, but no leap or step back', () => {
    const deliver = feedOf(wholeDay, { isNamed: false });
    expect(deliver(10, wholeDay(13))).toBeUndefined();
    expect(deliver(11, wholeDay(35))?.key).toMatch('later');
    expect(deliver(12, wholeDay(15))).toBeUndefined();
    expect(deliver(13, [2 + HOUR / DAY, 3])?.key).toMatch('earlier');
  });

  it('goes on from a leap that the next delivery confirms', () => {
    const deliver = feedOf(wholeDay, { isNamed: false });
    expect(deliver(10, wholeDay(50))).toBeDefined();
    expect(deliver(11, wholeDay(51))).toBeUndefined();
  });
});
