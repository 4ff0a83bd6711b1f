import type { Effect, LevelDifference } from '../../../core/profile/experiment.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { formatOf } from '../../../core/text/column-format.js';
import { formatCount, formatNumber } from '../../../core/text/numbers.js';
import { formatP } from '../../../core/text/p-values.js';
import { html, onLines, type Html } from '../html.js';
import { cellText } from '../phrases.js';
import { headedTable, headings, moreNote, scrollingTable, TRACK } from '../table-markup.js';
import { axisOf, rangeOf } from './axis.js';
import { panel } from './panel.js';

/** All pairs of six levels. More rows would bury the next factor. */
const MAX_ROWS = 15;

/** The adjusted mean of each level of a treatment. */
export function levelPanel(column: ColumnProfile, { columns, levels = [] }: Effect): Html | null {
  const known = levels.filter(({ mean }) => mean !== null);
  if (known.length === 0) return null;
  const { value, spread } = formatOf(column);
  const rows = known.slice(0, MAX_ROWS).map(
    ({ level, mean, sd, count }) => html`
      <tr>
        <th scope="row">${cellText(level)}</th>
        <td class="n">${value(mean)}</td>
        <td class="n quiet">${spread(sd)}</td>
        <td class="n quiet">${formatCount(count)}</td>
      </tr>
    `,
  );
  const heads = headings('level', '#mean', '#sd', '#count');
  const more = moreNote(known.length - rows.length, 'more levels');
  const body = onLines(headedTable(heads, rows, 'levels'), more);
  return panel({ title: html`Means by ${cellText(columns[0])}`, body, width: 'narrow' });
}

function differenceRow(pair: LevelDifference, place: (value: number) => string): Html {
  const { higher, lower, difference, interval, p } = pair;
  const [low, high] = interval;
  return html`
    <tr>
      <th scope="row">${cellText(higher, 20)} − ${cellText(lower, 20)}</th>
      <td class="track">
        <svg aria-hidden="true">
          <line class="zero" x1="${place(0)}" x2="${place(0)}" y1="-30%" y2="130%" />
          <line x1="${place(low)}" x2="${place(high)}" y1="50%" y2="50%" />
          <circle cx="${place(difference)}" cy="50%" r="4" />
        </svg>
      </td>
      <td class="n">${formatNumber(difference, 3)}</td>
      <td class="n quiet">${formatNumber(low, 3)} to ${formatNumber(high, 3)}</td>
      <td class="n quiet">${formatP(p)}</td>
    </tr>
  `;
}

/** Each difference between two levels as a dot, with its interval as a line and a mark at zero. */
export function differencePanel({ columns, differences = [] }: Effect): Html | null {
  const shown = differences.slice(0, MAX_ROWS);
  if (shown.length === 0) return null;
  const axis = axisOf('linear', rangeOf([0], ...shown.map(({ interval }) => interval)), '');
  const place = (value: number): string => `${(100 * axis.at(value)).toFixed(1)}%`;
  const heads = headings('levels', TRACK, '#difference', '#95% interval', '#p');
  const rows = shown.map((pair) => differenceRow(pair, place));
  const more = moreNote(differences.length - shown.length, 'more pairs');
  const body = onLines(scrollingTable(heads, rows, 'levels differences'), more);
  return panel({ title: html`Differences by ${cellText(columns[0])}`, body, width: 'wide' });
}
