import type { Grouping } from '../../../core/profile/models.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { formatOf } from '../../../core/text/column-format.js';
import { formatCount, formatShare } from '../../../core/text/numbers.js';
import { html, onLines, type Content, type Html } from '../html.js';
import { cellText, named } from '../phrases.js';
import { headedTable, headings, moreNote } from '../table-markup.js';
import { axisOf, rangeOf } from './axis.js';
import { panel } from './panel.js';

/** More rows would make the panel much taller than the plots beside it. */
const MAX_LEVELS = 20;

/** A table of each group's mean and standard deviation, drawn as a dot on a line. */
export function groupTable(column: ColumnProfile, { by, groups }: Grouping): Content {
  const { value, spread } = formatOf(column);
  const shown = groups.filter(({ mean }) => mean !== null).slice(0, MAX_LEVELS);
  const ends = shown.map(({ mean, sd }) =>
    [-1, 0, 1].map((side) => (mean ?? 0) + side * (sd ?? 0)),
  );
  const axis = axisOf('linear', rangeOf(...ends), '');
  const rows = shown.map(({ level, count, mean, sd }, i) => {
    const [low, middle, high] = ends[i].map((end) => `${(100 * axis.at(end)).toFixed(1)}%`);
    return html`
      <tr>
        <th scope="row">${cellText(level)}</th>
        <td class="track">
          <svg aria-hidden="true">
            <line x1="${low}" x2="${high}" y1="50%" y2="50%" />
            <circle cx="${middle}" cy="50%" r="4" />
          </svg>
        </td>
        <td class="n">${value(mean)}</td>
        <td class="n quiet">${spread(sd)}</td>
        <td class="n quiet">${formatCount(count)}</td>
      </tr>
    `;
  });
  const more = groups.filter(({ mean }) => mean !== null).length - shown.length;
  const heads = headings(cellText(by), { track: 'mean ± sd' }, '#mean', '#sd', '#count');
  return onLines(headedTable(heads, rows, 'levels'), moreNote(more, 'more groups'));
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
