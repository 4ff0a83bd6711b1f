// Streams the sheets of an OpenDocument spreadsheet (OpenDocument 1.3, part 3, chapter 9).
import type { ZipMember } from '../zip-file.js';
import { OdsStyles } from './ods-styles.js';
import { booleanCell, isoCell, numberCell, textCell, type Cell } from './sheet/cell.js';
import { errorOfFormula, isShownAsError, shownError } from './sheet/error-cells.js';
import {
  isTrue,
  readXml,
  withoutPrefixes,
  type Attributes,
  type XmlHandler,
} from './sheet/read-xml.js';
import { MAX_SHEET_COLUMNS, type Row, type Sheet } from './sheet/sheet.js';
import { encryptedWorkbook, notAWorkbook } from './sheet/workbook-errors.js';
import type { Workbook } from './sheet/workbook.js';

/** Bounds what one `<text:s>` can stand for. No cell is laid out with more. */
const MAX_SPACES = 256;
const WHITE_SPACE: Partial<Record<string, string>> = { s: ' ', tab: '\t', 'line-break': '\n' };
/** Comments, drawings and phonetic guides stand within cells, and hold text and tables of their own. */
const NOT_CONTENT = new Set([
  ...'annotation note ruby-text shapes dde-links frame custom-shape g control scene'.split(' '),
  ...'rect line polyline polygon regular-polygon path circle ellipse'.split(' '),
  ...'connector caption measure page-thumbnail'.split(' '),
]);

const countOf = (value: string | undefined): number => Math.max(1, Math.floor(Number(value)) || 1);
const isHidden = ({ visibility = 'visible' }: Attributes): boolean => visibility !== 'visible';
const isCell = (name: string): boolean => name === 'table-cell' || name === 'covered-table-cell';

/** OpenDocument has no type for errors, so LibreOffice and Gnumeric add an attribute of their own. */
function cellAttributesOf(prefixed: Attributes): Attributes {
  const attributes = withoutPrefixes(prefixed);
  for (const name in prefixed) {
    const isError = prefixed[name] === 'error' && name.endsWith(':value-type');
    if (isError || name.endsWith(':error-value')) attributes['value-type'] = 'error';
  }
  return attributes;
}

function cellOf(attributes: Attributes, shown: string): Cell {
  const { 'value-type': type, value } = attributes;
  if (type === 'error' || (attributes.formula && isShownAsError(shown)))
    return shownError(shown || (attributes['string-value'] ?? ''));
  const error = errorOfFormula(attributes.formula);
  if (error) return error;
  if (value && (type === 'float' || type === 'currency')) return numberCell(Number(value));
  if (value && type === 'percentage') return numberCell(Number(value), 'percent');
  if (type === 'date' || type === 'time') return isoCell(attributes[`${type}-value`] ?? shown);
  if (type === 'boolean') return booleanCell(isTrue(attributes['boolean-value']?.toLowerCase()));
  return textCell(attributes['string-value'] || shown);
}

class TableHandler implements XmlHandler {
  private readonly hiddenColumns: [first: number, last: number][] = [];
  /** The cell style of each column, for cells and rows that name none. */
  private readonly columnStyles: (string | undefined)[] = [];
  private declaredColumns = 0;
  private row: Attributes = {};
  private rowNumber = 1;
  private cells: Row = new Map();
  private column = 0;
  private cell: Attributes = {};
  private paragraphs: string[] = [];
  private inParagraph = false;

  constructor(
    private readonly sheet: Sheet,
    private readonly styles: OdsStyles,
  ) {}

  open(name: string, attributes: Attributes): void {
    if (isCell(name)) [this.cell, this.paragraphs] = [attributes, []];
    else if (name === 'table-row')
      [this.row, this.cells, this.column] = [attributes, new Map() as Row, 0];
    else if (name === 'p') {
      this.paragraphs.push('');
      this.inParagraph = true;
    } else if (name === 'table-column') {
      const first = this.declaredColumns;
      this.declaredColumns += countOf(attributes['number-columns-repeated']);
      const end = Math.min(this.declaredColumns, MAX_SHEET_COLUMNS);
      while (this.columnStyles.length < end)
        this.columnStyles.push(attributes['default-cell-style-name']);
      if (isHidden(attributes)) this.hiddenColumns.push([first, this.declaredColumns - 1]);
    } else this.text(WHITE_SPACE[name]?.repeat(Math.min(countOf(attributes.c), MAX_SPACES)) ?? '');
  }

