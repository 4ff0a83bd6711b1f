import { matchesPattern } from '@csvmill/settings';
import { expect, it } from 'vitest';
import { FeedRules } from './membership.js';

it.each([
  ['p1/day-3.csv', 'p1/day-44.csv', ['p1/day-1_old.csv', 'p1/day-1 (2).csv', 'p2/day-3.csv']],
  ['day-44.csv', 'day-3.csv', ['day-x.csv', 'day-.csv', 'old/day-3.csv']],
  ['2026-01-31.csv', '2026-2-1.csv', ['2026-01-31-sums.csv', 'old2026-01-31.csv']],
  ['day-1.csv.bz2', 'day-20.csv.bz2', ['day-1.csv.bz3', 'day-1_old.csv.bz2']],
  ['why? [a]*/#1.csv', 'why? [a]*/#2.csv', ['whys [a]*/#2.csv', 'why? [a]b/#2.csv']],
])('gives the feed of %s a pattern that matches %s, and not %j', (file, sibling, others) => {
  const { pattern } = new FeedRules([]).feedOf(file);
  const matching = [file, sibling, ...others].filter((path) => matchesPattern(pattern, path));
  expect(matching).toEqual([file, sibling]);
});
