// What a feed's rules found in the file, and what they changed.
import type { RemedyAccount, RulesOutcome, ViolationTally } from '../../../core/profile/rules.js';
import { counted, formatCount } from '../../../core/text/numbers.js';
import { html, joined, onLines, type Content, type Html } from '../html.js';
import { cellText, columnLink } from '../phrases.js';
import type { Notice, Report, Section } from '../report.js';
import { headings, moreNote, scrollingTable } from '../table-markup.js';

/** A longer list would bury the rest of the page; profile.json has every entry. */
const MAX_ROWS = 100;
const SEE_RULES = html`<a href="#rules">See the rules.</a>`;

export function ruleNotices({ profile: { rules } }: Report): Notice[] {
  const notices: Notice[] = [];
  if (rules?.failure) {
    const text = html`${rules.failure.message} ${SEE_RULES}`;
    notices.push({ level: 'lost', title: 'The file failed its rules', text });
  }
  if (rules?.changedCells) {
    const text = html`The figures use the new values. ${SEE_RULES}`;
    const title = `${counted(rules.changedCells, 'cell')} changed by remedies`;
    notices.push({ level: 'check', title, text });
  }
  return notices;
}

function shown(text: string): Html {
  return text === '' ? html`<em>empty</em>` : html`<span class="original">${cellText(text)}</span>`;
}

function titledTable(title: string, heads: Content, rows: Html[]): Content {
  const table = scrollingTable(heads, rows.slice(0, MAX_ROWS));
  return [html`<h3>${title}</h3>`, '\n', onLines(table, moreNote(rows.length - MAX_ROWS))];
}

function violationTable(violations: ViolationTally[], report: Report): Content {
  const rows = violations.map(
    ({ column, rule, count, line, value, message }) => html`
      <tr>
        <td>${columnLink(column, report)}</td>
        <td><code>${rule}</code></td>
        <td class="n">${formatCount(count)}</td>
        <td class="n">${formatCount(line)}</td>
        <td>${value !== '' && shown(value)} ${cellText(message, 200)}</td>
      </tr>
    `,
  );
  const heads = headings('Column', 'Rule', '#Count', '#First line', 'On that line');
  return titledTable('Violations of the schema', heads, rows);
}

function remedyTable(remedies: RemedyAccount[], report: Report): Content {
  const rows = remedies.map(({ column, remedy, message, count, unmatched = 0, examples }) => {
    const changes = examples.map(({ before, after }) => html`${shown(before)} → ${shown(after)}`);
    const lacking = unmatched > 0 && `; no entry for ${counted(unmatched, 'row')}`;
    return html`
      <tr>
        <td>${columnLink(column, report)}</td>
        <td>${cellText(message, 200)}${lacking}</td>
        <td class="n">${remedy !== 'rename' && formatCount(count)}</td>
        <td class="n">${examples.length > 0 && formatCount(examples[0].line)}</td>
        <td>${joined(changes, ' · ')}</td>
      </tr>
    `;
  });
  const heads = headings('Column', 'Remedy', '#Cells', '#First line', 'For example');
  return titledTable('Remedies, in the order applied', heads, rows);
}

function verdict({ violations, badRows, allowedBadRows, failure }: RulesOutcome): Content {
  const limit = allowedBadRows === null ? '' : `; the limit is ${formatCount(allowedBadRows)}`;
  const bad =
    badRows === 0 ? 'No row is' : `${counted(badRows, 'row')} ${badRows > 1 ? 'are' : 'is'}`;
  return [
    allowedBadRows !== null && html`<b>${failure ? 'Failed.' : 'Passed.'}</b> `,
    violations?.length === 0 && 'The table meets its schema. ',
    `${bad} bad${limit}. `,
    `A bad row ${violations ? 'breaks the schema, ' : ''}holds an invalid cell or was rejected. `,
    'Each violation and each changed cell is in issues.csv.',
  ];
}

export function rulesSection(report: Report): Section | null {
  const { rules } = report.profile;
  if (!rules) return null;
  const violations = rules.violations ?? [];
  const body = html`
    <p class="intro">${verdict(rules)}</p>
    ${violations.length > 0 && violationTable(violations, report)}
    ${rules.remedies.length > 0 && remedyTable(rules.remedies, report)}
  `;
  return { id: 'rules', title: 'Rules for this feed', short: 'Rules', body };
}
