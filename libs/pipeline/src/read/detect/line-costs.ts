// The cost of taking a record as a row, as a line above the table, or as the column names. A higher
// cost means less likely, and a negative one supports the role. The figures are judgements whose
// order matters most: each kind of line must cost least in its true role.
import { isTyped, WRONG_TYPE_COST, type RowScorer } from '../records/column-hints.js';
import { filledCount, isComment, isRule, usedWidth } from '../records/line-kinds.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';
import { isFormatRow } from '../records/header-rows.js';
import { hasValues, isKeyAndValue, type SampledColumns } from './body/find-body.js';
import { numbersAsNames } from './header/numbers-as-names.js';

/**
 * A regular row costs 0. A damaged row costs less here than above the table, so it is kept.
 */
const AS_ROW = { comment: 0.01, sparse: 0.3, someInvalid: 0.3, damaged: 0.5, wordsOnly: 1 };
/**
 * Titles and settings are cheap to skip. Skipping a regular row costs most, since it loses data.
 */
const AS_ABOVE = {
  title: 0.1,
  setting: 0.25,
  labelled: 0.35,
  damagedRow: 0.6,
  wordsOnly: 1.1,
  row: 1.5,
};
/** Words above values are the strongest sign of a header, and outweigh a width that is one off. */
const AS_NAMES = {
  aboveValues: -3,
  numbers: -1.5,
  aboveWords: -1,
  likeTheRows: 0.2,
  oneOff: 0.5,
  farOff: 1.5,
};

interface NamesCost {
  cost: number;
  reason: string;
  doubtful?: boolean;
}

