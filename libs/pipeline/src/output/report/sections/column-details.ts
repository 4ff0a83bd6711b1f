// Each column's own section. A new plot is one entry in `PANELS`, a new table one in `FOLDS`.
import type { ColumnProfile } from '../../../core/profile/profile.js';
import { formatOf } from '../../../core/text/column-format.js';
import { counted, formatCount } from '../../../core/text/numbers.js';
import { formatLabel, isLabel } from '../../wording/purposes.js';
import { describeSkipped } from '../../wording/skipped-models.js';
import { categoryPanel } from '../charts/category-panel.js';
import { forecastPanel } from '../charts/forecast-panel.js';
import { groupPanel } from '../charts/group-panel.js';
import { histogramPanel } from '../charts/histogram-panel.js';
import { quantilePanel } from '../charts/quantile-panel.js';
import { rosePanel } from '../charts/rose-panel.js';
import { seriesPanel } from '../charts/series-panel.js';
import { html, type Content, type Html } from '../html.js';
import { anchorOf, cellText, typeNote } from '../phrases.js';
import type { Report, Section } from '../report.js';
import { PROFILE_LINK } from '../result-links.js';
import { columnFigures } from './column-figures.js';
import { fitsFold, groupsFold, outliersFold } from './column-folds.js';
import { isConstant } from './notices.js';
import { qualityFold } from './quality-fold.js';
import { happeningsFold, seriesFold } from './series-folds.js';

type Part = (column: ColumnProfile, report: Report) => Html | null;

const PANELS: Part[] = [
  histogramPanel,
  quantilePanel,
  seriesPanel,
  forecastPanel,
  groupPanel,
  categoryPanel,
];
const ANGLE_PANELS: Part[] = [rosePanel, seriesPanel];
const FOLDS: Part[] = [seriesFold, happeningsFold, fitsFold, outliersFold, groupsFold, qualityFold];

/** A sentence that replaces the plots of an empty, constant or counter column; otherwise null. */
function inOneSentence(column: ColumnProfile, rows: number): Content {
  const { count, stats, topValues, notModelled } = column;
  if (count === 0) return 'No values.';
  const { value } = formatOf(column);
  const gaps = count < rows && ` ${counted(rows - count, 'row has', 'rows have')} none.`;
  if (isConstant(column) || count === 1) {
    const only = stats ? value(stats.min) : topValues?.[0] && cellText(topValues[0].value, 200);
    const lead = count === 1 ? 'Its one value is' : `All ${formatCount(count)} values are`;
    return only && html`${lead} <b>${only}</b>.${gaps}`;
  }
  if (stats && isLabel(column)) {
    const [from, to] = [stats.min, stats.max].map(formatLabel);
    return `${counted(stats.distinct, 'distinct value')} from ${from} to ${to}. They ${column.purpose === 'axis' ? 'place the rows on the axis' : 'are labels'}, so they get no mean and no models.${gaps || ''}`;
  }
  if (!stats || !notModelled?.includes('counter')) return null;
  return html`Runs from ${value(stats.min)} to ${value(stats.max)}. Not modelled:
  ${notModelled}.${gaps}`;
}

/** Says which models a column lacks, and why. */
function missingModels({ type, circular, notModelled, skipped }: ColumnProfile): string | null {
  if (skipped) return describeSkipped(skipped);
  return notModelled && type !== 'datetime' && !circular ? `Not modelled: ${notModelled}.` : null;
}

function columnArticle(column: ColumnProfile, index: number, report: Report): Html {
  const { name, stats } = column;
  // prettier-ignore
  const heading = html`
    <h3>
      ${cellText(name, 200)}
      <small
        >${typeNote(column)}</small
      >
    </h3>
  `;
  const sentence = inOneSentence(column, report.profile.rows);
  if (sentence) {
    return html`<article class="brief" id="${anchorOf(index)}">
      ${heading}
      <p>${sentence}</p>
    </article>`;
  }
  const missing = missingModels(column);
  const folds = column.circular
    ? [qualityFold(column, report)]
    : FOLDS.map((part) => part(column, report));
  return html`
    <article class="${stats ? 'plotted' : 'counted'}" id="${anchorOf(index)}">
      ${heading} ${columnFigures(column, report.profile.rows)}
      <div class="panels">
        ${(column.circular ? ANGLE_PANELS : PANELS).map((part) => part(column, report))}
        ${missing && html`<p class="note">${missing}</p>`}
        ${folds.some(Boolean) && html`<div class="folds">${folds}</div>`}
      </div>
    </article>
  `;
}

export function columnDetailsSection(report: Report): Section | null {
  const { detailed, profile } = report;
  if (profile.rows === 0 || detailed.length === 0) return null;
  const cut = html`
    <p class="intro">
      These are the first ${formatCount(detailed.length)} of ${formatCount(profile.columns.length)}
      columns; <code>--report-columns</code> draws more. The figures and models of all of them are
      in ${PROFILE_LINK}.
    </p>
  `;
  const body = [
    detailed.length < profile.columns.length && cut,
    detailed.map((column, index) => columnArticle(column, index, report)),
  ];
  return { id: 'details', title: 'Column by column', short: 'Details', body };
}
