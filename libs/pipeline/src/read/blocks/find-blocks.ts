// Finds the tables among the lines that were skipped above and below a table that has been read,
// and adds those beside it.
import type { FileSettings } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import type { Block, Plan } from '../plan/plan.js';
import { CellClassifier } from '../records/column-hints.js';
import { firstLettersOf, isOtherTitle, usedWidth } from '../records/line-kinds.js';
import { isBlank, RecordReader, type TextRecord } from '../records/record-reader.js';
import { TextWindow } from '../records/text-window.js';
import { BlockShapes } from './block-shapes.js';

/**
 * A block with more records than this is given all the remaining text, since it fills the sample
 * for its plan alone. Reading it then shows where it ends.
 */
const MAX_RECORDS = 2000;
const FIRST_READ_BYTES = 1 << 14;
const BYTE_ORDER_MARK_BYTES = 3;

export interface Surroundings {
  /** Of the table that was read. */
  title?: string;
  blocks: Block[];
}

function readerOf({ text, syntax }: Plan, start: number, settings: FileSettings): RecordReader {
  const window = new TextWindow(text, start, FIRST_READ_BYTES);
  const capacity = Math.min(settings.maxColumns, text.size) + 1;
  return new RecordReader(window, { ...syntax, edges: [] }, capacity, settings.maxRecordBytes);
}

/** The indexes of the headers. A repeated one, or words in a table of words, need a title of their own. */
function headersIn(records: TextRecord[], shapes: BlockShapes): number[] {
  const headers: number[] = [];
  for (const [at, record] of records.entries()) {
    if (!shapes.isHeader(at)) continue;
    const last = headers.at(-1);
    if (last !== undefined) {
      const areWords = [last, at].every((header) =>
        shapes.rowsUnder(header).every((row) => !shapes.hasValues(row)),
      );
      const goesOn = areWords && usedWidth(records[last].cells) === usedWidth(record.cells);
      const [before = '', title = ''] = [last, at].map((each) => shapes.titleAbove(each).text);
      const isRepeated = records[last].cells.join() === record.cells.join();
      if (isRepeated && !isOtherTitle([title], firstLettersOf([before]))) continue;
      if (goesOn && title === '') continue;
    }
    headers.push(at);
  }
  return headers;
}

function findAbove(plan: Plan, settings: FileSettings): Surroundings {
  const classifier = new CellClassifier(new CellReader(settings));
  const { bom, skipLines } = plan.dialect;
  const origin = bom ? BYTE_ORDER_MARK_BYTES : 0;
  const reader = readerOf(plan, origin, settings);
  const records: TextRecord[] = [];
  for (let lines = 0, record; lines < skipLines; lines += record.lines) {
    record = reader.at(records.at(-1)?.next ?? 0);
    if (!record) break;
    records.push(record);
  }
  const shapes = new BlockShapes(records, classifier, true);
  const own = shapes.titleAbove(records.length);
  const headers = settings.skipLines === undefined ? headersIn(records, shapes) : [];
  const blocks = headers.flatMap((header, at): Block[] => {
    const limit = at + 1 < headers.length ? shapes.titleAbove(headers[at + 1]).top : own.top;
    const { count } = records[header];
    // Settings or remarks may stand between the rows and the next table.
    const other = records.findIndex(
      (record, index) =>
        index > header + 1 &&
        isBlank(records[index - 1]) &&
        !isBlank(record) &&
        (record.count !== count || usedWidth(record.cells) < usedWidth(records[header].cells) / 2),
    );
    const last = records[Math.min(limit, other < 0 ? limit : other) - 1];
    // Lines that lead straight into the table's header are its preamble.
    if (last === records.at(-1) && !isBlank(last) && shapes.rowsUnder(header).length < 3) return [];
    const { top, text } = shapes.titleAbove(header);
    return [{ start: origin + records[top].start, end: origin + last.next, title: text }];
  });
  return { title: own.text, blocks };
}

export function findBelow(plan: Plan, origin: number, settings: FileSettings): Block[] {
  const classifier = new CellClassifier(new CellReader(settings));
  const records = readerOf(plan, origin, settings).from(0, MAX_RECORDS);
  const shapes = new BlockShapes(records, classifier, false);
  const titles = headersIn(records, shapes).map((header) => shapes.titleAbove(header));
  const starts = titles.map(({ top }) => origin + records[top].start);
  return titles.map(({ text }, at) => ({
    start: starts[at],
    end: starts[at + 1] ?? plan.text.size,
    title: text,
  }));
}

/** `dataEnd` is where the table's rows end, if any text follows them. */
export function findBlocks(
  plan: Plan,
  dataEnd: number | undefined,
  settings: FileSettings,
): Surroundings {
  const above = plan.dialect.skipLines > 0 ? findAbove(plan, settings) : { blocks: [] };
  const below =
    plan.foot.rest?.blocks ?? (dataEnd === undefined ? [] : findBelow(plan, dataEnd, settings));
  const { columns } = plan.syntax;
  const own = [...above.blocks, ...below].map((block) => ({ ...block, columns }));
  const beside = (plan.beside?.others ?? []).map((range) => ({
    start: 0,
    end: plan.text.size,
    columns: range,
  }));
  return { ...above, blocks: [...beside, ...own] };
}
