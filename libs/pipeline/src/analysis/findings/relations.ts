// How columns relate: measures with each other, and measures with categories.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { formatDecimal, formatShare } from '../../core/text/numbers.js';
import { isCoordinateName } from '../structure/column-names.js';
import { nameOf, namesOf, valueIn } from './phrases.js';
import { groupedBy, type Scored } from './rule.js';
import { measuresOf } from './subjects.js';

/** The p-values allow for the number of pairs, so this is the level for the whole table. */
const CORRELATION_LEVEL = 0.05;
/** A weaker relation explains less than a tenth of the variance. */
const MIN_R = 0.3;

interface Pair {
  columns: [ColumnProfile, ColumnProfile];
  r: number;
}

/** A total goes with its parts, and a latitude with its longitude, whatever was measured. */
function isBuiltIn(a: ColumnProfile, b: ColumnProfile, { correlations }: Profile): boolean {
  const names = [a.name, b.name];
  const isSum = correlations?.sums?.some(
    ({ total, parts }) => names.includes(total) && parts.some((part) => names.includes(part)),
  );
  return isSum || names.every(isCoordinateName);
}

/** The pairs that pass the test and are large enough to matter, the strongest first. */
function relatedPairs(profile: Profile): Pair[] {
  const { columns: names = [], tests } = profile.correlations ?? {};
  if (!tests) return [];
  const compared = measuresOf(profile)
    .map((column) => ({ column, at: names.indexOf(column.name) }))
    .filter(({ at }) => at >= 0);
  return compared
    .flatMap((a, index) =>
      compared.slice(index + 1).flatMap((b): Pair[] => {
        const [r, p] = [tests.r[a.at][b.at] ?? 0, tests.p[a.at][b.at] ?? 1];
        return p < CORRELATION_LEVEL &&
          Math.abs(r) >= MIN_R &&
          !isBuiltIn(a.column, b.column, profile)
          ? [{ columns: [a.column, b.column], r }]
          : [];
      }),
    )
    .sort((a, b) => Math.abs(b.r) - Math.abs(a.r));
}

/** Each finding has the strongest pair not yet told, and the other columns related to both of it. */
export function correlations(profile: Profile): Scored[] {
  const pairs = relatedPairs(profile);
  const partnersOf = (column: ColumnProfile): ColumnProfile[] =>
    pairs.filter(({ columns }) => columns.includes(column)).flatMap(({ columns }) => columns);
  const within = profile.structure?.series.length ? ' within each series' : '';
  const isOrdered = profile.correlations?.tests?.prewhitened;
  const basis = isOrdered ? ', apart from any trend or season' : '';
  const [alike, opposed] = isOrdered
    ? ['rise and fall together', 'move in opposite directions']
    : [
        'tend to be high in the same rows',
        'are opposed: where one is high, the other tends to be low',
      ];
  const told = new Set<ColumnProfile>();
  return pairs.flatMap(({ columns, r }) => {
    if (columns.every((column) => told.has(column))) return [];
    const [first, second] = columns.map(partnersOf);
    const others = first.filter(
      (column) => second.includes(column) && !columns.includes(column) && !told.has(column),
    );
    for (const column of [...columns, ...others]) told.add(column);
    const way = r > 0 ? alike : opposed;
    const also = others.length > 0 ? ` Both are also related to ${namesOf(others)}.` : '';
    const message = `${namesOf(columns)} ${way}${within}${basis} (rank correlation ${formatDecimal(r.toFixed(2))}).${also}`;
    return {
      kind: 'correlation',
      column: columns[0].name,
      message,
      score: 0.3 + 0.35 * Math.abs(r),
    };
  });
}

/** One finding for each category, about the measure that it explains best. */
export function groupings(profile: Profile): Scored[] {
  // What differs along the axis is told as a trend or a season.
  const axis = profile.structure?.axis.columns ?? [];
  const notable = measuresOf(profile)
    .flatMap((column) => {
      const grouping = column.groupings?.find(({ notable, by }) => notable && !axis.includes(by));
      return grouping ? { column, ...grouping, explained: grouping.explained ?? 0 } : [];
    })
    .sort((a, b) => b.explained - a.explained);
  return groupedBy(notable, ({ by }) => by).map(
    ([{ column, by, groups, explained }, ...others]) => {
      const isFlag = profile.columns.some(({ name, type }) => name === by && type === 'boolean');
      const lead = isFlag ? `where ${nameOf({ name: by })} is` : 'for';
      const means = groups
        .flatMap(({ level, mean }) => (mean === null ? [] : { name: level, mean }))
        .sort((a, b) => a.mean - b.mean)
        .map(
          (group, at) =>
            `${valueIn(column, group.mean)} ${isFlag && at > 0 ? 'where it is' : lead} ${nameOf(group)}`,
        );
      const sentences = [
        `${nameOf(column)} differs by ${nameOf({ name: by })}, which explains ${formatShare(explained)} of its variance.`,
      ];
      if (!profile.redacted && means.length > 1) {
        sentences.push(`Its mean runs from ${means[0]} to ${means[means.length - 1]}.`);
      }
      if (others.length > 0) {
        const names = namesOf(others.map((other) => other.column));
        sentences.push(`${names} ${others.length > 1 ? 'differ' : 'differs'} by it too.`);
      }
      const score = 0.35 + 0.35 * explained;
      return { kind: 'grouping', column: column.name, message: sentences.join(' '), score };
    },
  );
}
