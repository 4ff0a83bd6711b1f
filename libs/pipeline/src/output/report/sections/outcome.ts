// What the outcome depends on: its rate or mean by each other column, strongest first.
import { asWritten, columnNamed } from '../../../analysis/findings/levels.js';
import type { Outcome } from '../../../core/profile/records.js';
import { formatOf } from '../../../core/text/column-format.js';
import { counted, formatShare } from '../../../core/text/numbers.js';
import { outcomePanel } from '../charts/outcome-panel.js';
import { html, type Content, type Html } from '../html.js';
import { cellText, columnLink, series } from '../phrases.js';
import type { Report, Section } from '../report.js';

/** Three rows of panels on a wide screen. */
const MAX_PANELS = 9;

function overall(
  { column: name, kind, level = '', mean, count }: Outcome,
  report: Report,
): Content {
  const column = columnNamed(report.profile, name);
  if (!column || mean === null) return null;
  const [link, rows] = [columnLink(name, report), counted(count, 'row')];
  if (kind === 'number')
    return html`${link} averages ${formatOf(column).value(mean)} over ${rows}.`;
  return html`${link} is ${cellText(asWritten(column, level))} in ${formatShare(mean)} of ${rows}.`;
}

/** The strongest effect, for the first screen. */
export function mainOutcomePanel(report: Report): Html | null {
  const { outcome } = report.profile;
  const effect = outcome?.effects.find(({ notable }) => notable);
  const hasFigures = effect?.groups.some(({ mean }) => mean !== null);
  return outcome && effect && hasFigures ? outcomePanel(outcome, effect, report) : null;
}

export function outcomeSection(report: Report): Section | null {
  const { outcome } = report.profile;
  if (!outcome) return null;
  const { guessed, alike, effects, notes } = outcome;
  const links = (names: string[]): Content => series(names, (name) => columnLink(name, report));
  const notable = effects.filter((effect) => effect.notable);
  const weaker = notable.slice(MAX_PANELS).map(({ by }) => by);
  const unclear = effects.filter((effect) => !effect.notable).map(({ by }) => by);
  const body = html`
    <p class="intro">
      ${overall(outcome, report)}
      ${guessed && html`csvmill took it for the outcome; <code>--target</code> names another.`} Each
      column is taken alone, so a difference need not be caused by it. ${notes.join(' ')}
    </p>
    <div class="pairs">
      ${notable.slice(0, MAX_PANELS).map((effect) => outcomePanel(outcome, effect, report))}
    </div>
    <p class="note">
      ${weaker.length > 0 && html`It differs less by ${links(weaker)}.`}
      ${unclear.length > 0 && html`It shows no clear difference by ${links(unclear)}.`}
      ${alike.length > 0 && html`Left out as recodings of the outcome: ${links(alike)}.`}
    </p>
  `;
  return { id: 'outcome', title: 'What the outcome depends on', short: 'Outcome', body };
}
