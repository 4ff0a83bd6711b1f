// Takes the rows of one sheet from any workbook reader, and renders them as text in which record N
// is the sheet's row N. Empty columns to the left and right of the content are left out, and
// very long empty stretches within it are shortened.
import type { InputError } from '../../../../core/errors.js';
import { formatCount } from '../../../../core/text/numbers.js';
import type { StoredCells } from '../../../plan/rendering.js';
import type { ByteSource, FormatContext, TextTable } from '../../input-format.js';
import { renderedField, RenderedTableWriter } from '../../rendered-table.js';
import type { Cell } from './cell.js';
import { columnsKept, emptyRowsKept } from './empty-stretches.js';
import { withMerges, type Merge } from './merged-cells.js';
import { RowSpool } from './row-spool.js';
import { SheetNotes, sheetWarnings } from './sheet-warnings.js';
import { damagedWorkbook, workbookTooLarge } from './workbook-errors.js';

/** Excel's own limit, which bounds the memory for one row. */
export const MAX_SHEET_COLUMNS = 16_384;
/** Sixteen times Excel's limit, and the most that LibreOffice can be set to. */
const MAX_SHEET_ROWS = 2 ** 24;
/** Empty cells between the filled ones cost a byte each; no table has this many. */
const MAX_EMPTY_CELLS = 2 ** 28;

/** Indexed by column, from 0 for A. */
export type Row = (Cell | undefined)[];

interface ColumnContent extends StoredCells {
  percentages: boolean;
  /** Counted until the first percentage. One alone may be a header, such as a year. */
  plainNumbers: number;
}

export class Sheet {
  readonly notes = new SheetNotes();
  readonly merges: Merge[] = [];
  private readonly spool: RowSpool;
  private readonly columns: (ColumnContent | undefined)[] = [];
  private firstColumn = Infinity;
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
    for (let column = 0; column < cells.length; column++) {
      const cell = cells[column];
      if (!cell || cell.text === '') continue;
      while (fields.length < column) fields.push('');
      fields.push(
        cell.kind === 'text' || cell.kind === 'error' || cell.kind === 'date'
          ? renderedField(cell.text)
          : cell.text,
      );
      this.countCell(cell, number, column);
    }
    if (fields.length === 0) return;
    if (!(Number.isInteger(number) && number > this.lastRow))
      throw damagedWorkbook('its rows are out of order');
    this.renderedRows += 1 + this.emptyRowsBetween(this.lastRow, number);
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
    const { firstColumn, columns, merges } = this;
    const kept = columnsKept(columns);
    const width = kept.length;
    if (this.renderedRows * width - this.filledCells > MAX_EMPTY_CELLS) throw this.tooLarge();
    const writer = new RenderedTableWriter(this.context, width);
    try {
      const spooled = this.spool.rows();
      const rows =
        merges.length > 0
          ? withMerges(spooled, merges, [firstColumn, columns.length - 1])
          : spooled;
      let previous = 0;
      for (const { number, fields } of rows) {
        for (let empty = this.emptyRowsBetween(previous, number); empty > 0; empty--)
          writer.addRecord(','.repeat(width - 1));
        previous = number;
        const record = kept.map((column) => fields[column] ?? '').join(',');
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

  private countCell({ kind, text }: Cell, row: number, index: number): void {
    this.filledCells++;
    if (index < this.firstColumn) this.firstColumn = index;
    const column = (this.columns[index] ??= {
      numbers: false,
      fractions: false,
      errors: false,
      percentages: false,
      plainNumbers: 0,
    });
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

  /** All rows above the first that is filled are kept, so a table keeps its row numbers wherever it starts. */
  private emptyRowsBetween(above: number, below: number): number {
    return above === 0 ? below - 1 : emptyRowsKept(below - above - 1);
  }

  private tooLarge(): InputError {
    const { lastRow, columns } = this;
    return workbookTooLarge(
      `A sheet's cells are spread over ${formatCount(lastRow)} rows and ${formatCount(columns.length)} columns.`,
      'Delete the stray cells far below or beside the table, or save the table as CSV.',
    );
  }
}
