// Zeros that must mean "no value". The values alone cannot always tell: the balances of accounts lie
// as far from 0 as blood pressures do. So the name of the column decides how much evidence is needed.
import type { ColumnProfile } from '../../core/profile/profile.js';
import type { SuspectZeros } from '../../core/profile/records.js';
import { mapped } from '../../stats/arrays/mapped.js';
import { presentValues } from '../../stats/arrays/present-values.js';
import { radixSort } from '../../stats/arrays/radix-sort.js';
import { sampledIndexes } from '../../stats/arrays/sample.js';
import { quantile, tiesOf } from '../../stats/arrays/sorted.js';
import { wordsOf } from '../structure/column-names.js';

/** Counts, amounts, rates and the like, of which there can be none. */
const CAN_BE_ZERO =
  /\b(count|n|num|number|qty|quantity|total|amount|amt|balance|gain|loss(es)?|profit|income|salary|wages?|pay\w*|bonus|sales|revenue|spen[dt]\w*|costs?|fees?|fare|tips?|tolls?|tax|charges?|debt|loan|mortgage|credit|discount|refund|claims?|score|points|marks?|grade|hours?|days?|minutes?|duration|delay|distance|speed|power|current|voltage|flow|rain\w*|precip\w*|snow\w*|dose|percent\w*|pct|perc|share|ratio|change|diff\w*|garage|basement|bsmt|pool|porch)\b/;
/** Sizes and vital signs, which no person or thing lacks. */
const CANNOT_BE_ZERO =
  /\b(bmi|body mass|(blood )?pressure|bp|systolic|diastolic|glucose|insulin|chol(esterol)?|heart rate|pulse|height|weight|thickness|diameter|year built)\b/;
/** Fewer values do not show where the column's range ends. */
const MIN_VALUES = 20;
/** Fewer different values are a scale of grades, which may well start at 0. */
const MIN_DISTINCT = 10;
/** The 5th percentile of so many values is known well enough. */
const SAMPLE_ROWS = 20_000;
/** A column that reaches to within this many of its own steps of 0 simply starts at 0. */
const MIN_EMPTY_STEPS = 5;
/** Under a name that rules out 0, the least other value need only be this share of the median. */
const MIN_SHARE_OF_MEDIAN = 0.1;
/** Under any other name, 0 must lie this many standard deviations below the median, as 1 normal value in 30,000 does. */
const MIN_DISTANCE = 4;
/** There, more zeros than this share are more likely a state, such as "off" or "none". */
const MAX_SHARE = 0.1;
/** The 5th percentile of a normal distribution, in standard deviations below its median. */
export const TAIL_IN_SDS = 1.645;

/** `read` is called only for a column whose name and statistics leave the question open. */
export function suspectZerosOf(
  column: ColumnProfile,
  read: () => Float64Array,
): SuspectZeros | null {
  const { name, stats, count } = column;
  if (!stats?.zeros || stats.negatives > 0 || stats.distinct <= MIN_DISTINCT) return null;
  const words = wordsOf(name);
  const isImpossible = CANNOT_BE_ZERO.test(words);
  if (CAN_BE_ZERO.test(words.replace(/^total /, isImpossible ? '' : '$&'))) return null;
  if (count - stats.zeros < MIN_VALUES) return null;
  if (!isImpossible && stats.zeros > MAX_SHARE * count) return null;

  const values = read();
  let next = Infinity;
  for (let row = 0; row < values.length; row++) {
    if (values[row] > 0 && values[row] < next) next = values[row];
  }
  const sample = mapped(
    new Float64Array(sampledIndexes(values.length, SAMPLE_ROWS)),
    (row) => values[row] || NaN,
  );
  const sorted = radixSort(presentValues(sample, sample));
  if (sorted.length < MIN_VALUES || next < MIN_EMPTY_STEPS * tiesOf(sorted).leastGap) return null;
  const median = quantile(sorted, 0.5);
  const sd = (median - quantile(sorted, 0.05)) / TAIL_IN_SDS;
  const isApart = isImpossible
    ? next >= MIN_SHARE_OF_MEDIAN * median
    : median >= MIN_DISTANCE * sd && next >= Math.max(sd, MIN_SHARE_OF_MEDIAN * median);
  return isApart ? { column: name, count: stats.zeros, next } : null;
}
