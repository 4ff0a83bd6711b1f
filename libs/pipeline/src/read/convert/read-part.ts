// Reads one part (a byte range) of a file: finds its rows, applies the remedies, and then counts
// and converts the cells of each column.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import { TimeZone } from '../cells/dates/time-zone.js';
import { zoneOf, type Conversion } from '../plan/conversion.js';
import type { Issue, Plan } from '../plan/plan.js';
import type { StoredCells } from '../plan/rendering.js';
import { RemedyApplier } from '../remedies/remedy-applier.js';
import { ColumnBuffers } from './column-buffers.js';
import { DatetimeConverter, TimeConverter } from './convert-dates.js';
import { NumberConverter } from './convert-numbers.js';
import { BooleanConverter, TextConverter } from './convert-text.js';
import type { Converter } from './converter.js';
import type { PartTypeCounts } from './column-type-counts.js';
import type { ConversionResult } from './conversion-result.js';
import { errorValueAt } from './error-values.js';
import { RowReader, type RowBlock, type RowCounts } from '../rows/row-reader.js';
import { WasmFastPath, type ColumnState } from './wasm-fast-path.js';
import { ColumnTypeCounter } from './column-type-counter.js';

export interface PartReport extends RowCounts {
  columns: { typeCounts: PartTypeCounts; result: ConversionResult }[];
}

/** Takes what a part yields besides its columns. Lines count from 0 at the start of the part. */
export interface Recorder {
  addRows(lines: Int32Array): void;
  /** In the order of lines, then of columns. */
  addIssues(issues: Issue[]): void;
}

/** What the kernels have made of a column of numbers or dates in one block. */
export interface KernelValues {
  /** NaN for a blank cell. */
  values: Float64Array;
  /** The rows that they left to `readCell`, or whose cell had been changed, in ascending order. */
  leftRows: number[];
}

export interface BlockListener {
  /** Is given each block as it was found, before any remedy. */
  onBlock(block: RowBlock, converted: (column: number) => KernelValues): void;
}

/** Buffers kept for the next part of the same file, since fresh memory costs page faults. */
let reused: { path: string; bytes: number; window?: Buffer; columns: ColumnBuffers[] } | undefined;

/** Twice the size that the first block predicts, so that buffers seldom have to grow. */
const RESERVE_FACTOR = 2;

function converterFor(
  conversion: Conversion,
  buffers: ColumnBuffers,
  lines: boolean,
  settings: FileSettings,
): Converter {
  switch (conversion.kind) {
    case 'number':
      return new NumberConverter(buffers, lines, conversion, settings.censored);
    case 'datetime':
      return new DatetimeConverter(
        buffers,
        lines,
        conversion,
        new TimeZone(zoneOf(conversion, settings)),
      );
    case 'time':
      return new TimeConverter(buffers, lines);
    case 'boolean':
      return new BooleanConverter(buffers, lines);
    case 'text':
      return new TextConverter(buffers, lines, conversion);
  }
}

function readCell(
  block: RowBlock,
  row: number,
  column: number,
  width: number,
  cell: CellReader,
  state: ColumnState,
  mayBeError: boolean,
): void {
  const { bytes, cells, lines } = block;
  const slot = 2 * (row * width + column);
  const error = mayBeError ? errorValueAt(bytes, cells[slot], cells[slot + 1]) : undefined;
  const kind = error ? 'blank' : cell.read(bytes, cells[slot], cells[slot + 1]);
  state.counter.add(kind, cell, bytes, lines[row]);
  const problem =
    error && error !== '#N/A'
      ? state.converter.putInvalid('an error value')
      : state.converter.put(kind, cell, bytes);
  if (problem === undefined) return;
  const text = bytes.toString('utf8', cells[slot], cells[slot + 1]);
  block.issues.push({ line: lines[row], column, reason: problem, text });
}

function readBlock(
  block: RowBlock,
  states: ColumnState[],
  cell: CellReader,
  fastPath?: WasmFastPath,
  stored?: StoredCells[],
): void {
  const width = states.length;
  fastPath?.load(block, width);
  states.forEach((state, column) => {
    state.converter.reserve(block.rows);
    state.leftRows &&= [];
    const hasErrors = stored?.at(column)?.errors === true;
    const kernel = hasErrors ? undefined : fastPath;
    kernel?.open(state, block, column, width);
    for (let row = 0; row < block.rows; row++) {
      row = kernel?.convert(state, row) ?? row;
      if (row === block.rows) break;
      readCell(block, row, column, width, cell, state, hasErrors);
      state.leftRows?.push(row);
    }
    kernel?.close(state, block);
  });
}

function union(rows: number[] = [], others: number[] = []): number[] {
  return others.length === 0 ? rows : [...new Set([...rows, ...others])].sort((a, b) => a - b);
}

export function rangeOf({ starts, foot, text }: Plan, part: number): [number, number] {
  return [starts[part], starts[part + 1] ?? foot.rest?.start ?? text.size];
}

/** Without a recorder no lines are written. The buffers are valid until the next part is read. */
export function readPart(
  plan: Plan,
  range: [number, number],
  settings: FileSettings,
  recorder?: Recorder,
  listener?: BlockListener,
): { report: PartReport; buffers: ColumnBuffers[] } {
  const { conversions, text } = plan;
  const [width, bytes] = [conversions.length, range[1] - range[0]];
  let isFresh = false;
  if (reused?.path !== text.path || reused.columns.length !== width || reused.bytes < bytes / 2) {
    isFresh = true;
    reused = { path: text.path, bytes, columns: conversions.map(() => new ColumnBuffers()) };
  }
  const buffers = reused.columns;
  for (const column of buffers) column.clear();
  const states = conversions.map((conversion, column): ColumnState => ({
    conversion,
    leftRows: listener && [],
    counter: new ColumnTypeCounter(),
    converter: converterFor(conversion, buffers[column], !!recorder, settings),
  }));
  const cell = new CellReader(settings);
  const fastPath = cell.numbersArePlain ? new WasmFastPath(settings) : undefined;

  const rows = new RowReader(plan, range, settings, reused.window);
  const remedies = plan.rules && new RemedyApplier(plan.rules, settings);
  for (let found = rows.read(); found; found = rows.read()) {
    const block = remedies?.apply(found) ?? found;
    readBlock(block, states, cell, fastPath, plan.rendering?.stored);
    const converted = (column: number): KernelValues => ({
      values: buffers[column].view().subarray(-block.rows),
      leftRows: union(states[column].leftRows, remedies?.changedRows.at(column)),
    });
    listener?.onBlock(found, converted);
    if (isFresh) for (const column of buffers) column.expect(RESERVE_FACTOR * rows.remainingRatio);
    isFresh = false;
    recorder?.addRows(block.lines.subarray(0, block.rows));
    recorder?.addIssues(block.issues.sort((a, b) => a.line - b.line));
  }
  reused.window = rows.window.bytes;
  const columns = states.map(({ counter, converter }) => ({
    typeCounts: counter.finish(),
    result: converter.finish(),
  }));
  return { report: { ...rows.finish(), columns }, buffers };
}
