// Finds the header. Each possible position and height, and no header at all, gets a cost: the sum of
// the costs of the lines above it, of its own rows and of the rows below. The lowest cost wins. The
// costs come from evidence.ts.
import { WRONG_TYPE_COST } from '../../records/column-hints.js';
import { MAX_HEADER_ROWS } from '../../records/header-rows.js';
import type { RecordReader, TextRecord } from '../../records/record-reader.js';
import type { Body } from '../body/find-body.js';
import type { NamesRow } from './as-names.js';
import { weigh, WORDS_ABOVE_VALUES } from './evidence.js';
import { FurtherRow } from './further-row.js';
import { Line, type Top } from './line.js';
import { columnSpans } from './place-words.js';

/** Scales the cost of skipping lines when a blank line separates them from the names. */
const SET_APART_FACTOR = 0.4;
/** Another header within this cost gets a warning. It is about the cost of one line of settings. */
const AMBIGUOUS_MARGIN = 0.25;
/** Names in a long block of comments stand near its end, so only its last lines are tried. */
const MAX_COMMENTS_TRIED = 12;
/** Bounds the search below settings that are as wide as the rows; each line is one more candidate. */
const MAX_SETTINGS = 60;
/** Statistical offices write up to a dozen such rows. */
const MAX_ATTRIBUTES = 20;

export interface Header {
  /** The index in the sample of its first record; without a header, that of the first row. */
  top: number;
  /** From the names down to the last row of units or the like. A comment is without its mark. */
  rows: TextRecord[];
  reason: string;
  doubtful?: boolean;
  /** The settings place it, and may say how many of its rows are names. */
  isStated?: boolean;
  nameRows?: number;
  /** From this row on, each row has a label and one attribute of every column, such as its source. */
  firstAttribute?: number;
}

interface Candidate extends Header {
  cost: number;
}

export function topOf(records: TextRecord[], body: Body, reader: RecordReader): Top {
  const spans = columnSpans(body.rows.slice(1), reader);
  return { records, body, columns: { reader, width: body.scorer.width, spans } };
}

/**
 * The header with all the lines between it and the rows, each of which gives one attribute of the
 * columns, as `Frequency,Monthly,Monthly` does. Lines of values alone may be rows such as `unknown,5`.
 */
function withAttributes(header: Candidate, lines: Line[]): Candidate[] {
  const start = header.top + header.rows.length;
  const below = lines.slice(start, start + MAX_ATTRIBUTES);
  const end = below.findIndex((line) => !line.isBlank && !line.lacksKey);
  const run = below.slice(0, Math.max(0, end));
  const last = run.findLast((line) => !line.isBlank);
  const isUnderNames =
    header.rows[0].count >= lines[0].scorer.width && !lines[header.top].names?.isRemark;
  if (!last || !isUnderNames || run.every((line) => line.isBlank || line.mayBeLabelledRow))
    return [];
  // Above two columns of numbers, such a run is a list of settings.
  if (last.scorer.width === 2 && last.scorer.hints[0].kind === 'number' && run.length > 1)
    return [];
  const costs = run.map((line) => weigh('attribute', { line, isLast: line === last }).cost);
  const rows = [...header.rows, ...run.map(({ record }) => record)];
  const cost = costs.reduce((sum, each) => sum + each, header.cost);
  return [{ ...header, rows, cost, firstAttribute: header.rows.length }];
}

