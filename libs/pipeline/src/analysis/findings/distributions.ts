// How the values of records are spread: what is typical, and where a mean would mislead.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { formatShare } from '../../core/text/numbers.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { holdsRecords } from '../records/holds-records.js';
import { isCoordinateName } from '../structure/column-names.js';
import { levelIn } from './levels.js';
import { nameOf, valueIn } from './phrases.js';
import type { FindingRule, Scored } from './rule.js';
import { measuresOf } from './subjects.js';

/** A mean this many times the median is not what a reader would call typical. */
const MIN_UNEVEN_RATIO = 1.5;
/** Each of two groups holds this share of the values, or it is a tail of the other. */
const MIN_GROUP_SHARE = 0.15;
/** The valley between two groups is under this share of the lower peak, and this many standard errors below it. */
const VALLEY = { share: 0.4, errors: 4 };
/** Fewer different values leave empty bins between them. */
const MIN_DISTINCT = 40;
/** A category with more levels names things, and its commonest says little. */
const MAX_LEVELS = 60;
/** In fewer rows, the shares can be seen in the table itself. */
const MIN_ROWS = 30;

export function unevenText(column: ColumnProfile): string | undefined {
  const { stats } = column;
  if (
    !stats ||
    stats.negatives > 0 ||
    !(stats.median > 0) ||
    stats.mean < MIN_UNEVEN_RATIO * stats.median
  )
    return undefined;
  return `half of the values are under ${valueIn(column, stats.median)}, but a few large ones lift the mean to ${valueIn(column, stats.mean)}`;
}

/** The places of two peaks of the histogram that a deep valley separates, and the share under the first. */
function twoGroupsOf({ histogram }: ColumnProfile): [number, number, number] | undefined {
  if (!histogram) return undefined;
  const { edges, counts } = histogram;
  // Pairs of bins, since rounded values fill single ones unevenly.
  const pairs = counts.slice(1).map((count, at) => count + counts[at]);
  for (const valley of [...pairs.keys()].sort((a, b) => pairs[a] - pairs[b])) {
    const share = sumOf(counts.slice(0, valley + 1)) / sumOf(counts);
    if (Math.min(share, 1 - share) < MIN_GROUP_SHARE) continue;
    const [left, right] = [pairs.slice(0, valley), pairs.slice(valley + 1)].map((side) =>
      Math.max(...side),
    );
    const [peak, low] = [Math.min(left, right), pairs[valley]];
    if (low > VALLEY.share * peak || !(peak - low >= VALLEY.errors * Math.sqrt(peak + low)))
      continue;
    return [edges[pairs.indexOf(left) + 1], edges[pairs.indexOf(right, valley) + 1], share];
  }
  return undefined;
}

function isOfRecords(profile: Profile): boolean {
  const { redacted, experiment, rows } = profile;
  return holdsRecords(profile) && !redacted && !experiment && rows >= MIN_ROWS;
}

function shapes(profile: Profile): Scored[] {
  if (!isOfRecords(profile)) return [];
  const ranked = (profile.rankings ?? []).map(({ column }) => column);
  return measuresOf(profile)
    .filter(({ name, stats }) => !isCoordinateName(name) && (stats?.distinct ?? 0) >= MIN_DISTINCT)
    .flatMap((column) => {
      const about = { kind: 'distribution', column: column.name };
      const groups = column.stats?.zeros ? undefined : twoGroupsOf(column);
      if (groups) {
        const [low, high] = groups.map((value) => valueIn(column, Number(value.toPrecision(3))));
        const message = `${nameOf(column)} falls into two groups, one around ${low} (${formatShare(groups[2])} of the values) and one around ${high}.`;
        return { ...about, message, score: 0.5 };
      }
      const uneven = !ranked.includes(column.name) && unevenText(column);
      return uneven
        ? { ...about, message: `${nameOf(column)} is very uneven: ${uneven}.`, score: 0.42 }
        : [];
    })
    .slice(0, 2);
}

/** What most records are, for the first categories. Equal groups were made so, and are no news. */
function commonest(profile: Profile): Scored[] {
  if (!isOfRecords(profile)) return [];
  return profile.columns
    .filter(
      ({ purpose, type, name }) =>
        purpose === 'category' && type === 'text' && name !== profile.outcome?.column,
    )
    .flatMap((column) => {
      const { distinct = Infinity, commonest: [first, second] = [] } = column.quality ?? {};
      if (distinct > MAX_LEVELS || !second || first.count < MIN_UNEVEN_RATIO * second.count)
        return [];
      const [most, next] = [first, second].map(
        ({ value, count }) =>
          `${levelIn(column, String(value))} in ${formatShare(count / column.count)}`,
      );
      const message = `${nameOf(column)} is ${most} of rows, and ${next}.`;
      return { kind: 'distribution', column: column.name, message, score: 0.38 };
    })
    .slice(0, 2);
}

export const DISTRIBUTION_RULES: FindingRule[] = [shapes, commonest];