  text(text: string): void {
    if (this.inParagraph) this.paragraphs[this.paragraphs.length - 1] += text;
  }

  close(name: string): void {
    if (name === 'p') this.inParagraph = false;
    else if (isCell(name)) this.closeCell();
    else if (name === 'table-row') this.closeRow();
    else if (name === 'table')
      for (const [first, last] of this.hiddenColumns) this.sheet.hideColumns(first, last);
  }

  private closeCell(): void {
    const { cell: attributes, column: left, rowNumber: top, sheet } = this;
    const cell = cellOf(attributes, this.paragraphs.join('\n'));
    const repeats = countOf(attributes['number-columns-repeated']);
    this.column += repeats;
    if (cell.text === '') {
      const hasResult = attributes['value-type'] !== undefined || this.paragraphs.length > 0;
      if (attributes.formula && !hasResult) sheet.notes.formulasWithoutResult.add(top, repeats);
      return;
    }
    const isFloat = cell.kind === 'number' && attributes['value-type'] === 'float';
    const style = attributes['style-name'] ?? this.row['default-cell-style-name'];
    // A cell in the column beyond the limit makes the sheet refuse the row.
    const end = Math.min(this.column, MAX_SHEET_COLUMNS + 1);
    for (let column = Math.min(left, MAX_SHEET_COLUMNS); column < end; column++)
      this.cells.set(
        column,
        isFloat
          ? this.styles.floatCell(Number(attributes.value), style ?? this.columnStyles[column])
          : cell,
      );
    const bottom = top + countOf(attributes['number-rows-spanned']) - 1;
    const right = left + countOf(attributes['number-columns-spanned']) - 1;
    if (bottom > top || right > left) sheet.merges.push({ top, bottom, left, right });
  }

  private closeRow(): void {
    const first = this.rowNumber;
    this.rowNumber += countOf(this.row['number-rows-repeated']);
    // Sheets often end with a million repeats of an empty row.
    if (this.cells.size === 0) return;
    for (let number = first; number < this.rowNumber; number++)
      this.sheet.addRow(number, this.cells, isHidden(this.row));
  }
}

async function refuseEncrypted(manifest: ZipMember): Promise<void> {
  await readXml(manifest, {
    open(name) {
      if (name === 'encryption-data') throw encryptedWorkbook();
    },
  });
}

export async function readOds(members: ZipMember[], workbook: Workbook): Promise<void> {
  const [manifest, content, common] = ['META-INF/manifest.xml', 'content.xml', 'styles.xml'].map(
    (wanted) => members.find(({ name }) => name === wanted),
  );
  if (manifest) await refuseEncrypted(manifest);
  if (!content) throw notAWorkbook();
  const styles = new OdsStyles();
  if (common)
    await readXml(common, {
      open: (name, prefixed) => styles.open(name, withoutPrefixes(prefixed)),
    });
  let table: TableHandler | undefined;
  let ignoredDepth = 0;
  let parent = '';
  await readXml(content, {
    open(name, prefixed) {
      if (parent === 'body' && name !== 'spreadsheet') throw notAWorkbook();
      parent = name;
      if (ignoredDepth > 0 || NOT_CONTENT.has(name)) return void ignoredDepth++;
      const attributes = isCell(name) ? cellAttributesOf(prefixed) : withoutPrefixes(prefixed);
      if (table) table.open(name, attributes);
      else if (name === 'table') {
        const sheet = workbook.addSheet(attributes.name ?? '');
        sheet.notes.isHidden = styles.hidesTable(attributes['style-name']);
        table = new TableHandler(sheet, styles);
      } else styles.open(name, attributes);
    },
    text(text) {
      if (ignoredDepth === 0) table?.text(text);
    },
    close(name) {
      if (ignoredDepth > 0) return void ignoredDepth--;
      table?.close(name);
      if (name === 'table') table = undefined;
    },
  });
}
