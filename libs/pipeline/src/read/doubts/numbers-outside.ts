// Many of the file's numbers lie outside every table.
import { formatCount } from '../../core/text/numbers.js';
import { findBlocks, type Block } from '../blocks/find-blocks.js';
import { dataEndOf, lastLineOf } from '../blocks/read-table.js';
import { isMostlyDigits, numberCount } from '../records/digits.js';
import { TextWindow } from '../records/text-window.js';
import type { Doubt, Reading } from './reading.js';

/** Settings hold numbers too, but seldom on this many lines in a row that are mostly digits. */
const MIN_RUN = 4;
/** Of the table's cells. Fewer numbers beside a table are its calibration or its summary. */
const MIN_SHARE = 0.25;
const MIN_NUMBERS = 20;
/** Beside other tables with this many times its cells, a table is hardly the main one. */
const MAX_OTHER_TABLES = 20;
/** Read on each side of the table. */
const MAX_BYTES = 1 << 20;

/** The numbers in runs of lines that look like data, in a range but outside its other tables. */
function numbersIn({ plan }: Reading, start: number, end: number, tables: Block[]): number {
  const { bytes, length } = new TextWindow(plan.text, start, Math.min(end - start, MAX_BYTES));
  let [offset, total, run] = [start, 0, [] as number[]];
  let previous = '';
  for (const line of [
    ...bytes.toString('latin1', 0, length).split(/(?<=\n|\r(?![\r\n]))/),
    'end',
  ]) {
    const isInTable = tables.some((table) => offset >= table.start && offset < table.end);
    offset += line.length;
    if (line.trim() === '' || line === previous) continue;
    previous = line;
    if (!isInTable && isMostlyDigits(line) && !/^\W*\p{L}[^=:]*(?:=|:\s)/u.test(line))
      run.push(numberCount(line));
    else [total, run] = [total + (run.length >= MIN_RUN ? run.reduce((a, b) => a + b) : 0), []];
  }
  return (total * (end - start)) / Math.max(1, length);
}

export function numbersOutside(reading: Reading): Doubt | undefined {
  const { plan, table, parts, settings } = reading;
  const dataEnd = dataEndOf(plan, parts);
  const isAboveChecked = plan.dialect.skipLines >= MIN_RUN && settings.skipLines === undefined;
  if (plan.beside || (!isAboveChecked && dataEnd === undefined)) return undefined;
  const least = Math.max(MIN_NUMBERS, MIN_SHARE * table.rows * table.columns.length);
  const countOutside = (tables: Block[]): [number, number] => [
    isAboveChecked ? numbersIn(reading, 0, plan.head.dataStart, tables) : 0,
    dataEnd === undefined ? 0 : numbersIn(reading, dataEnd, plan.text.size, tables),
  ];
  const all = Math.max(...countOutside([]));
  if (all < least) return undefined;
  const [above, below] = countOutside(findBlocks(plan, dataEnd, settings).blocks);
  if (Math.max(above, below) < least) {
    const sign = `Other tables in the text hold about ${formatCount(Math.round(all))} numbers, far more than this one`;
    const isDwarfed = all > MAX_OTHER_TABLES * table.rows * table.columns.length;
    const remedy = 'If one of them is the data, name it with --table.';
    return isDwarfed ? { sign, remedy } : undefined;
  }
  const isAbove = above >= below;
  const place = isAbove
    ? `above line ${plan.head.dataLine}`
    : `below line ${lastLineOf(plan, parts)}`;
  return {
    sign: `About ${formatCount(Math.round(Math.max(above, below)))} numbers ${place} are in no table`,
    remedy: `If they are the data, say where they begin with --skip-lines${isAbove ? ' or --delimiter' : ', or use --no-footer'}.`,
  };
}
