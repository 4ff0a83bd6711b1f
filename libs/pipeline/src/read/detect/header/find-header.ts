// Finds the header. Each possible position, and no header at all, gets a cost: the sum of the costs
// of the lines above it, of the header itself and of the rows below (see line-costs.ts). The lowest
// cost wins. The constants here are judgements on the same scale.
import { WRONG_TYPE_COST, type RowScorer } from '../../records/column-hints.js';
import { COMMENT_MARK, filledCount, isComment } from '../../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../../records/record-reader.js';
import { isSpaced } from '../../records/scanner.js';
import { COMPLETING_ROW_COST, costOfStacking, namesIndex } from '../further-header-rows.js';
import { hasOnlyUnits, MAX_HEADER_ROWS, roleOf } from '../../records/header-rows.js';
import { hasValues, type SampledColumns } from '../body/find-body.js';
import { costAsAbove, costAsNames, costAsRow } from '../line-costs.js';
import { placeUnderNames } from '../place-under-names.js';
import { settingEvidence, type SettingEvidence } from './setting-lines.js';

/** Scales the cost of skipping lines when a blank line separates them from the names. */
const SET_APART_FACTOR = 0.4;
/** Scales the gain of names in a comment. Below 1, since any remark is words above values. */
const COMMENTED_FACTOR = 0.6;
/** Above 1, so that short names in a comment beat the first row of a table that has only words. */
const COMMENTED_ABOVE_WORDS_FACTOR = 1.1;
/** A row of units or formats supports the names above it. */
const DESCRIBING_ROW_COST = -0.2;
/** Another header within this cost gets a warning. It is about the cost of one line of settings. */
const AMBIGUOUS_MARGIN = 0.25;
/** Names in a long block of comments stand near its end, so only its last lines are tried. */
const MAX_COMMENTS_TRIED = 12;
/**
 * Bounds the search below settings that are as wide as the rows; each line is one more candidate.
 */
const MAX_SETTINGS = 60;

export interface Header {
  /** The index in the sample of its first record; without a header, that of the first row. */
  top: number;
  /** From the names down to the last row of units or the like. A comment is without its mark. */
  rows: TextRecord[];
  reason: string;
  doubtful?: boolean;
}

interface HeaderCandidate extends Header {
  cost: number;
}

