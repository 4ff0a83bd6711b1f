// Many of the file's numbers lie outside every table.
import { formatCount } from '../../core/text/numbers.js';
import { sumOf } from '../../stats/arrays/reductions.js';
import { findBlocks } from '../blocks/find-blocks.js';
import { dataEndOf, lastLineOf } from '../blocks/read-table.js';
import type { Block } from '../plan/plan.js';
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
/** Read of each stretch of text, whose count is then scaled to its length. */
const MAX_BYTES = 1 << 20;
/** Less is read of other tables: their rows are alike, and each table of a text looks at those below it. */
const TABLE_BYTES = 1 << 14;

/** The numbers in runs of lines that look like data. */
function numbersIn({ plan }: Reading, start: number, end: number, limit = MAX_BYTES): number {
  if (start >= end) return 0;
  const { bytes, length } = new TextWindow(plan.text, start, Math.min(end - start, limit));
  let [total, run] = [0, [] as number[]];
  let previous = '';
  for (const line of [
    ...bytes.toString('latin1', 0, length).split(/(?<=\n|\r(?![\r\n]))/),
    'end',
  ]) {
    if (line.trim() === '' || line === previous) continue;
    previous = line;
    if (isMostlyDigits(line) && !/^\W*\p{L}[^=:]*(?:=|:\s)/u.test(line))
      run.push(numberCount(line));
    else [total, run] = [total + (run.length >= MIN_RUN ? run.reduce((a, b) => a + b) : 0), []];
  }
  return (total * (end - start)) / length;
}

function numbersBetween(reading: Reading, start: number, end: number, tables: Block[]): number {
  const within = tables.filter((table) => table.start >= start && table.start < end);
  const starts = [start, ...within.map((table) => table.end)];
  return sumOf(starts.map((from, at) => numbersIn(reading, from, within.at(at)?.start ?? end)));
}

export function numbersOutside(reading: Reading): Doubt | undefined {
  const { plan, table, parts, settings } = reading;
  const dataEnd = dataEndOf(plan, parts);
  const isAboveChecked = plan.dialect.skipLines >= MIN_RUN && settings.skipLines === undefined;
  if (plan.beside || (!isAboveChecked && dataEnd === undefined)) return undefined;
  const least = Math.max(MIN_NUMBERS, MIN_SHARE * table.rows * table.columns.length);
  const { blocks } = findBlocks(plan, dataEnd, settings);
  const above = isAboveChecked ? numbersBetween(reading, 0, plan.head.dataStart, blocks) : 0;
  const below =
    dataEnd === undefined ? 0 : numbersBetween(reading, dataEnd, plan.text.size, blocks);
  if (Math.max(above, below) < least) {
    if (blocks.length === 0) return undefined;
    const all = Math.max(
      isAboveChecked ? numbersIn(reading, 0, plan.head.dataStart) : 0,
      dataEnd === undefined ? 0 : numbersIn(reading, dataEnd, plan.text.size, TABLE_BYTES),
    );
    const sign = `Other tables in the text hold about ${formatCount(Math.round(all))} numbers, far more than this one`;
    const isDwarfed = all >= least && all > MAX_OTHER_TABLES * table.rows * table.columns.length;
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
