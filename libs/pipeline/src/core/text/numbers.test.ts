import fc from 'fast-check';
import { expect, it } from 'vitest';
import { digitsFor, formatBytes, formatNumber, formatShare, toSignificant } from './numbers.js';
import { formatClock, formatInstant, formatSpan } from './times.js';

it.each([
  [0, '0'],
  [-0, '0'],
  [2019, '2019'],
  [-3.14159, '−3.142'],
  [1234567.8, '1,234,568'],
  [0.00012346, '0.0001235'],
  [9.99996e-7, '1×10⁻⁶'],
  [-1.25e200, '−1.25×10²⁰⁰'],
  [NaN, '–'],
  [null, '–'],
])('shows the number %s as %s', (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

it('keeps the digits in which values with a large offset differ', () => {
  expect(formatNumber(10000000.2, digitsFor(10000000.2, 0.1))).toBe('10,000,000.2');
});

it('shows 0% only for none and 100% only for all', () => {
  const shares = [0, 1e-7, 0.0234, 0.5, 0.996, 1 - 1e-7, 1];
  expect(shares.map(formatShare)).toEqual([
    '0%',
    '<0.1%',
    '2.3%',
    '50%',
    '99.6%',
    '>99.9%',
    '100%',
  ]);
});

it('shows sizes in the unit that they round to', () => {
  expect([1, 2973, 999_999].map(formatBytes)).toEqual(['1 byte', '2.97 kB', '1 MB']);
});

it('shows instants in UTC, with no more than they hold', () => {
  expect([-86_400, 60, 61, 61.5].map((instant) => formatInstant(instant))).toEqual([
    '1969-12-31',
    '1970-01-01 00:01',
    '1970-01-01 00:01:01',
    '1970-01-01 00:01:01.500',
  ]);
});

it('shows times and durations as a clock does', () => {
  const texts = ['00:00:00', '00:00:10', '26:10:00', '−00:01:30.5'];
  expect([0, 10, 94_200, -90.5].map(formatClock)).toEqual(texts);
  expect([0.5, 3600, 129_600].map(formatSpan)).toEqual(['0.5 seconds', '1 hour', '1.5 days']);
});

it('rounds to significant digits exactly as toPrecision does, ties and powers of ten included', () => {
  const decimals = fc
    .tuple(fc.integer({ min: -1e8, max: 1e8 }), fc.constantFrom('', '5', '99999999'))
    .chain(([whole, end]) =>
      fc.integer({ min: -30, max: 10 }).map((power) => +`${whole}${end}e${power}`),
    );
  const values = fc.oneof(fc.double(), decimals);
  fc.assert(
    fc.property(values, fc.integer({ min: 1, max: 15 }), (value, digits) =>
      Object.is(toSignificant(value, digits), +value.toPrecision(digits)),
    ),
    { numRuns: 50_000 },
  );
});
