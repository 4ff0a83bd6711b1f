// The HTML tables that many systems save under the name .xls. Their cells have no types, so they are
// read as text is. A page without a data table is refused: it was saved in place of the data.
import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { InputError } from '../../../core/errors.js';
import type { DetectedSetting, Warning } from '../../../core/profile/table.js';
import { formatBytes } from '../../../core/text/numbers.js';
import { decoderFor } from '../../encoding/decoders.js';
import { markedEncoding, unmarkedWideEncoding } from '../../encoding/unicode.js';
import type { TableReader } from '../input-format.js';
import { wholeFileOf } from '../whole-file.js';
import { parseHtml, type HtmlPage, type HtmlTable } from './html-tables.js';
import { textCell } from './sheet/cell.js';
import { damagedWorkbook, workbookTooLarge } from './sheet/workbook-errors.js';
import { Workbook } from './sheet/workbook.js';

/** The document is held in memory as one string, with all of its cells. */
const MAX_FILE_BYTES = 400e6;
/** A page declares its encoding in its head, which Excel fills with styles only after that. */
const HEAD_BYTES = 4096;
const NOT_DATA_TITLE =
  /\b(?:sign[ -]?[io]n|log[ -]?[io]n|error|denied|forbidden|unauthori[sz]ed|not found|unavailable|expired|maintenance|index of|anmeld\w+|fehler|connexion|erreur)\b/i;
/** Sign-in and error pages lay out forms and details in tables, but in none this long and wide. */
const [MIN_ROWS_ON_SUCH_PAGE, MIN_COLUMNS_ON_SUCH_PAGE] = [10, 3];

const WEB_PAGE_WARNING: Warning = {
  code: 'web-page-table',
  message:
    'The file is a web page, and a table in it was read. If it should have been delimited text, download it again: a page about the data may have been saved in their place.',
};

function holdsData({ rows, isLayout, hasHeadings }: HtmlTable, page: HtmlPage): boolean {
  const rowsWith = (cells: number): string[][] =>
    rows.filter((row) => row.filter(Boolean).length >= cells);
  if (isLayout) return false;
  if (page.asksForPassword || NOT_DATA_TITLE.test(page.title))
    return rowsWith(MIN_COLUMNS_ON_SUCH_PAGE).length >= MIN_ROWS_ON_SUCH_PAGE;
  if (hasHeadings) return rowsWith(1).length > 1;
  const hasValues = rows.some((row) => row.some((text) => /^-?\d[\d\s.,:/%-]*$/.test(text)));
  return hasValues ? rowsWith(2).length > 1 || rowsWith(1).length > 3 : rowsWith(2).length > 2;
}

function encodingOf(bytes: Buffer, asSet: string | undefined): DetectedSetting {
  const head = bytes.subarray(0, HEAD_BYTES);
  const declared = /<meta[^>]+charset=["']?([\w-]+)/i.exec(head.toString('latin1'))?.[1];
  const [value, reason] =
    [
      [asSet, 'as set'],
      [markedEncoding(head) ?? unmarkedWideEncoding(head), 'its first bytes show it'],
      [isUtf8(bytes) ? 'utf-8' : undefined, 'every byte fits it'],
      [knownLabel(declared), 'the page declares it'],
    ].find(([encoding]) => encoding) ?? [];
  return { setting: 'encoding', value: value ?? 'windows-1252', reason: reason ?? 'as is usual' };
}

/** The encoding that browsers take a label for, unless it is Unicode, which the bytes have ruled out. */
function knownLabel(label = 'utf-8'): string | undefined {
  try {
    const { encoding } = new TextDecoder(label);
    return encoding.startsWith('utf') ? undefined : encoding;
  } catch {
    return undefined;
  }
}

export const readHtml: TableReader = async (source, context) => {
  const { path, size } = await wholeFileOf(source, context);
  if (size > MAX_FILE_BYTES) {
    throw workbookTooLarge(
      `Tables in HTML are read only up to ${formatBytes(MAX_FILE_BYTES)}.`,
      'Export the data as .xlsx or as CSV.',
    );
  }
  const bytes = readFileSync(path);
  const encoding = encodingOf(bytes, context.settings.encoding);
  const decoder = decoderFor(encoding.value);
  const page = parseHtml(decoder.write(bytes).toString() + decoder.end().toString());
  const tables = page.tables.filter((table) => holdsData(table, page));
  if (tables.length === 0) {
    throw new InputError(
      'not-delimited-text',
      'This is a web page without a table of data.',
      'Download the data again: a sign-in or error page may have been saved in its place.',
    );
  }
  if (tables.some(({ isCutShort }) => isCutShort)) throw damagedWorkbook('it ends within a table');
  const workbook = new Workbook(source, context, bytes.length);
  tables.forEach(({ caption, rows, merges }, index) => {
    const sheet = workbook.addSheet(caption || `Table ${index + 1}`);
    rows.forEach((row, at) => sheet.addRow(at + 1, new Map(row.map(textCell).entries())));
    for (const merge of merges) sheet.merges.push(merge);
  });
  const warnings = /\.(?:xls|html?)\b/i.test(source.name) ? [] : [WEB_PAGE_WARNING];
  return workbook.render().map((table) => ({ ...table, encoding, warnings }));
};