/** The possible headers that start at this line: of one row, of two rows, and so on. */
function* headersFrom(first: Line, lines: Line[]): Generator<Candidate, void> {
  const { at: top, names } = first;
  if (!names || weigh('top', { line: first, row: names }).cost === Infinity) return;
  const rows: NamesRow[] = [names];
  const own = weigh('names', { line: first, row: names });
  const mayBeSetting = first.asSetting === 'possible' && first.scorer.width === 2;
  let { cost } = own;
  yield { top, rows: [names], cost, reason: own.sign, doubtful: own.doubtful || mayBeSetting };

  for (const line of lines.slice(top + 1, top + MAX_HEADER_ROWS)) {
    if (line.isBlank) {
      rows.push(line.record);
      continue;
    }
    const row = line.names;
    const isAlike = row && Boolean(row.isRemark) === Boolean(names.isRemark);
    if (!isAlike || Math.abs(row.count - names.count) > 1) return;
    const further = new FurtherRow(line, row, [...rows], first);
    const verdict = weigh('further', further);
    // Units or formats describe names, so a line that cannot be names has none.
    if (verdict.cost === Infinity || (further.describes && cost === Infinity)) return;
    // The best row sets the cost of a stacked header, whose top row may be sparse or hold years.
    if (!further.describes) cost = Math.min(cost, weigh('names', further).cost);
    cost += verdict.cost;
    rows.push(row);
    const doubtful = own.doubtful && verdict.doubtful !== false;
    yield { top, rows: [...rows], cost, reason: own.sign || WORDS_ABOVE_VALUES, doubtful };
  }
}

function noHeader({ at, scorer }: Line, above: Line | undefined): Candidate {
  const doubtful = !scorer.hasTypes || (above?.asSetting === 'likely' && !above.hasValues);
  return { top: at, rows: [], cost: 0, reason: 'it is like the lines below', doubtful };
}

function runningTotals(costs: number[]): number[] {
  let total = 0;
  return [0, ...costs.map((cost) => (total += cost))];
}

/** The last index at which a header may start: the second row, or the first below any settings. */
function lastTopOf({ records, body: { scorer, rows } }: Top): number {
  const isLabelled = ({ cells }: TextRecord): boolean =>
    scorer.cost(cells[0], 0) >= WRONG_TYPE_COST;
  const firstData = rows.slice(0, MAX_SETTINGS).findIndex((row) => !isLabelled(row));
  return records.indexOf(rows[Math.min(Math.max(1, firstData), rows.length - 1)]);
}

/** The index after the blank line that stands above `top` or above its title; 0 if there is none. */
function gapAbove(lines: Line[], top: number): number {
  if (lines.at(top + 1)?.isBlank) return 0;
  const hasTitle = top > 0 && lines[top - 1].filled === 1 && lines[top].filled > 1;
  const start = hasTitle ? top - 1 : top;
  return start > 0 && lines[start - 1].isBlank ? start : 0;
}

export function findHeader(top: Top): Header {
  const { scorer, earliest } = top.body;
  const lastTop = lastTopOf(top);
  const lines = top.records
    .slice(0, lastTop + MAX_HEADER_ROWS + 1)
    .map((_, at) => new Line(top, at));
  const above = runningTotals(lines.map((line) => weigh('above', line).cost));
  const asRows = runningTotals(lines.map((line) => weigh('row', line).cost));
  const isDeepInComments = (at: number): boolean =>
    at + MAX_COMMENTS_TRIED < lastTop &&
    lines
      .slice(at, at + MAX_COMMENTS_TRIED)
      .every((line) => line.isComment && line.filled < scorer.width);

  const candidates = lines.slice(0, lastTop + 1).flatMap((line, at) => {
    if (line.record.start < earliest || line.isBlank || isDeepInComments(at)) return [];
    const aboveNames = above[at] - above[gapAbove(lines, at)] * (1 - SET_APART_FACTOR);
    const headers = [...headersFrom(line, lines)].flatMap((header) => [
      header,
      ...withAttributes(header, lines),
    ]);
    return [noHeader(line, lines[at - 1]), ...headers].map((header) => {
      const below = asRows[lines.length] - asRows[at + header.rows.length];
      const cost = (header.rows.length > 0 ? aboveNames : above[at]) + header.cost + below;
      return { ...header, cost };
    });
  });
  const [best, ...others] = candidates.sort((a, b) => a.cost - b.cost);
  const runnerUp = others.find((other) => other.rows[0]?.start !== best.rows[0]?.start);
  const isClose = runnerUp !== undefined && runnerUp.cost - best.cost < AMBIGUOUS_MARGIN;
  return { ...best, doubtful: best.doubtful || isClose };
}