/** Between spaces, `Time (s)` is one name. */
function withUnitsJoined(record: TextRecord, reader: RecordReader, width: number): TextRecord {
  if (!isSpaced(reader.syntax) || record.count <= width) return record;
  const cells = record.cells
    .join('\n')
    .replace(/\n(?=[([])/g, ' ')
    .split('\n');
  return cells.length === width ? { ...record, cells, count: width } : record;
}

/** A record as names: a comment's cells without its mark, if they are as many as the columns. */
export function asNames(
  record: TextRecord,
  reader: RecordReader,
  width: number,
): TextRecord | undefined {
  const isRowInQuotes = record.count === 1 && width > 1 && record.cells[0].includes('"');
  const inner = isRowInQuotes ? reader.parse(record.cells[0]) : undefined;
  if (inner?.length === width) return { ...record, cells: inner, count: width };
  const isHashAName = record.count === width && /^#(?:$| of )/.test(record.cells[0].trim());
  if (!isComment(record.cells) || isHashAName) return withUnitsJoined(record, reader, width);
  const parsed = reader.parse(reader.text(record).replace(COMMENT_MARK, '').replace(/^ +/, ''));
  if (!parsed) return undefined;
  const names = withUnitsJoined({ ...record, cells: parsed, count: parsed.length }, reader, width);
  const { cells, count } = names;
  const fits = count === width || (count === width + 1 && cells[width] === '');
  return fits && (width > 1 || !/\s/.test(cells[0])) ? names : undefined;
}

/** Consecutive lines that begin with `@` or `!` are directives to a program, not names. */
function isDirective(sample: TextRecord[], at: number): boolean {
  const [mark] = /^[@!]/.exec(sample[at].cells[0]) ?? [];
  return (
    mark !== undefined && [at - 1, at + 1].some((next) => sample[next]?.cells[0].startsWith(mark))
  );
}

/** A lone word names one column, as R writes it, unless it opens or closes a list of settings. */
function labelsSettings(sample: TextRecord[], at: number, scorer: RowScorer): boolean {
  const isSetting = (record: TextRecord): boolean =>
    filledCount(record.cells) > 1 && !isComment(record.cells) && !scorer.fits(record.cells);
  return sample.slice(0, at + 2).some(isSetting);
}

/** The possible headers that start at `top`: of one row, of two rows, and so on. */
function* headersFrom(
  top: number,
  sample: TextRecord[],
  columns: SampledColumns,
  reader: RecordReader,
  asSetting: SettingEvidence,
): Generator<HeaderCandidate, void> {
  const { scorer } = columns;
  const names = asNames(sample[top], reader, scorer.width);
  if (!names || isDirective(sample, top) || asSetting === 'likely' || asSetting === 'certain')
    return;
  if (names.count === 1 && scorer.width > 1 && labelsSettings(sample, top, scorer)) return;
  // Where spaces delimit, a line with more words than columns is a title.
  if (isSpaced(reader.syntax) && filledCount(names.cells) > scorer.width && scorer.hasTypes) return;
  const commented = isComment(sample[top].cells) && names !== sample[top];
  const { cost: own, ...found } = costAsNames(names, columns);
  const terse =
    reader.syntax.gap === 0 && names.cells.every((cell) => cell.trim().split(' ').length <= 2);
  let cost =
    commented && own < 0
      ? own * (!scorer.hasTypes && terse ? COMMENTED_ABOVE_WORDS_FACTOR : COMMENTED_FACTOR)
      : own;
  const rows = [names];
  const mayBeSetting = asSetting === 'possible';
  const doubtful = found.doubtful || (mayBeSetting && scorer.width === 2);
  yield { ...found, top, rows: [...rows], cost, doubtful };

  for (const record of sample.slice(top + 1, top + MAX_HEADER_ROWS)) {
    const words =
      isComment(record.cells) === commented ? asNames(record, reader, scorer.width) : undefined;
    const placed = words && placeUnderNames(words, names, reader);
    const row = placed && hasOnlyUnits(placed.cells) ? placed : words;
    if (isBlank(record)) rows.push(record);
    else if (!row || Math.abs(row.count - names.count) > 1) return;
    else {
      const role = roleOf(row.cells, names.cells);
      const { matches, mismatches } = scorer.tally(row.cells);
      const describes =
        role === 'rule' ||
        role === 'format row' ||
        (role !== 'names' && mismatches > matches) ||
        namesIndex(rows, row, columns);
      if (commented && !describes) return;
      // Units or formats describe names, so a line that cannot be names has none.
      if (describes && cost === Infinity) return;
      const rowCost = describes ? DESCRIBING_ROW_COST : costOfStacking(rows, row, columns);
      if (rowCost === undefined) return;
      // Under what may be the last of the settings, words are a header of their own.
      const hasWords = role === 'names' || (role === 'units row' && !hasOnlyUnits(row.cells));
      if (mayBeSetting && hasWords && rows.length === 1) return;
      // The best row sets the cost of a stacked header, whose top row may be sparse or hold years.
      if (!describes) cost = Math.min(cost, costAsNames(row, columns).cost);
      cost += rowCost;
      rows.push(row);
      yield {
        doubtful: found.doubtful && rowCost !== COMPLETING_ROW_COST,
        reason: found.reason || 'its cells are words, where the rows have values',
        top,
        rows: [...rows],
        cost,
      };
    }
  }
}

function runningTotals(costs: number[]): number[] {
  let total = 0;
  return [0, ...costs.map((cost) => (total += cost))];
}

/** The last index at which a header may start: the second row, or the first below any settings. */
function lastTopOf(sample: TextRecord[], { scorer, rows }: SampledColumns): number {
  const isLabelled = ({ cells }: TextRecord): boolean =>
    scorer.cost(cells[0], 0) >= WRONG_TYPE_COST;
  const firstData = rows.slice(0, MAX_SETTINGS).findIndex((row) => !isLabelled(row));
  return sample.indexOf(rows[Math.min(Math.max(1, firstData), rows.length - 1)]);
}

/** The index after the blank line that stands above `top` or above its title; 0 if there is none. */
function gapAbove(lines: TextRecord[], top: number): number {
  const hasTitle =
    top > 0 && filledCount(lines[top - 1].cells) === 1 && filledCount(lines[top].cells) > 1;
  const start = hasTitle ? top - 1 : top;
  return start > 0 && isBlank(lines[start - 1]) ? start : 0;
}

export function findHeader(
  sample: TextRecord[],
  columns: SampledColumns,
  reader: RecordReader,
): Header {
  const { scorer, earliest } = columns;
  const lastTop = lastTopOf(sample, columns);
  const lines = sample.slice(0, lastTop + MAX_HEADER_ROWS + 1);
  const asSettings = lines.map((_, at) => settingEvidence(lines, at, scorer));
  const above = runningTotals(
    lines.map((record, at) => costAsAbove(record, scorer, asSettings[at] !== 'none')),
  );
  const asRows = runningTotals(lines.map((record) => costAsRow(record, scorer)));
  const candidates: HeaderCandidate[] = [];
  for (let top = lines.findIndex(({ start }) => start >= earliest); top <= lastTop; top++) {
    const amongComments = lines
      .slice(top, top + MAX_COMMENTS_TRIED)
      .every(({ cells }) => isComment(cells) && filledCount(cells) < scorer.width);
    if (isBlank(lines[top]) || (amongComments && top + MAX_COMMENTS_TRIED < lastTop)) continue;
    const none = {
      top,
      rows: [],
      cost: 0,
      reason: 'it is like the lines below',
      doubtful:
        !scorer.hasTypes ||
        (asSettings[top - 1] === 'likely' && !hasValues(lines[top - 1], scorer.classifier)),
    };
    const gap = isBlank(lines[top + 1] ?? lines[top]) ? 0 : gapAbove(lines, top);
    const aboveNames = above[top] - above[gap] * (1 - SET_APART_FACTOR);
    for (const header of [none, ...headersFrom(top, lines, columns, reader, asSettings[top])]) {
      const below = asRows[lines.length] - asRows[top + header.rows.length];
      const cost = (header === none ? above[top] : aboveNames) + header.cost + below;
      candidates.push({ ...header, cost });
    }
  }
  const [best, ...others] = candidates.sort((a, b) => a.cost - b.cost);
  const runnerUp = others.find((other) => other.rows[0]?.start !== best.rows[0]?.start);
  return {
    ...best,
    doubtful:
      best.doubtful || (runnerUp !== undefined && runnerUp.cost - best.cost < AMBIGUOUS_MARGIN),
  };
}
