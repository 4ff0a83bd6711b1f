// Reads the rows of one worksheet part (ECMA-376, part 1, 18.3). Its stated size is ignored.
import { booleanCell, isoCell, numberCell, textCell, type Cell } from '../sheet/cell.js';
import { errorOfFormula, shownError } from '../sheet/error-cells.js';
import type { FormatKind } from '../sheet/number-format.js';
import { isTrue, type Attributes, type XmlHandler } from '../sheet/read-xml.js';
import { Occurrences } from '../sheet/sheet-warnings.js';
import { MAX_SHEET_COLUMNS, type Row, type Sheet } from '../sheet/sheet.js';
import { damagedWorkbook } from '../sheet/workbook-errors.js';
import { RichText, unescaped } from './strings.js';

/** What the other parts of the workbook say about every sheet's cells. */
export interface SharedParts {
  strings: string[];
  formats: FormatKind[];
  is1904: boolean;
  /** The writer asks for all formulas to be calculated when the workbook is opened. */
  recalculates: boolean;
}

/** A cell with only a value, as nearly every writer spells it: its column, style, type and value. */
const PLAIN_CELL = /<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?><v>([^<&]*)<\/v><\/c>/g;

const [UPPER_A, LETTERS, CASE_BIT] = [0x41, 26, 0x20];

/** The column of a reference such as `AB12`, from 0. */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; at < reference.length; at++) {
    const code = reference.charCodeAt(at);
    if (code < UPPER_A) break;
    column = column * LETTERS + (code & ~CASE_BIT) - UPPER_A + 1;
  }
  return column - 1;
}

const rowOf = (reference: string): number => Number(reference.replace(/^\D+/, ''));

export class WorksheetHandler implements XmlHandler {
  private readonly inline = new RichText();
  private readonly hiddenColumns: [first: number, last: number][] = [];
  private readonly zeroResults = new Occurrences();
  private hasOtherResults = false;
  private row = { number: 0, isHidden: false, cells: new Map() as Row };
  private column = -1;
  /** The attributes of the cell that is open. */
  private cell: Attributes | undefined;
  private value = '';
  private inValue = false;
  private hasValue = false;
  /** The open cell's formula. One that several cells share has an `id`, and its text in the first alone. */
  private formula: { text: string; id?: string } | undefined;
  private inFormula = false;
  private readonly sharedErrors = new Map<string | undefined, Cell>();
  /** A comment or a CDATA section has occurred, in which text may look like a cell. */
  private hasLiterals = false;
  private lastCharacter = '';

  constructor(
    private readonly sheet: Sheet,
    private readonly shared: SharedParts,
  ) {}

  /** Reads plain cells by pattern, since the parser's five events for each take most of the time. */
  intercept(xml: string, parse: (xml: string) => void): void {
    this.hasLiterals ||= xml.includes('<!') || (this.lastCharacter === '<' && xml.startsWith('!'));
    this.lastCharacter = xml.slice(-1);
    if (this.hasLiterals) return parse(xml);
    let end = 0;
    for (const match of xml.matchAll(PLAIN_CELL)) {
      if (match.index > end) parse(xml.slice(end, match.index));
      end = match.index + match[0].length;
      this.column = columnOf(match[1]);
      this.value = match[4];
      this.formula = undefined;
      this.closeCell({ s: match[2], t: match[3] });
    }
    parse(xml.slice(end));
  }

  open(name: string, attributes: Attributes): void {
    if (name === 'c') {
      // A cell or a row without a reference follows the one before it.
      this.column = attributes.r ? columnOf(attributes.r) : this.column + 1;
      this.cell = attributes;
      this.value = '';
      this.hasValue = false;
      this.formula = undefined;
    } else if (this.cell) {
      if (name === 'v') this.inValue = this.hasValue = true;
      else if (name === 'f')
        [this.formula, this.inFormula] = [{ text: '', id: attributes.si }, true];
      else this.inline.open(name);
    } else if (name === 'row') {
      const number = Number(attributes.r ?? this.row.number + 1);
      this.row = { number, isHidden: isTrue(attributes.hidden), cells: new Map() };
      this.column = -1;
    } else if (name === 'col' && isTrue(attributes.hidden)) {
      this.hiddenColumns.push([Number(attributes.min) - 1, Number(attributes.max) - 1]);
    } else if (name === 'mergeCell' && attributes.ref) {
      const [from, to = from] = attributes.ref.split(':');
      const [top, bottom, left, right] = [rowOf(from), rowOf(to), columnOf(from), columnOf(to)];
      if (top > 0 && left >= 0) this.sheet.merges.push({ top, bottom, left, right });
    }
  }

  text(text: string): void {
    if (this.inValue) this.value += text;
    else if (this.inFormula && this.formula) this.formula.text += text;
    else this.inline.text(text);
  }

  close(name: string): void {
    const { sheet, row, cell } = this;
    if (name === 'v') this.inValue = false;
    else if (name === 'f') this.inFormula = false;
    else if (cell && name === 'c') this.closeCell(cell);
    else if (cell) this.inline.close(name);
    else if (name === 'row') {
      sheet.addRow(row.number, row.cells, row.isHidden);
      row.cells = new Map();
    } else if (name === 'worksheet') {
      for (const [first, last] of this.hiddenColumns) sheet.hideColumns(first, last);
      if (this.shared.recalculates && !this.hasOtherResults)
        sheet.notes.formulasWithPlaceholder = this.zeroResults;
    }
  }

  private closeCell({ t: type = 'n', s: style = '0' }: Attributes): void {
    const { row, column, value, formula } = this;
    if (column < 0 || column >= MAX_SHEET_COLUMNS)
      throw damagedWorkbook('a cell has no valid place');
    const inline = this.inline.take();
    if (inline !== '') row.cells.set(column, textCell(inline));
    else if (value !== '') row.cells.set(column, this.cellOf(type, Number(style)));
    this.cell = undefined;
    if (!formula) return;
    const error = errorOfFormula(formula.text) ?? this.sharedErrors.get(formula.id);
    if (error) {
      if (formula.id !== undefined) this.sharedErrors.set(formula.id, error);
      row.cells.set(column, error);
      return;
    }
    // The empty text is a result too.
    const hasResult = value !== '' || inline !== '' || (type === 'str' && this.hasValue);
    if (!hasResult) this.sheet.notes.formulasWithoutResult.add(row.number);
    else if (value === '0') this.zeroResults.add(row.number);
    else this.hasOtherResults = true;
  }

  private cellOf(type: string, style: number): Cell {
    const { value, shared } = this;
    if (type === 'n') {
      const number = value.trim() === '' ? NaN : Number(value);
      if (!Number.isNaN(number)) return numberCell(number, shared.formats[style], shared.is1904);
    } else if (type === 's') {
      const index = Number(value);
      if (!(index in shared.strings)) throw damagedWorkbook('the text of a cell is missing');
      return textCell(shared.strings[index]);
    }
    if (type === 'b') return booleanCell(isTrue(value.trim()));
    if (type === 'e') return shownError(value.trim());
    return type === 'd' ? isoCell(value.trim()) : textCell(unescaped(value));
  }
}