function isRemark(record: TextRecord, scorer: RowScorer): boolean {
  return (
    isBlank(record) ||
    (isComment(record.cells) && !(scorer.fits(record.cells) && /^#[^\s#]/.test(record.cells[0])))
  );
}

/** A record of the wrong width that still begins as a row does, or is mostly values. */
function isDamagedRow(record: TextRecord, scorer: RowScorer): boolean {
  const values = record.cells.filter((cell) =>
    isTyped(scorer.classifier.classify(cell).kind),
  ).length;
  if (isKeyAndValue(record, scorer.classifier) || 2 * record.count < scorer.width) return false;
  return (
    values > 0 &&
    scorer.cost(record.cells[0], 0) < WRONG_TYPE_COST &&
    (isTyped(scorer.hints[0].kind) || 3 * values >= record.count)
  );
}

export function costAsRow(record: TextRecord, scorer: RowScorer): number {
  if (isRemark(record, scorer)) return isBlank(record) ? 0 : AS_ROW.comment;
  if (record.count !== scorer.width)
    return isDamagedRow(record, scorer) ? AS_ROW.damaged : AS_ROW.wordsOnly;
  const { matches, mismatches } = scorer.tally(record.cells);
  if (isRule(record.cells) || isFormatRow(record.cells)) return AS_ROW.someInvalid;
  if (mismatches > 0) return matches > 0 ? AS_ROW.someInvalid : AS_ROW.wordsOnly;
  const hasGaps = record.cells.some(
    (cell, column) => cell.trim() === '' && scorer.hints[column].neverBlank,
  );
  return hasGaps && isKeyAndValue(record, scorer.classifier) ? AS_ROW.sparse : 0;
}

/** `amongSettings` says that the lines around it, or its wording, suggest a setting. */
export function costAsAbove(record: TextRecord, scorer: RowScorer, amongSettings: boolean): number {
  const { width } = scorer;
  if (isRemark(record, scorer) || isRule(record.cells)) return 0;
  if (record.count !== width)
    return isDamagedRow(record, scorer) ? AS_ABOVE.damagedRow : AS_ABOVE.title;
  if (isKeyAndValue(record, scorer.classifier)) {
    const unlikeRows = isTyped(scorer.hints[0].kind) || /[:=]\s*$/.test(record.cells[0]);
    if (filledCount(record.cells) < width) return AS_ABOVE.title;
    if (unlikeRows) return AS_ABOVE.setting;
  }
  if (!hasValues(record, scorer.classifier)) {
    if (width > 2 && filledCount(record.cells) === 1) return AS_ABOVE.title;
    return amongSettings ? AS_ABOVE.labelled : AS_ABOVE.wordsOnly;
  }
  // An instrument's setting for each channel, as in `Scale,1,2`.
  if (isTyped(scorer.hints[0].kind) && scorer.classifier.classify(record.cells[0]).kind === 'text')
    return AS_ABOVE.labelled;
  return scorer.fits(record.cells) ? AS_ABOVE.row : AS_ABOVE.wordsOnly;
}

/** For a table of words: whether half of the cells recur below or share their column's pattern. */
function isLikeRows(top: TextRecord, { scorer, rows }: SampledColumns): boolean {
  const below = rows.filter(
    (row) => row.start > top.start && row.cells.join() !== top.cells.join(),
  );
  if (below.length === 0) return rows.filter((row) => row.start > top.start).length > 1;
  const shapeOf = (cell: string): string =>
    cell
      .trim()
      .replace(/\d+/g, '9')
      .replace(/\p{L}+/gu, 'a');
  const alike = top.cells.filter((cell, column) => {
    if (cell.trim() === '') return false;
    const patterned =
      /[\d@/]/.test(cell) && below.every(({ cells }) => shapeOf(cells[column]) === shapeOf(cell));
    return patterned || (scorer.width > 1 && below.some(({ cells }) => cells[column] === cell));
  });
  return 2 * alike.length >= filledCount(top.cells);
}

/** The extra cost of having more or fewer names than columns. */
function costOfWidth({ cells, count }: TextRecord, scorer: RowScorer): number {
  const { width } = scorer;
  const named = usedWidth(cells);
  const used = scorer.hints.findLastIndex(({ kind }) => kind !== 'blank') + 1;
  if (count === 1 && width > 1)
    return width === 2 && !/\s/.test(cells[0].trim()) ? AS_NAMES.oneOff : Infinity;
  if (count >= used && named <= width) return 0;
  if (count >= used - 1 && named <= width + 1) return AS_NAMES.oneOff;
  return count > 2 && 2 * count > width && named <= 2 * width ? AS_NAMES.farOff : Infinity;
}

function costOfContent(record: TextRecord, columns: SampledColumns): NamesCost {
  const { scorer } = columns;
  const { cells, count } = record;
  const never = { cost: Infinity, reason: '' };
  if (!scorer.hasTypes) {
    if (isLikeRows(record, columns))
      return { cost: AS_NAMES.likeTheRows, reason: 'it is the first full line' };
    return {
      cost: (AS_NAMES.aboveWords * filledCount(cells)) / count,
      reason: 'it is the first full line',
    };
  }
  const reason = 'its cells are words, where the rows have values';
  if (count !== scorer.width) {
    const words = cells.filter((cell) => scorer.classifier.classify(cell).kind === 'text').length;
    return 2 * words > filledCount(cells)
      ? { cost: (AS_NAMES.aboveValues * words) / count, reason }
      : never;
  }
  const { matches, mismatches } = scorer.tally(cells);
  const typed = scorer.hints.filter(({ kind }) => isTyped(kind)).length;
  if (mismatches > matches) return { cost: (AS_NAMES.aboveValues * mismatches) / typed, reason };
  const asNames = numbersAsNames(record, columns);
  if (!asNames) return never;
  return {
    cost: AS_NAMES.numbers,
    reason: 'its numbers follow a pattern that the rows do not',
    doubtful: asNames === 'doubtful',
  };
}

export function costAsNames(record: TextRecord, columns: SampledColumns): NamesCost {
  const { scorer } = columns;
  const isTitle = scorer.width > 1 && record.count > 1 && filledCount(record.cells.slice(1)) === 0;
  const hasOneColumn = scorer.hints.slice(1).every(({ kind }) => kind === 'blank');
  const ofWidth =
    isBlank(record) || isRule(record.cells) || (isTitle && !hasOneColumn)
      ? Infinity
      : costOfWidth(record, scorer);
  if (ofWidth === Infinity) return { cost: Infinity, reason: '' };
  const content = costOfContent(record, columns);
  const names = record.cells.map((cell) => cell.trim()).filter(Boolean);
  // Names seldom repeat, whereas units and settings often do.
  const distinct = content.cost < 0 ? new Set(names).size / names.length : 1;
  return { ...content, cost: content.cost * distinct ** 2 + ofWidth };
}
