// How measures differ by category.
import type { Profile } from '../../core/profile/profile.js';
import { formatShare } from '../../core/text/numbers.js';
import { nameOf, namesOf, valueIn } from './phrases.js';
import { groupedBy, type Scored } from './rule.js';
import { measuresOf } from './subjects.js';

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
