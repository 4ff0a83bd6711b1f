import { html, type Html } from '../html.js';
import { cellText } from '../phrases.js';
import type { Notice, Report, Section } from '../report.js';
import { firstIssues, type Issue } from '../samples/first-lines.js';
import { headings, scrollingTable } from '../table-markup.js';
import { noticesOf } from './notices.js';
import { reading } from './reading.js';

/** A few examples are enough here; issues.csv has them all. */
const MAX_ISSUES = 10;
const ALL_CLEAR = html`
  <li class="clear">
    <b>Nothing is amiss</b> Every row was taken as it stands, and every cell fits its column.
  </li>
`;

function noticeItem({ level, title, text }: Notice): Html {
  return html`<li class="${level}"><b>${title}</b> ${text}</li>`;
}

/** Takes one issue of each reason in turn, so that twenty title lines cannot hide a rejected row. */
function variedSample(issues: Issue[]): Issue[] {
  const seen = new Map<string, number>();
  const ranked = issues.map((issue, order) => {
    const kind = `${issue.column}\n${issue.reason}`;
    const rank = seen.get(kind) ?? 0;
    seen.set(kind, rank + 1);
    return { issue, order, rank };
  });
  return ranked
    .sort((a, b) => a.rank - b.rank)
    .slice(0, MAX_ISSUES)
    .sort((a, b) => a.order - b.order)
    .map(({ issue }) => issue);
}

function issueTable({ folder, profile, indexes }: Report): Html | null {
  const { issues, complete } = firstIssues(folder);
  if (issues.length === 0) return null;
  // A reason may quote the cell, so redaction keeps only its first word. Names may be withheld too.
  const withheld = (issue: Issue): Issue => {
    if (!profile.redacted) return issue;
    const column = issue.column === '' || indexes.has(issue.column) ? issue.column : '…';
    return { ...issue, column, reason: issue.reason.split(/\W/)[0], text: '…' };
  };
  const rows = variedSample(issues)
    .map(withheld)
    .map(
      ({ line, column, reason, text }) => html`
        <tr>
          <td class="n">${line}</td>
          <td>${cellText(column)}</td>
          <td>${cellText(reason, 120)}</td>
          <td class="original">${cellText(text, 90)}</td>
        </tr>
      `,
    );
  const all = complete && rows.length === issues.length;
  const { rejectedRows, repairedRows, columns } = profile;
  const damaged = rejectedRows + repairedRows > 0 || columns.some(({ invalid }) => invalid > 0);
  return html`
    <details class="issues" ${damaged && 'open'}>
      <summary>
        ${all ? 'What was not taken at face value' : 'Some of what was not taken at face value; issues.csv has it all'}
      </summary>
      ${scrollingTable(headings('#Line', 'Column', 'Reason', 'Original text'), rows)}
    </details>
  `;
}

export function attentionSection(report: Report): Section {
  const notices = noticesOf(report);
  const clear = report.profile.rows > 0 && notices.every(({ level }) => level === 'fact');
  const body = html`
    <div class="beside">
      <ul class="notices">
        ${clear && ALL_CLEAR}${notices.map(noticeItem)}
      </ul>
      ${reading(report.profile)}
    </div>
    ${issueTable(report)}
  `;
  return { id: 'attention', title: 'What needs attention', short: 'Attention', body };
}
