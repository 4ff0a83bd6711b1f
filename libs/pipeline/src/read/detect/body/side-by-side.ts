// Tables that stand side by side share their lines. An empty column alone does not show that, since
// printed tables set groups of their columns apart so too.
import { isTyped, type CellClassifier } from '../../records/column-hints.js';
import { filledCount, isFilled } from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';
import type { ColumnRange } from '../../records/scanner.js';
import type { Body } from './find-body.js';

/** A header and two rows. */
const MIN_LINES = 3;
/** Settings beside a table end within this share of its rows. A column with gaps goes on longer. */
const MAX_SETTINGS_SHARE = 0.25;

interface Group {
  range: ColumnRange;
  /** Its cells, down to the last line that has any. */
  lines: string[][];
}

function groupOf(range: ColumnRange, records: TextRecord[]): Group {
  const lines = records.map(({ cells }) => cells.slice(...range));
  return { range, lines: lines.slice(0, lines.findLastIndex((cells) => cells.some(isFilled)) + 1) };
}

function rangesBetweenGaps(records: TextRecord[], width: number): ColumnRange[] {
  const outline = Array.from({ length: width }, (_, column) =>
    records.some(({ cells }) => isFilled(cells[column])) ? 'x' : ' ',
  );
  return [...outline.join('').matchAll(/x+/g)].map(({ 0: run, index }) => [
    index,
    index + run.length,
  ]);
}

/** A table has a column that tells its rows apart: labels, dates, or numbers in order. */
function hasOwnKey({ lines }: Group, classifier: CellClassifier): boolean {
  const keys = lines.slice(1).map(([key = '']) => classifier.classify(key));
  const isOrdered = (sign: number): boolean =>
    keys.every(({ value }, at) => at === 0 || sign * (value - keys[at - 1].value) > 0);
  if (lines.length < MIN_LINES || lines[0].length < 2) return false;
  if (keys.some(({ kind }) => kind === 'blank')) return false;
  return keys.some(({ kind }) => kind !== 'number') || isOrdered(1) || isOrdered(-1);
}

function areTables(groups: Group[], classifier: CellClassifier): boolean {
  const [first, ...others] = groups;
  const name = first.lines[0][0];
  const repeatsName =
    classifier.classify(name).kind === 'text' && others.every(({ lines }) => lines[0][0] === name);
  const differ = others.some(({ lines }) => lines.length !== first.lines.length);
  return (repeatsName || differ) && groups.every((group) => hasOwnKey(group, classifier));
}

/** Oscilloscopes write their settings in the first columns of the first rows. */
function settingsBeside(records: TextRecord[], { scorer }: Body): Group[] {
  const { width, classifier } = scorer;
  const below = records.slice(Math.ceil(MAX_SETTINGS_SHARE * records.length));
  const start = rangesBetweenGaps(below, width).at(0)?.[0] ?? 0;
  if (start < 2) return [];
  const [settings, table] = [groupOf([0, start], records), groupOf([start, width], records)];
  const filled = settings.lines.filter((cells) => filledCount(cells) > 0);
  const keys = filled.map(([key]) => key);
  const areSettings =
    new Set(keys).size === keys.length &&
    keys.length >= MIN_LINES &&
    keys.every((key) => classifier.classify(key).kind === 'text') &&
    isTyped(scorer.hints[start].kind);
  return areSettings ? [settings, table] : [];
}

/** The columns of each table, those with the most cells first; none if there is one table. */
export function findSideBySide(sample: TextRecord[], body: Body): ColumnRange[] {
  const { width, classifier, hints } = body.scorer;
  if (hints.every(({ neverBlank }) => neverBlank) || body.rows.length < MIN_LINES) return [];
  const top = sample.indexOf(body.rows[0]);
  const hasNames = top > 0 && filledCount(sample[top - 1].cells) > 1;
  const records = sample.slice(hasNames ? top - 1 : top).filter((record) => !isBlank(record));
  const parted = rangesBetweenGaps(records, width).map((range) => groupOf(range, records));
  const groups =
    parted.length > 1 && areTables(parted, classifier) ? parted : settingsBeside(records, body);
  const cellsOf = ({ lines }: Group): number => filledCount(lines.flat());
  return groups.sort((a, b) => cellsOf(b) - cellsOf(a)).map(({ range }) => range);
}
