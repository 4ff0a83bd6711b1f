// How the file was read, in sentences, with the flags that would read it otherwise.
import type { Profile } from '../../../core/profile/profile.js';
import type { DetectedSetting, Dialect } from '../../../core/profile/table.js';
import { counted, formatCount, listed } from '../../../core/text/numbers.js';
import { html, type Content, type Html } from '../html.js';
import { cellText } from '../phrases.js';

/** A longer list would bury the rest of the page; profile.json has every entry. */
const MAX_DECISIONS = 40;
const DELIMITERS: Record<string, string> = {
  ',': 'commas',
  ';': 'semicolons',
  '\t': 'tabs',
  '|': 'pipes',
  ' ': 'spaces',
};

function describeText({ encoding, compression, aligned, delimiter }: Dialect): string {
  const name = encoding.toUpperCase().replace('WINDOWS', 'Windows');
  const text = `${name} text${compression ? ', compressed with gzip' : ''}`;
  if (aligned) return `${text}, in columns aligned with blanks.`;
  if (delimiter === null) return `${text}, with one value a line.`;
  return `${text}, with cells separated by ${DELIMITERS[delimiter] ?? `“${delimiter}”`}.`;
}

function describeHeader({ headerRows, skipLines }: Dialect): string {
  if (headerRows === 0) {
    return `There is no header${skipLines > 0 ? `; the data start on line ${skipLines + 1}` : ''}.`;
  }
  if (headerRows === 1) return `The header is on line ${skipLines + 1}.`;
  return `The names are joined from ${headerRows} header rows, starting on line ${skipLines + 1}.`;
}

function describeNotation({ columns, dialect }: Profile): Content {
  const commas = columns.some(({ notation }) => notation.decimal === ',');
  const dates = columns.filter(({ type }) => type === 'datetime');
  const formats = new Set(
    dates.flatMap(({ notation }) => notation.dateFormats ?? []).map(({ format }) => format),
  );
  const timed = [...formats].some((format) => /%[HI]/.test(format) && !/%z/i.test(format));
  const patterns = [...formats]
    .slice(0, 3)
    .map((format, i) => [i > 0 && ' or ', html`<code>${patternOf(format)}</code>`]);
  return [
    commas && 'Numbers have a decimal comma. ',
    patterns.length > 0 &&
      html`Dates are written ${patterns}${formats.size > 3 && ', among others'}. `,
    timed && `Times without a zone are taken as ${dialect.timezone}`,
    timed && (dialect.timezone === 'UTC' ? '. ' : ', and shown here in UTC. '),
  ];
}

const PATTERNS: Record<string, string> = {
  Y: 'YYYY',
  y: 'YY',
  m: 'MM',
  d: 'DD',
  b: 'Mon',
  B: 'Month',
  a: 'Day',
  A: 'Weekday',
  H: 'hh',
  I: 'hh',
  M: 'mm',
  S: 'ss',
  f: 'fff',
  p: 'AM',
  z: '±zone',
  Z: 'zone',
};

function patternOf(format: string): string {
  return format.replace(/%(\w)/g, (whole, letter: string) => PATTERNS[letter] ?? whole);
}

function describeRecords({
  records,
  rows,
  rejectedRows,
  skippedRecords,
  dialect,
}: Profile): string {
  const parts = [
    dialect.headerRows > 0 && counted(dialect.headerRows, 'header row'),
    `${counted(rows, 'row')} kept`,
    rejectedRows > 0 && `${formatCount(rejectedRows)} rejected`,
    skippedRecords > 0 && `${formatCount(skippedRecords)} skipped as no part of the table`,
  ];
  const whole = records === 1 ? 'Its one record is' : `All ${formatCount(records)} records are`;
  return `${whole} accounted for: ${listed(parts.filter((part) => part !== false))}.`;
}

function decisionItem({ setting, value, reason }: DetectedSetting): Html {
  const flag = `--${setting.replace(/^--/, '').replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return html`<li><code>${flag} ${cellText(value)}</code> ${cellText(reason, 300)}</li>`;
}

export function reading(profile: Profile): Html {
  const { dialect } = profile;
  const decisions = html`
    <details>
      <summary>Each guess, and the flag that overrides it</summary>
      <ul class="decisions">
        ${dialect.decisions.slice(0, MAX_DECISIONS).map(decisionItem)}
      </ul>
    </details>
  `;
  return html`
    <aside>
      <h3>How the ${profile.combined && 'first '}file was read</h3>
      <p>${describeText(dialect)} ${describeHeader(dialect)} ${describeNotation(profile)}</p>
      <p>${describeRecords(profile)}</p>
      ${dialect.decisions.length > 0 && decisions}
    </aside>
  `;
}
