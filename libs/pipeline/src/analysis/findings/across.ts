// How the series of a table compare whose time runs across its columns.
import { acrossColumnOf } from '../../core/profile/across-column.js';
import type { Profile } from '../../core/profile/profile.js';
import { LEADERS } from '../../core/profile/records.js';
import type { AcrossSeries } from '../../core/profile/series.js';
import { listed } from '../../core/text/numbers.js';
import { isWholeName } from '../structure/column-names.js';
import { AxisPhrases, nameOf, valueIn } from './phrases.js';
import { groupedBy, type Scored } from './rule.js';

/** The highest and the lowest, at the time at which most series end. */
export function rankingAcross(profile: Profile): Scored[] {
  const column = acrossColumnOf(profile);
  const parts = profile.across?.series.filter(({ key }) => !key.some(isWholeName)) ?? [];
  const [latest = []] = groupedBy(parts, ({ last }) => String(last.x)).sort(
    (a, b) => b.length - a.length,
  );
  const names = new Set(latest.map(({ key }) => key.join()));
  // Series that share their names are subjects in groups.
  if (!column || names.size <= Math.max(LEADERS, latest.length / 2)) return [];
  const ranked = latest.toSorted((a, b) => b.last.y - a.last.y);
  const told = ({ key, last }: AcrossSeries): string =>
    `${nameOf({ name: key.join(' / ') })} (${valueIn(column, last.y)})`;
  const when = new AxisPhrases(profile).at(ranked[0].last.x);
  const isWhole = (profile.across?.series.length ?? 0) >= column.count;
  const lowest = isWhole ? `, and lowest for ${told(ranked[ranked.length - 1])}` : '';
  const message = `${nameOf(column)} ${when} is highest for ${listed(ranked.slice(0, LEADERS).map(told))}${lowest}.`;
  return [{ kind: 'ranking', message, score: 0.6 }];
}
