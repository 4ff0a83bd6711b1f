// Finds the table's width and what its columns hold, before it is known where the table begins.
import { RowScorer, columnHintOf, isTyped, type CellClassifier } from '../../records/column-hints.js';
import { couldBeNames, filledCount } from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';
import { isFormatRow, MAX_HEADER_ROWS } from '../../records/header-rows.js';
import { commonWidth, contentOf } from '../syntax/score-syntax.js';

/**
 * The first table is taken unless a later one is this many times its size. Higher favours the
 * first.
 */
const MAX_SIZE_RATIO = 5;
/** The same for two columns that may be `key,value` settings, which give way sooner. */
const MAX_SETTINGS_SIZE_RATIO = 2;

export interface SampledColumns {
  scorer: RowScorer;
  /** The rows that the columns were learned from. */
  rows: TextRecord[];
  /** The header cannot start before this offset, where a smaller table ends. */
  earliest: number;
}

export function hasValues({ cells }: TextRecord, classifier: CellClassifier): boolean {
  return cells.some((cell) => isTyped(classifier.classify(cell).kind));
}

/** A word and at most one more cell, as in a title or in `Interval,10,,`. */
export function isKeyAndValue({ cells }: TextRecord, classifier: CellClassifier): boolean {
  return filledCount(cells.slice(2)) === 0 && classifier.classify(cells[0]).kind === 'text';
}

export function scorerOf(rows: TextRecord[], width: number, classifier: CellClassifier): RowScorer {
  const columns = Array.from({ length: width }, (_, column) =>
    rows.map(({ cells }) => cells[column] ?? ''),
  );
  return new RowScorer(
    columns.map((cells) => columnHintOf(cells, classifier)),
    classifier,
  );
}

/** The width of the first header with two rows of values under it, or else the commonest width. */
function chooseWidth(content: TextRecord[], classifier: CellClassifier): number {
  const common = commonWidth(content);
  if (content.every(({ count }) => count === common)) return common;
  const cellsOf = (width: number): number =>
    width * content.filter(({ count }) => count === width).length;
  const tables = content.flatMap(({ cells, count }, at) => {
    const rows = content
      .slice(at + 1, at + 3)
      .filter((row) => row.count === count && hasValues(row, classifier));
    if (rows.length < 2 || !couldBeNames(cells, classifier)) return [];
    return [{ width: count, mayBeSettings: count === 2 && isKeyAndValue(rows[0], classifier) }];
  });
  const hasWider = common > 2 || tables.some(({ width }) => width > 2);
  const belowSettings = (width: number): boolean => common === 2 && content.at(-1)?.count === width;
  const table = tables
    .filter(({ mayBeSettings }) => !(mayBeSettings && hasWider))
    .find(
      ({ width }) => MAX_SIZE_RATIO * cellsOf(width) >= cellsOf(common) || belowSettings(width),
    );
  return table?.width ?? common;
}

/** Of several tables of one width, separated by blank lines, the first that is large enough. */
function firstBlock(
  sample: TextRecord[],
  rows: Set<TextRecord>,
  classifier: CellClassifier,
): TextRecord[] {
  const blocks: TextRecord[][] = [[]];
  sample.forEach((record, at) => {
    if (!rows.has(record)) return;
    const apart = sample.slice(Math.max(0, at - 2), at).some(isBlank);
    const block = blocks[blocks.length - 1];
    // A row without values looks like names, but it has gaps where the header above it has none.
    const opening = block.slice(-1).find((row) => row === sample[at - 1] || block.length === 1);
    const isUnderHeader = opening && filledCount(opening.cells) > filledCount(record.cells);
    if (apart && !isUnderHeader && couldBeNames(record.cells, classifier)) blocks.push([record]);
    else block.push(record);
  });
  const sizes = blocks.map((block) => block.filter((row) => hasValues(row, classifier)).length);
  const largest = Math.max(...sizes);
  const isLarge = (block: TextRecord[], at: number): boolean =>
    sizes[at] *
      (block.every((row) => isKeyAndValue(row, classifier))
        ? MAX_SETTINGS_SIZE_RATIO
        : MAX_SIZE_RATIO) >
    largest;
  return blocks.find(isLarge) ?? [...rows];
}

/** Drops the settings that stand above rows of the same width. */
function withoutSettings(block: TextRecord[], classifier: CellClassifier): TextRecord[] {
  const isSetting = (row: TextRecord): boolean => isKeyAndValue(row, classifier);
  const first = block.findIndex((row) => !isSetting(row) && hasValues(row, classifier));
  const below = block.slice(first);
  return first > 0 && 2 * below.filter(isSetting).length < below.length ? below : block;
}

export function learnColumns(sample: TextRecord[], classifier: CellClassifier): SampledColumns {
  const content = contentOf(sample);
  const width = chooseWidth(content, classifier);
  const wide = content.filter(({ count }) => count === width);
  const block = firstBlock(sample, new Set(wide), classifier);
  // A row that touches the block is the top of its header, as years above the names are.
  const passedOver = wide.findLast(
    (row) => row.next < block[0].start && hasValues(row, classifier),
  );
  const candidates = width > 1 ? withoutSettings(block, classifier) : block;
  const firstValued = candidates.findIndex(
    (row) => hasValues(row, classifier) && !isFormatRow(row.cells),
  );
  const rows = candidates.slice(firstValued < 0 ? 0 : Math.min(firstValued, MAX_HEADER_ROWS));
  // The first row is left out, since it may be a header even if it holds numbers.
  const scorer = scorerOf(rows.length > 1 ? rows.slice(1) : rows, width, classifier);
  return { scorer, rows, earliest: passedOver?.next ?? 0 };
}
