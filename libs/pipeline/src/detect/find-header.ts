// Finds the records that make up the header, going up from the first row.
import { isTyped, type Fit } from '../records/habits.js';
import { COMMENT_MARK, filledCount, isComment, isNote, isRule } from '../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../records/record-reader.js';
import { isSetting } from './find-body.js';
import { roleOf } from './header-rows.js';
import { contentOf } from './weigh-syntax.js';

const MOST_HEADER_ROWS = 6;
const MOST_DAMAGED_ROWS = 20;

export interface Header {
  /** The records from the top of the header to its last row, with their cells as names. */
  rows: TextRecord[];
  /** The index in the sample of the first record after them. */
  end: number;
  reason: string;
  doubtful?: boolean;
}

/** A comment's cells without its mark, if they are as many as the columns. */
function uncommented(
  record: TextRecord,
  reader: RecordReader,
  width: number,
): TextRecord | undefined {
  if (record.count === width && /^#(?:$| of )/.test(record.cells[0].trim())) return record;
  const cells = reader.parse(reader.text(record).replace(COMMENT_MARK, '').replace(/^ +/, ''));
  const fits =
    cells && (cells.length === width || (cells.length === width + 1 && cells[width] === ''));
  return fits && (width > 1 || !/\s/.test(cells[0]))
    ? { ...record, cells, count: cells.length }
    : undefined;
}

/** Whether a record above the first row is rather a damaged row, or one without values, than names. */
function mayBeRow(record: TextRecord, fit: Fit): boolean {
  const values = record.cells.filter((cell) => isTyped(fit.glancer.at(cell).look)).length;
  const { matches, misfits } = fit.tally(record.cells);
  if (record.count === fit.width) return misfits === 0 && matches === 0 && !isRule(record.cells);
  return (
    values > 0 &&
    (isTyped(fit.habits[0].look)
      ? fit.cost(record.cells[0], 0) < 1e6
      : matches > 0 || 2 * values >= record.count)
  );
}

function spansTable({ cells, count }: TextRecord, fit: Fit): boolean {
  const used = cells.findLastIndex((cell) => cell.trim() !== '') + 1;
  const needed = fit.habits.findLastIndex(({ look }) => look !== 'blank') + 1;
  const enough = count >= Math.min(needed, fit.width - 1) && (count > 1 || fit.width === 1);
  return (enough || (count > 2 && 2 * count > fit.width)) && used <= 2 * fit.width;
}

/** Whether a record right above some names belongs to them, rather than being a title or a setting. */
function stacksOn(
  upper: TextRecord,
  lower: TextRecord,
  above: TextRecord | undefined,
  fit: Fit,
): boolean {
  const { width, glancer } = fit;
  if (Math.abs(upper.count - lower.count) > 1 || (upper.count === 1) !== (width === 1))
    return false;
  const titleLike = filledCount(upper.cells.slice(1)) === 0;
  if (roleOf(lower.cells, upper.cells) !== 'names')
    return width === 1
      ? !isNote(upper.cells[0])
      : !titleLike || lower.cells[1]?.trim() === '' || isRule(lower.cells);
  if (titleLike || isSetting(upper, width, glancer) || /[:=]$/.test(upper.cells[0].trim()))
    return false;
  if (upper.count < lower.count && upper.count <= 2) return false;
  if (width === 2)
    return upper.cells[0].trim() === '' || (upper.cells.join() === lower.cells.join() && !above);
  // Years may stand above names; other values mark a line of settings.
  return (
    upper.cells.every((cell) => !isTyped(glancer.at(cell).look) || /^\s*\d{4}\s*$/.test(cell)) &&
    upper.cells[0] !== 'TOA5'
  );
}

function headerAbove(sample: TextRecord[], first: number, fit: Fit, reader: RecordReader): Header {
  const asNames = (record: TextRecord): TextRecord | undefined =>
    isComment(record.cells) ? uncommented(record, reader, fit.width) : record;
  const isNames = (record: TextRecord | undefined): record is TextRecord =>
    record !== undefined && spansTable(record, fit) && !mayBeRow(record, fit);
  const passed = sample
    .slice(0, first)
    .map((record, at) => ({ record, at }))
    .reverse();
  const plain = passed
    .filter(({ record }) => !isBlank(record) && !isComment(record.cells))
    .slice(0, MOST_DAMAGED_ROWS);
  const nearest = plain.find(({ record }) => !mayBeRow(record, fit));
  const comment = passed.find(
    ({ record }) =>
      isComment(record.cells) && filledCount([record.cells.join('').replace(COMMENT_MARK, '')]) > 0,
  );
  const commented = comment && asNames(comment.record);
  const commentWins =
    isNames(commented) &&
    fit.tally(commented.cells).matches === 0 &&
    !(
      isNames(nearest?.record) &&
      (nearest.at > (comment?.at ?? 0) || nearest.record.count === fit.width)
    );
  const lowest = commentWins ? comment : isNames(nearest?.record) ? nearest : undefined;
  if (!lowest) return headerless(sample, first, fit);

  const rows = [asNames(lowest.record) ?? lowest.record];
  for (let at = lowest.at - 1; at >= 0 && rows.length < MOST_HEADER_ROWS; at--) {
    const upper =
      isComment(sample[at].cells) === isComment(lowest.record.cells)
        ? asNames(sample[at])
        : undefined;
    if (!upper || isBlank(upper) || !stacksOn(upper, rows[0], sample[at - 1], fit)) break;
    if (commentWins && roleOf(rows[0].cells, upper.cells) === 'names') break;
    rows.unshift(upper);
  }
  while (rows.length > 0 && isRule(rows[0].cells)) rows.shift();
  if (rows.length === 0) return headerless(sample, first, fit);
  const byNumbers = fit.tally(lowest.record.cells).matches > 0;
  const reason = byNumbers
    ? 'its numbers run in an order that the rows do not share'
    : 'its cells are words, where the rows have values';
  return {
    rows,
    end: lowest.at + 1,
    reason,
    doubtful: byNumbers && fit.tally(lowest.record.cells).misfits === 0,
  };
}

/** The data begin with the first row, or with damaged ones right above it. */
function headerless(sample: TextRecord[], first: number, fit: Fit): Header {
  let end = first;
  const isTitle = ({ cells }: TextRecord): boolean => filledCount(cells) <= 1 || isComment(cells);
  while (end > 0 && !isTitle(sample[end - 1]) && mayBeRow(sample[end - 1], fit)) end--;
  return { rows: [], end, reason: 'the first line has values like the rest' };
}

/** Among words alone, the first full line is the header, unless it is like the lines below. */
function headerOfText(sample: TextRecord[], fit: Fit, reader: RecordReader): Header {
  const { width } = fit;
  const content = contentOf(sample);
  const spans = content.filter(({ count }) => count === width);
  const widest = Math.max(...spans.map(({ cells }) => filledCount(cells)));
  const top =
    spans.find(({ cells }) => filledCount(cells) >= Math.min(widest, width > 3 ? 3 : 2)) ??
    spans[0];
  const at = sample.indexOf(top);
  const above = sample[at - 1] as TextRecord | undefined;
  const oneShort =
    above && width > 2 && above.count === width - 1 && !isComment(above.cells) && at === 1;
  const commented =
    above && width > 1 && reader.syntax.gap === 0 && /^#\S/.test(above.cells[0])
      ? uncommented(above, reader, width)
      : undefined;
  if (oneShort || commented)
    return {
      rows: [commented ?? sample[at - 1]],
      end: at,
      reason: 'it is the first line with names',
    };
  const names = isComment(top.cells) ? (uncommented(top, reader, width) ?? top) : top;

  const rows = spans
    .slice(spans.indexOf(top) + 1)
    .filter(({ cells }) => cells.join() !== top.cells.join());
  const shapeOf = (cell: string): string =>
    cell
      .trim()
      .replace(/\d+/g, '9')
      .replace(/\p{L}+/gu, 'a');
  const likeRows = top.cells.filter((cell, column) => {
    if (cell.trim() === '') return false;
    const patterned =
      /[\d@/]/.test(cell) &&
      rows.length > 0 &&
      rows.every(({ cells }) => shapeOf(cells[column]) === shapeOf(cell));
    return (
      patterned ||
      isTyped(fit.glancer.at(cell).look) ||
      (width > 1 && rows.some(({ cells }) => cells[column] === cell))
    );
  });
  if (
    2 * likeRows.length >= filledCount(top.cells) &&
    (rows.length > 0 || likeRows.length === width)
  ) {
    return { rows: [], end: at, reason: 'the first line is like the lines below', doubtful: true };
  }
  const ruled =
    width > 1 &&
    sample[at + 1] !== undefined &&
    isRule(sample[at + 1].cells) &&
    !isBlank(sample[at + 1]);
  return {
    rows: ruled ? [names, sample[at + 1]] : [names],
    end: at + (ruled ? 2 : 1),
    reason: 'it is the first full line',
  };
}

export function findHeader(
  sample: TextRecord[],
  first: number,
  fit: Fit,
  reader: RecordReader,
): Header {
  return first < 0 ? headerOfText(sample, fit, reader) : headerAbove(sample, first, fit, reader);
}
