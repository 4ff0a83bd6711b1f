// The one place where what is stated meets what is guessed. The user's settings, a `sep=` line and
// the format of a sheet are applied here, and the phases of detection know nothing of them.
import type { FileSettings } from '@csvmill/settings';
import { APOSTROPHE, COMMA, QUOTE } from '../../core/bytes/bytes.js';
import type { DetectedSetting } from '../../core/profile/table.js';
import type { Rendering } from '../plan/rendering.js';
import { roleOf } from '../records/header-rows.js';
import { isBlank } from '../records/record-reader.js';
import { NONE, type Syntax } from '../records/scanner.js';
import type { Header } from './header/find-header.js';
import { Line, type Top } from './header/line.js';
import { ONE_COLUMN, type StatedSyntax } from './syntax/candidates.js';

const AS_SET = 'as set';
const QUOTES = { '"': QUOTE, double: QUOTE, "'": APOSTROPHE, single: APOSTROPHE, none: NONE };

type Stated = Pick<
  FileSettings,
  'delimiter' | 'quote' | 'escape' | 'skipLines' | 'header' | 'footer'
>;

export class Overrides {
  private readonly stated: Stated;

  constructor(
    settings: FileSettings,
    private readonly rendering: Rendering | undefined,
  ) {
    // A table with stated columns has one header row, and nothing above or below it.
    this.stated = rendering?.columns ? { header: 1, skipLines: 0, footer: false } : settings;
  }

  get skipLines(): number | undefined {
    return this.stated.skipLines;
  }

  /** Whether totals, notes and other tables are set apart from the rows. */
  get setsApart(): boolean {
    return this.stated.footer;
  }

  /** Whether even blank lines at the end are rows, as the nulls of a Parquet file are. */
  get hasOnlyRows(): boolean {
    return this.rendering?.columns !== undefined;
  }

  /** Whether names may come from elsewhere than the header. */
  get allowsDeclaredNames(): boolean {
    return this.stated.header === undefined;
  }

  /** That of a table which csvmill has itself written as text. */
  get wholeSyntax(): Syntax | undefined {
    if (!this.rendering) return undefined;
    const { width, hasLineBreaks } = this.rendering;
    return { ...ONE_COLUMN, delimiter: width > 1 ? COMMA : NONE, recordsAreLines: hasLineBreaks };
  }

  syntax(separator: string | undefined): StatedSyntax {
    const { delimiter = separator, quote, escape } = this.stated;
    return {
      delimiter,
      quote: quote && QUOTES[quote],
      backslash: escape && escape === 'backslash',
    };
  }

  /** The header as the settings place it. `found` is what would be taken without them. */
  header(found: Header, lines: Top): Header {
    const { header, skipLines } = this.stated;
    const { records } = lines;
    const top =
      skipLines === undefined ? found.top : records.findIndex((record) => !isBlank(record));
    if (header === undefined && top === found.top) return found;
    const count = header ?? Math.min(1, found.rows.length);
    const names = records
      .slice(top, top + count)
      .map((record, at) => new Line(lines, top + at).names ?? record);
    // Rows of units or formats under the stated names are still not data.
    const under = top === found.top && count > 0 ? found.rows.slice(count) : [];
    const noneAreNames = under.every(({ cells }) => roleOf(cells, names[0].cells) !== 'names');
    const rows = noneAreNames ? [...names, ...under] : names;
    return { top, rows, reason: AS_SET, isStated: true, nameRows: header };
  }

  /** The decisions with their true reasons. */
  explain(decisions: DetectedSetting[], separator: string | undefined): DetectedSetting[] {
    if (this.rendering?.columns) return [];
    return decisions.map((decision) => {
      if (this.stated[decision.setting as keyof Stated] !== undefined)
        return { ...decision, reason: AS_SET };
      const isNamed = decision.setting === 'delimiter' && separator !== undefined;
      return isNamed ? { ...decision, reason: 'the first line names it' } : decision;
    });
  }
}
