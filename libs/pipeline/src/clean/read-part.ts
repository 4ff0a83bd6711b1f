// Reads one byte range under a plan: every cell is seen by its column's witness, and converted.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import { TimeZone } from '../cells/time-zone.js';
import type { Conversion, Issue, Plan } from '../flow/plan.js';
import { Remedier } from '../rules/remedier.js';
import { ColumnBuffers } from './column-buffers.js';
import { DatetimeConverter, TimeConverter } from './convert-dates.js';
import { NumberConverter } from './convert-numbers.js';
import { BooleanConverter, TextConverter } from './convert-text.js';
import type { Converter } from './converter.js';
import type { Evidence } from './evidence.js';
import type { Outcome } from './outcome.js';
import { RowReader, type Block, type RowCounts } from './row-reader.js';
import { Witness } from './witness.js';

export interface PartReport extends RowCounts {
  columns: { evidence: Evidence; outcome: Outcome }[];
}

/** Takes what a part yields besides its columns. Lines count from 0 at the start of the part. */
export interface Recorder {
  addRows(lines: Int32Array): void;
  /** In the order of lines, then of columns. */
  addIssues(issues: Issue[]): void;
}

/** Memory that one part leaves to the next of the same file: fresh pages cost more than filling them. */
let spare: { path: string; window?: Buffer; columns: ColumnBuffers[] } | undefined;

function converterFor(
  conversion: Conversion,
  buffers: ColumnBuffers,
  lines: boolean,
  zone: TimeZone,
): Converter {
  switch (conversion.kind) {
    case 'number':
      return new NumberConverter(buffers, lines, conversion);
    case 'datetime':
      return new DatetimeConverter(buffers, lines, conversion, zone);
    case 'time':
      return new TimeConverter(buffers, lines);
    case 'boolean':
      return new BooleanConverter(buffers, lines);
    case 'text':
      return new TextConverter(buffers, lines, conversion.naIsValue);
  }
}

function readColumn(
  block: Block,
  column: number,
  width: number,
  cell: CellReader,
  witness: Witness,
  converter: Converter,
): void {
  const { bytes, cells, lines, rows } = block;
  converter.reserve(rows);
  for (let row = 0, slot = 2 * column; row < rows; row++, slot += 2 * width) {
    const kind = cell.read(bytes, cells[slot], cells[slot + 1]);
    witness.see(kind, cell, bytes, lines[row]);
    const problem = converter.put(kind, cell, bytes);
    if (problem === undefined) continue;
    const text = bytes.toString('utf8', cells[slot], cells[slot + 1]);
    block.issues.push({ line: lines[row], column, reason: `invalid: ${problem}`, text });
  }
}

export function rangeOf({ starts, text }: Plan, part: number): [number, number] {
  return [starts[part], starts[part + 1] ?? text.size];
}

/** Without a recorder no lines are written. The buffers are valid until the next part is read. */
export function readPart(
  plan: Plan,
  range: [number, number],
  settings: FileSettings,
  recorder?: Recorder,
): { report: PartReport; buffers: ColumnBuffers[] } {
  const { conversions, text } = plan;
  const width = conversions.length;
  if (spare?.path !== text.path || spare.columns.length !== width) {
    spare = { path: text.path, columns: conversions.map(() => new ColumnBuffers()) };
  }
  const buffers = spare.columns;
  for (const column of buffers) column.clear();
  const zone = new TimeZone(settings.timezone);
  const converters = conversions.map((conversion, column) =>
    converterFor(conversion, buffers[column], !!recorder, zone),
  );
  const witnesses = conversions.map(() => new Witness());
  const cell = new CellReader(settings);

  const rows = new RowReader(plan, range, settings, spare.window);
  const remedier = plan.rules && new Remedier(plan.rules, settings);
  for (let block = rows.read(); block; block = rows.read()) {
    if (remedier) block = remedier.apply(block);
    for (let column = 0; column < width; column++) {
      readColumn(block, column, width, cell, witnesses[column], converters[column]);
    }
    recorder?.addRows(block.lines.subarray(0, block.rows));
    recorder?.addIssues(block.issues.sort((a, b) => a.line - b.line));
  }
  spare.window = rows.window.bytes;
  const columns = converters.map((converter, column) => ({
    evidence: witnesses[column].evidence(),
    outcome: converter.finish(),
  }));
  return { report: { ...rows.finish(), columns }, buffers };
}
