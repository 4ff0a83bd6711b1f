import type { Grouping } from '../../../core/profile/models.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { formatOf } from '../../../core/text/column-format.js';
import { formatCount, formatShare } from '../../../core/text/numbers.js';
import { html, onLines, type Content, type Html } from '../html.js';
import { cellText, named } from '../phrases.js';
import { moreNote, tableOf, type Column } from '../table-markup.js';
import { axisOf, rangeOf, type Axis } from './axis.js';
import { panel } from './panel.js';

/** More rows would make the panel much taller than the plots beside it. */
const MAX_LEVELS = 20;

type Group = Grouping['groups'][number];

export function placeOn(axis: Axis, value: number): string {
  return `${(100 * axis.at(value)).toFixed(1)}%`;
}

/** The marks of a track: the low end of a line, a dot on it, and its high end. */
export function dotOnLine(axis: Axis, values: number[]): Content {
  const [low, middle, high] = values.map((value) => placeOn(axis, value));
  const line = html`<line x1="${low}" x2="${high}" y1="50%" y2="50%" />`;
  return onLines(line, html`<circle cx="${middle}" cy="50%" r="4" />`);
}

/** The columns of a table of groups that follow their names. */
export function groupFigures(column: ColumnProfile): Column<Group>[] {
  const { value, spread } = formatOf(column);
  return [
    ['mean', 'n', ({ mean }) => value(mean)],
    ['sd', 'n quiet', ({ sd }) => spread(sd)],
    ['count', 'n quiet', ({ count }) => formatCount(count)],
  ];
}

/** A table of each group's mean and standard deviation, drawn as a dot on a line. */
export function groupTable(column: ColumnProfile, { by, groups }: Grouping): Content {
  const known = groups.filter(({ mean }) => mean !== null);
  const shown = known.slice(0, MAX_LEVELS);
  const endsOf = ({ mean, sd }: Group): number[] =>
    [-1, 0, 1].map((side) => (mean ?? 0) + side * (sd ?? 0));
  const axis = axisOf('linear', rangeOf(...shown.map(endsOf)), '');
  const table = tableOf(shown, 'levels', [
    [cellText(by), 'name', ({ level }) => cellText(level)],
    ['mean ± sd', 'track', (group) => dotOnLine(axis, endsOf(group))],
    ...groupFigures(column),
  ]);
  return onLines(table, moreNote(known.length - shown.length, 'more groups'));
}

/** The grouping that explains the column best, if it is worth pointing out. */
export function notableGrouping({ groupings }: ColumnProfile): Grouping | undefined {
  return groupings?.find(({ notable }) => notable);
}

export function groupPanel(column: ColumnProfile): Html | null {
  const grouping = notableGrouping(column);
  if (!grouping) return null;
  const share = formatShare(grouping.explained ?? 0);
  return panel({
    title: 'By group',
    body: groupTable(column, grouping),
    caption: [html`${named(grouping.by)} explains ${share} of the variance.`],
  });
}
