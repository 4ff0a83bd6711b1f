// The first screen: whether the reading needs attention, the findings, and the main chart.
import type { Finding } from '../../../core/profile/findings.js';
import { shortened } from '../../../core/text/column-format.js';
import { mainChart } from './main-chart.js';
import { exploreViewsOf } from '../explore-views.js';
import { html, joined, type Content, type Html } from '../html.js';
import { columnLink } from '../phrases.js';
import type { Report, Section } from '../report.js';
import { noticesOf } from './notices.js';

/** As many as fit on the first screen. */
const MAX_FINDINGS = 7;
const MAX_NOTICE_TITLES = 4;
/** A message grows this long only through very long names. */
const MAX_MESSAGE_CHARACTERS = 400;
/** Like the links of the findings, it is hidden until script/explore-links.js gives it an address. */
const EXPLORE_TABLE = html`<a class="explore" hidden data-view>Explore the table</a>`;

function attentionLine(report: Report): Html | null {
  const notices = noticesOf(report).filter(({ level, isSequel }) => level !== 'fact' && !isSequel);
  if (notices.length === 0) return null;
  const titles = notices.slice(0, MAX_NOTICE_TITLES).map(({ title }) => title);
  if (notices.length > titles.length) titles.push(`${notices.length - titles.length} more`);
  return html`<a class="alert ${notices[0].level}" href="#attention">
    <b>Needs attention:</b> ${joined(titles, ' · ')}
  </a>`;
}

/** The message, with the first mention of its column as a link. */
function linked({ message, column }: Finding, report: Report): Content {
  const text = shortened(message, MAX_MESSAGE_CHARACTERS);
  if (!column || !text.includes(column)) return text;
  const literal = column.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  const found = new RegExp(`(?<![\\p{L}\\d])("?)${literal}\\1(?![\\p{L}\\d])`, 'u').exec(text);
  if (!found) return text;
  const rest = text.slice(found.index + found[0].length);
  return [text.slice(0, found.index), columnLink(column, report), rest];
}

function findingList(report: Report): Html {
  const { findings } = report.profile;
  if (!findings?.length) {
    const none = findings
      ? 'Nothing stands out from what chance would give.'
      : 'These results hold no findings. Run the file again to get them.';
    return html`<p class="quiet">${none}</p>`;
  }
  const shown = findings.slice(0, MAX_FINDINGS);
  const items = exploreViewsOf(shown, report).map((view, i) => {
    const label = `Explore finding ${i + 1}`;
    const link =
      view &&
      html` <a class="explore" hidden data-view="${view}" aria-label="${label}">Explore</a>`;
    return html`<li>${linked(shown[i], report)}${link}</li>`;
  });
  return html`<ol class="findings">
    ${items}
  </ol>`;
}

export function summarySection(report: Report): Section | null {
  if (report.profile.rows === 0) return null;
  const body = html`
    ${!report.profile.redacted && EXPLORE_TABLE} ${attentionLine(report)}
    <div class="summary">${findingList(report)} ${mainChart(report)}</div>
  `;
  return { id: 'findings', title: 'What stands out', short: 'Findings', body };
}
