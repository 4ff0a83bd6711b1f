// Finds the table's width and what its columns hold, before it is known where the table begins.
import {
  isTyped,
  scorerOf,
  type CellClassifier,
  type RowScorer,
} from '../../records/column-hints.js';
import { isFormatRow, MAX_HEADER_ROWS } from '../../records/header-rows.js';
import { couldBeNames, filledCount, hasValues, isKeyAndValue } from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';
import type { Sample } from '../sample/sample.js';
import { blocksOf, type Block } from './blocks.js';

/** The first table is taken unless a later one holds this many times its data. */
const MAX_WEIGHT_RATIO = 4;
/** Without a header, fewer lines above a larger table are more likely its settings. */
const MIN_ROWS_WITHOUT_HEADER = 5;

export interface Body {
  scorer: RowScorer;
  /** The rows that the columns were learned from. */
  rows: TextRecord[];
  /** The header cannot start before this offset, where a smaller table ends. */
  earliest: number;
}

/** The block in which the bulk of the text begins goes on beyond the sample. */
function withRestOfText(block: Block, { bulkStart, text }: Sample): Block {
  const { records, weight } = block;
  if (bulkStart === undefined || !records.some(({ start }) => start === bulkStart)) return block;
  const sampled = records[records.length - 1].next - records[0].start;
  // The bulk reaches at least to the middle.
  return { ...block, weight: weight * Math.max(1, (text.size / 2 - records[0].start) / sampled) };
}

/** However many settings there are, they give way to a table that runs to the end of the sample. */
function withoutSettingsAbove(blocks: Block[]): Block[] {
  const endOf = ({ records }: Block): number => records[records.length - 1].start;
  const last = blocks.reduce((latest, block) => (endOf(block) > endOf(latest) ? block : latest));
  if (last.mayBeSettings || !last.hasHeader) return blocks;
  return blocks.filter(({ mayBeSettings, hasHeader }) => !mayBeSettings || hasHeader);
}

/** A single line of another width among the rows of a table is a damaged row, however much it holds. */
function withoutDamagedRows(blocks: Block[]): Block[] {
  const surrounds = ({ hasHeader, records }: Block, line: TextRecord): boolean =>
    hasHeader && records[0].start < line.start && line.start < records[records.length - 1].start;
  return blocks.filter(
    ({ records }) => records.length > 1 || !blocks.some((block) => surrounds(block, records[0])),
  );
}

function mainBlock(all: Block[]): Block {
  const blocks = withoutSettingsAbove(withoutDamagedRows(all));
  const heaviest = blocks.reduce((most, block) => (block.weight > most.weight ? block : most));
  const isTable = ({ records, hasHeader, mayBeSettings }: Block): boolean =>
    mayBeSettings
      ? hasHeader && heaviest.mayBeSettings
      : hasHeader ||
        (records.length >= MIN_ROWS_WITHOUT_HEADER &&
          records[records.length - 1].start < heaviest.records[0].start);
  const isLarge = ({ weight }: Block): boolean => MAX_WEIGHT_RATIO * weight >= heaviest.weight;
  return (
    blocks.find((block) => block === heaviest || (isLarge(block) && isTable(block))) ?? heaviest
  );
}

/** Drops the settings that stand above rows of the same width. */
function withoutSettings(block: TextRecord[], classifier: CellClassifier): TextRecord[] {
  const isSetting = ({ cells }: TextRecord): boolean => isKeyAndValue(cells, classifier);
  const first = block.findIndex((row) => !isSetting(row) && hasValues(row.cells, classifier));
  const below = block.slice(first);
  return first > 0 && 2 * below.filter(isSetting).length < below.length ? below : block;
}

/** Drops a preamble that is padded to the table's width: lines far emptier than the names under them. */
function withoutPaddedLines(block: TextRecord[], classifier: CellClassifier): TextRecord[] {
  const filled = block.map(({ cells }) => filledCount(cells));
  let above = 0;
  for (const [at, { cells }] of block.entries()) {
    const isFuller = at > 0 && filled[at] >= (2 * above) / at && filled[at] > filled[0];
    const next = block.slice(at + 1, at + MAX_HEADER_ROWS);
    if (
      isFuller &&
      couldBeNames(cells, classifier) &&
      next.some((row) => hasValues(row.cells, classifier))
    )
      return block.slice(at);
    above += filled[at];
  }
  return block;
}

/** Drops the lines that have a label where all later rows begin with a value. */
function withoutLabelledLines(block: TextRecord[], classifier: CellClassifier): TextRecord[] {
  const kinds = block.map(({ cells }) => classifier.classify(cells[0]).kind);
  const first = kinds.lastIndexOf('text') + 1;
  const values = kinds.slice(first).filter(isTyped).length;
  const valuesAbove = kinds.slice(0, first).filter(isTyped).length;
  return values > 2 && valuesAbove === 0 ? block.slice(first) : block;
}

export function findBody(records: TextRecord[], sample: Sample, classifier: CellClassifier): Body {
  const blocks = blocksOf(records, classifier).map((block) => withRestOfText(block, sample));
  const block = mainBlock(blocks).records;
  const width = block[0].count;
  // A row that touches the block is the top of its header, as years above the names are.
  const passedOver = blocks
    .flatMap((other) => (other.records[0].count === width ? other.records : []))
    .findLast((row) => row.next < block[0].start && hasValues(row.cells, classifier));
  const trims = width > 1 ? [withoutPaddedLines, withoutSettings] : [];
  const candidates = trims.reduce((lines, trim) => trim(lines, classifier), block);
  const firstValued = candidates.findIndex(
    ({ cells }) => hasValues(cells, classifier) && !isFormatRow(cells),
  );
  const rows = candidates.slice(firstValued < 0 ? 0 : Math.min(firstValued, MAX_HEADER_ROWS));
  // The first row is left out, since it may be a header even if it holds numbers.
  const learned = withoutLabelledLines(rows.length > 1 ? rows.slice(1) : rows, classifier);
  return { scorer: scorerOf(learned, width, classifier), rows, earliest: passedOver?.next ?? 0 };
}
