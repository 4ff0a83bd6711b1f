// Chooses the one chart of the first screen.
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { isMeasure } from '../../wording/purposes.js';
import { categoryPanel } from '../charts/category-panel.js';
import { groupPanel } from '../charts/group-panel.js';
import { histogramPanel } from '../charts/histogram-panel.js';
import { outcomePanel } from '../charts/outcome-panel.js';
import { rosePanel } from '../charts/rose-panel.js';
import { acrossPanel, mainSeriesPanel } from '../charts/series-panel.js';
import { html, type Html } from '../html.js';
import { columnLink } from '../phrases.js';
import type { Report } from '../report.js';
import { mainOutcomePanel } from './outcome.js';
import { scatterPanel, strongestPairs } from './relations.js';

/** Findings that say something about the order of the rows. */
const OF_SEQUENCE = new Set([
  'trend',
  'movement',
  'season',
  'change',
  'event',
  'peak',
  'curve',
  'forecast',
]);

function chartOf(column: ColumnProfile, kind: string, report: Report): Html | null {
  const { correlations, redacted, structure } = report.profile;
  const isOrdered =
    !structure?.isUnordered && (report.axis.kind !== 'row' || OF_SEQUENCE.has(kind));
  const overAxis = isOrdered ? mainSeriesPanel(column, report) : null;
  if (overAxis) return overAxis;
  const pairs =
    kind === 'correlation' && correlations && !redacted ? strongestPairs(correlations) : [];
  const pair = pairs.find(({ names }) => names.includes(column.name));
  if (pair) return scatterPanel(pair, report);
  const chart = rosePanel(column) ?? groupPanel(column) ?? histogramPanel(column);
  return chart && titled(column, chart, report);
}

/** The means of an experiment's response by the factor that explains most of it. */
function treatmentPanel(response: ColumnProfile | undefined, report: Report): Html | null {
  const { experiment, structure, redacted } = report.profile;
  const effects = experiment?.responses.find(({ name }) => name === response?.name)?.effects ?? [];
  const strongest = effects
    .filter(({ levels }) => levels?.length)
    .sort((a, b) => b.explained - a.explained)
    .at(0);
  // Along an axis, the series themselves show more.
  if (!response || !strongest || redacted || structure?.axis.kind !== 'row') return null;
  const { columns, explained, levels = [] } = strongest;
  const effect = { by: columns[0], alike: [], explained, groups: levels };
  return outcomePanel({ column: response.name, kind: 'number', effects: [effect] }, effect, report);
}

function titled({ name }: ColumnProfile, chart: Html, report: Report): Html {
  return html`<h3>${columnLink(name, report)}</h3>
    ${chart}`;
}

/** Of the measure that the highest finding names, or else of the first measure or category. */
export function mainChart(report: Report): Html | null {
  const { columns, findings = [] } = report.profile;
  const isDrawable = (column: ColumnProfile): boolean =>
    isMeasure(column) && !!column.stats && column.stats.min < column.stats.max;
  const named = findings.flatMap(({ column, kind }) => {
    const found = columns.find(({ name }) => name === column);
    return found && isDrawable(found) ? { column: found, kind } : [];
  });
  // A column that is named only for its flaws, such as being nearly empty, makes a poor chart.
  const top = named.find(({ kind }) => kind !== 'quality');
  const measure = top?.column ?? columns.find(isDrawable);
  let chart =
    mainOutcomePanel(report) ??
    treatmentPanel(top?.column, report) ??
    acrossPanel(report) ??
    (measure && chartOf(measure, top?.kind ?? '', report));
  const category = columns.find(({ purpose, topValues }) => purpose === 'category' && topValues);
  if (!chart && category) {
    const bars = categoryPanel(category);
    chart = bars && titled(category, bars, report);
  }
  return chart ? html`<div class="main-chart">${chart}</div>` : null;
}
