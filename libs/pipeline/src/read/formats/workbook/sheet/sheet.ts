// Takes the rows of one sheet from any workbook reader, and renders them as text in which record N
// is the sheet's row N. Empty columns to the left and right of the content are left out, and
// very long empty stretches within it are shortened.
import type { InputError } from '../../../../core/errors.js';
import { formatCount } from '../../../../core/text/numbers.js';
import type { StoredCells } from '../../../plan/rendering.js';
import type { ByteSource, FormatContext, TextTable } from '../../input-format.js';
import { renderedField, RenderedTableWriter } from '../../rendered-table.js';
import type { Cell } from './cell.js';
import { amongKept, columnsKept, emptyRowsKept, emptyRowText } from './empty-stretches.js';
import { withMerges, type Merge } from './merged-cells.js';
import { RowSpool, type SpooledRow } from './row-spool.js';
import { SheetNotes, sheetWarnings } from './sheet-warnings.js';
import { damagedWorkbook, workbookTooLarge } from './workbook-errors.js';

/** Excel's own limit, which bounds the memory for one row. */
export const MAX_SHEET_COLUMNS = 16_384;
/** Sixteen times Excel's limit, and the most that LibreOffice can be set to. */
const MAX_SHEET_ROWS = 2 ** 24;
/** Empty cells between the filled ones cost a byte each; no table has this many. */
const MAX_EMPTY_CELLS = 2 ** 28;

/** By column, from 0 for A. */
export type Row = Map<number, Cell | undefined>;

interface ColumnContent extends StoredCells {
  /** Its place in a spooled row, which has only the columns that hold something. */
  slot: number;
  percentages: boolean;
  /** Counted until the first percentage. One alone may be a header, such as a year. */
  plainNumbers: number;
}

export class Sheet {
  readonly notes = new SheetNotes();
  readonly merges: Merge[] = [];
  private readonly spool: RowSpool;
  private readonly columns: (ColumnContent | undefined)[] = [];
  private slots = 0;
  private lastRow = 0;
  private renderedRows = 0;
  private filledCells = 0;

  /** `onText` is told how many characters each row adds, and may throw. */
  constructor(
    readonly name: string,
    private readonly context: FormatContext,
    private readonly onText: (length: number) => void,
  ) {
    this.spool = new RowSpool(() => context.copyPath());
  }

  get isEmpty(): boolean {
    return this.filledCells === 0;
  }

  /** Rows count from 1, and must come in order. Any may be left out. */
  addRow(number: number, cells: Row, isHidden = false): void {
    const fields: string[] = [];
    for (const [column, cell] of cells) {
      if (!cell || cell.text === '') continue;
      const content = this.contentOf(column);
      this.countCell(cell, number, content);
      while (fields.length < content.slot) fields.push('');
      fields[content.slot] =
        cell.kind === 'text' || cell.kind === 'error' || cell.kind === 'date'
          ? renderedField(cell.text)
          : cell.text;
    }
    if (fields.length === 0) return;
    if (!(Number.isInteger(number) && number > this.lastRow))
      throw damagedWorkbook('its rows are out of order');
    this.renderedRows += 1 + emptyRowsKept(this.lastRow, number);
    if (this.renderedRows < number)
      this.notes.firstMovedRow ??= { from: number, to: this.renderedRows };
    this.lastRow = number;
    if (number > MAX_SHEET_ROWS || this.columns.length > MAX_SHEET_COLUMNS) throw this.tooLarge();
    if (isHidden) this.notes.hiddenRows.add(number);
    this.onText(this.spool.add({ number, fields }));
  }

  /** Tells the sheet of hidden columns, once its rows are added. Empty ones do not count. */
  hideColumns(first: number, last: number): void {
    this.notes.hiddenColumns += this.columns.slice(first, last + 1).filter(Boolean).length;
  }

  render(compression: ByteSource['compression']): TextTable {
    const { columns, merges } = this;
    const kept = columnsKept(columns);
    const width = kept.length;
    if (this.renderedRows * width - this.filledCells > MAX_EMPTY_CELLS) throw this.tooLarge();
    const writer = new RenderedTableWriter(this.context, width);
    try {
      const spooled = this.rowsWith(kept);
      const rows =
        merges.length > 0 ? withMerges(spooled, amongKept(merges, kept), width) : spooled;
      let previous = 0;
      for (const { number, fields } of rows) {
        const empty = emptyRowsKept(previous, number);
        for (let row = 0; row < empty; row++) writer.addRecord(emptyRowText(empty, width));
        previous = number;
        const record = fields.join(',');
        // Repeating merged cells adds text too.
        if (merges.length > 0) this.onText(record.length);
        writer.addRecord(record);
      }
      const stored = kept.map((column): StoredCells => {
        const { numbers = false, fractions = false, errors = false } = columns[column] ?? {};
        return { numbers, fractions, errors };
      });
      return writer.finish({ name: this.name, compression }, { stored }, sheetWarnings(this.notes));
    } finally {
      writer.close();
    }
  }

  private *rowsWith(columns: number[]): Generator<SpooledRow, void> {
    const slots = columns.map((column) => this.columns[column]?.slot ?? this.slots);
    for (const { number, fields } of this.spool.rows())
      yield { number, fields: slots.map((slot) => fields[slot] ?? '') };
  }

  private contentOf(index: number): ColumnContent {
    return (this.columns[index] ??= {
      slot: this.slots++,
      numbers: false,
      fractions: false,
      errors: false,
      percentages: false,
      plainNumbers: 0,
    });
  }

  private countCell({ kind, text }: Cell, row: number, column: ColumnContent): void {
    this.filledCells++;
    if (kind === 'error') column.errors = true;
    if (kind !== 'number' && kind !== 'percent') return;
    column.numbers = true;
    column.fractions ||= text.includes('.');
    const { unmarkedPercentages } = this.notes;
    if (kind === 'percent') {
      if (!column.percentages && column.plainNumbers > 1)
        unmarkedPercentages.add(row - column.plainNumbers, column.plainNumbers);
      column.percentages = true;
    } else if (text !== '0') {
      if (column.percentages) unmarkedPercentages.add(row);
      else column.plainNumbers++;
    }
  }

  private tooLarge(): InputError {
    const { lastRow, columns } = this;
    return workbookTooLarge(
      `A sheet's cells are spread over ${formatCount(lastRow)} rows and ${formatCount(columns.length)} columns.`,
      'Delete the stray cells far below or beside the table, or save the table as CSV.',
    );
  }
}
