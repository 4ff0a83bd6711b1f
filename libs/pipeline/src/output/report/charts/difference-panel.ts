import type { Effect, LevelDifference } from '../../../core/profile/experiment.js';
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { formatNumber } from '../../../core/text/numbers.js';
import { formatP } from '../../../core/text/p-values.js';
import { html, onLines, type Content, type Html } from '../html.js';
import { cellText } from '../phrases.js';
import { moreNote, scrolling, tableOf } from '../table-markup.js';
import { axisOf, rangeOf } from './axis.js';
import { dotOnLine, groupFigures, placeOn } from './group-panel.js';
import { panel } from './panel.js';

/** All pairs of six levels. More rows would bury the next factor. */
const MAX_ROWS = 15;

/** The adjusted mean of each level of a treatment. */
export function levelPanel(column: ColumnProfile, { columns, levels = [] }: Effect): Html | null {
  const known = levels.filter(({ mean }) => mean !== null);
  if (known.length === 0) return null;
  const shown = known.slice(0, MAX_ROWS);
  const table = tableOf(shown, 'levels', [
    ['level', 'name', ({ level }) => cellText(level)],
    ...groupFigures(column),
  ]);
  const body = onLines(table, moreNote(known.length - shown.length, 'more levels'));
  return panel({ title: html`Means by ${cellText(columns[0])}`, body, width: 'narrow' });
}

/** Each difference between two levels as a dot, with its interval as a line and a mark at zero. */
export function differencePanel({ columns, differences = [] }: Effect): Html | null {
  const shown = differences.slice(0, MAX_ROWS);
  if (shown.length === 0) return null;
  const axis = axisOf('linear', rangeOf([0], ...shown.map(({ interval }) => interval)), '');
  const zero = placeOn(axis, 0);
  const marks = ({ difference, interval: [low, high] }: LevelDifference): Content => [
    ['\n', html`<line class="zero" x1="${zero}" x2="${zero}" y1="-30%" y2="130%" />`],
    dotOnLine(axis, [low, difference, high]),
  ];
  const figure = (value: number): string => formatNumber(value, 3);
  const table = tableOf(shown, 'levels differences', [
    ['levels', 'name', (pair) => [cellText(pair.higher, 20), ' − ', cellText(pair.lower, 20)]],
    ['', 'track', marks],
    ['difference', 'n', ({ difference }) => figure(difference)],
    ['95% interval', 'n quiet', ({ interval }) => interval.map(figure).join(' to ')],
    ['p', 'n quiet', ({ p }) => formatP(p)],
  ]);
  const body = onLines(scrolling(table), moreNote(differences.length - shown.length, 'more pairs'));
  return panel({ title: html`Differences by ${cellText(columns[0])}`, body, width: 'wide' });
}
