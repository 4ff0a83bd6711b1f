import { asWritten, columnNamed, rangeIn } from '../../../analysis/findings/levels.js';
import type { Outcome, OutcomeEffect, OutcomeGroup } from '../../../core/profile/records.js';
import { formatOf } from '../../../core/text/column-format.js';
import { formatCount, formatShare } from '../../../core/text/numbers.js';
import { html, onLines, type Html } from '../html.js';
import { cellText, columnLink, series } from '../phrases.js';
import type { Report } from '../report.js';
import { tableOf } from '../table-markup.js';
import { panel } from './panel.js';

/** More rows would make the panel much taller than those beside it. */
const MAX_GROUPS = 12;

type Effect = Pick<OutcomeEffect, 'by' | 'alike' | 'explained' | 'groups'>;
type Explained = Pick<Outcome, 'column' | 'kind'> & { effects: Effect[] };

/** The largest groups, in their own order if they have one, and else by their figure. */
function shownGroups({ groups }: Effect, isOrdered: boolean): OutcomeGroup[] {
  const known = groups.filter(({ mean }) => mean !== null);
  const largest = known.toSorted((a, b) => b.count - a.count).slice(0, MAX_GROUPS);
  if (isOrdered) return known.filter((group) => largest.includes(group));
  return largest.sort((a, b) => (b.mean ?? 0) - (a.mean ?? 0));
}

/** Places a figure in percent of the bars' width. All panels of one outcome share the scale, which includes 0. */
function scaleOf({ effects }: Explained): (figure: number) => number {
  const means = effects
    .flatMap((effect) => shownGroups(effect, true))
    .map(({ mean }) => (mean ?? 0) / 2);
  const [low, high] = [Math.min(0, ...means), Math.max(0, ...means)];
  return (figure) => (high > low ? 100 * ((figure / 2 - low) / (high - low)) : 0);
}

/** The outcome's rate or mean in each group of one column, as bars. */
export function outcomePanel(outcome: Explained, effect: Effect, report: Report): Html {
  const [target, by] = [outcome.column, effect.by].map((name) => columnNamed(report.profile, name));
  const figureOf = outcome.kind === 'number' && target ? formatOf(target).value : formatShare;
  const at = scaleOf(outcome);
  const shown = shownGroups(effect, by?.type !== 'text');
  const labelOf = ({ level, range }: OutcomeGroup): string =>
    range ? rangeIn(by, range) : level === undefined ? '…' : asWritten(by, level);
  const bar = ({ mean }: OutcomeGroup): Html => {
    const [from, to] = [at(Math.min(0, mean ?? 0)), at(Math.max(0, mean ?? 0))];
    return html`
      <rect
        x="${from.toFixed(1)}%"
        width="${Math.max(0.3, to - from).toFixed(1)}%"
        height="100%"
        rx="2"
      />
    `;
  };
  const figure = ({ commonest, mean }: OutcomeGroup): Html =>
    html`${commonest !== undefined && cellText(commonest, 14)} ${figureOf(mean ?? 0)}`;
  const heading = { binary: 'rate', number: 'mean', classes: 'commonest' }[outcome.kind];
  const first = effect.groups[0]?.level === undefined ? 'band' : 'value';
  const table = tableOf(shown, 'levels', [
    [first, 'name', (group) => cellText(labelOf(group))],
    ['', 'track', bar],
    [heading, 'n', figure],
    ['rows', 'n quiet', ({ count }) => formatCount(count)],
  ]);
  const left = effect.groups.length - shown.length;
  return panel({
    title: html`${cellText(outcome.column, 28)} <small>by</small> ${cellText(effect.by, 28)}`,
    body: onLines(table),
    caption: [
      html`${columnLink(effect.by, report)} explains ${formatShare(effect.explained)} of the
      variance.`,
      effect.alike.length > 0 &&
        html`Much the same holds for ${series(effect.alike, (name) => columnLink(name, report), 4)}.`,
      left > 0 && `Groups not shown: ${formatCount(left)}.`,
    ],
  });
}
