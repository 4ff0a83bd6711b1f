// Parts a sample into blocks: records of one width that belong together, as the rows of a table or
// a list of settings do. Each gets a weight that says how much data it holds.
import { sumBy } from '../../../stats/arrays/reductions.js';
import { isTyped, type CellClass, type CellClassifier } from '../../records/column-hints.js';
import { MAX_HEADER_ROWS } from '../../records/header-rows.js';
import { couldBeNames, filledCount, hasCountingNames } from '../../records/line-kinds.js';
import { hasValues, isKeyAndValue } from '../../records/line-kinds.js';
import { isBlank, type TextRecord } from '../../records/record-reader.js';
import { contentOf } from '../sample/content.js';

/** A value in a column of its kind weighs 1. Any other cell weighs this, as settings are full of them. */
const OTHER_CELL = 0.15;
/** The share of one kind that makes a column. Lists of settings mix numbers, dates and words. */
const MIN_UNIFORM_SHARE = 0.8;
/** With fewer values than this, a column is one of words in which some happen to be numbers. */
const MIN_MIXED_SHARE = 0.3;
/** Keys with one value each are far more often settings than a table. */
const SETTINGS_FACTOR = 0.4;
/** Enough rows and columns to weigh a block by. */
const WEIGHED_ROWS = 40;
const WEIGHED_COLUMNS = 32;

export interface Block {
  records: TextRecord[];
  weight: number;
  /** Names stand at its top, and at least two more lines follow. */
  hasHeader: boolean;
  /** Each record is a key and one value, or a key of its own and values of any kind. */
  mayBeSettings: boolean;
}

/** A line of names begins a new block if it is set apart from the last one of its width. */
function groupRecords(sample: TextRecord[], classifier: CellClassifier): TextRecord[][] {
  const content = new Set(contentOf(sample));
  const groups: TextRecord[][] = [];
  const open = new Map<number, TextRecord[]>();
  sample.forEach((record, at) => {
    if (!content.has(record)) return;
    const group = open.get(record.count) ?? [];
    const last = group.at(-1);
    const before = sample.slice(Math.max(0, at - 2), at);
    const isApart = before.some(isBlank) || before.every(({ count }) => count !== record.count);
    // A row without values looks like names, but it has gaps where the header above it has none.
    const isUnderHeader =
      last &&
      (last === sample[at - 1] || group.length === 1) &&
      filledCount(last.cells) > filledCount(record.cells);
    const begins = isApart && !isUnderHeader && couldBeNames(record.cells, classifier);
    const next = sample.slice(at + 1, at + MAX_HEADER_ROWS);
    if (last && !(begins && next.some(({ cells }) => hasValues(cells, classifier)))) {
      group.push(record);
    } else {
      groups.push([record]);
      open.set(record.count, groups[groups.length - 1]);
    }
  });
  return groups;
}

/** The share of the filled cells that are values of the column's commonest kind. */
function shareOfValues(kinds: CellClass[]): number {
  const filled = kinds.filter((kind) => kind !== 'blank' && kind !== 'marker');
  const values = filled.filter(isTyped).sort();
  const commonest = values[values.length >> 1];
  return values.filter((kind) => kind === commonest).length / Math.max(1, filled.length);
}

function weigh(
  rows: TextRecord[],
  classifier: CellClassifier,
): Pick<Block, 'weight' | 'mayBeSettings'> {
  const step = Math.ceil(rows.length / WEIGHED_ROWS);
  const weighed = rows.filter((_, at) => at % step === 0);
  const width = rows[0].count;
  const columns = Array.from({ length: Math.min(width, WEIGHED_COLUMNS) }, (_, column) => {
    const kinds = weighed.map(({ cells }) => classifier.classify(cells[column] ?? '').kind);
    return { share: shareOfValues(kinds), cells: kinds.filter((kind) => kind !== 'blank').length };
  });
  const most = Math.max(...columns.map(({ share }) => share));
  const keys = new Set(weighed.map(({ cells }) => cells[0]));
  const mixesValues = most > MIN_MIXED_SHARE && most < MIN_UNIFORM_SHARE && columns[0].share === 0;
  const mayBeSettings =
    rows.every(({ cells }) => isKeyAndValue(cells, classifier)) ||
    (mixesValues && keys.size === weighed.length);
  const weight = sumBy(
    columns,
    ({ share, cells }) => cells * (share >= MIN_UNIFORM_SHARE ? 1 : OTHER_CELL),
  );
  const scale = (rows.length / weighed.length) * (width / columns.length);
  return { weight: weight * scale * (mayBeSettings ? SETTINGS_FACTOR : 1), mayBeSettings };
}

export function blocksOf(sample: TextRecord[], classifier: CellClassifier): Block[] {
  const groups = groupRecords(sample, classifier);
  if (groups.length === 1)
    return [{ records: groups[0], weight: 1, hasHeader: false, mayBeSettings: false }];
  return groups.map((records) => {
    const { cells, next } = records[0];
    const isNames = couldBeNames(cells, classifier) || hasCountingNames(cells, classifier);
    const firstRow = records.findIndex((row, at) => at > 0 && hasValues(row.cells, classifier));
    const rows =
      isNames && firstRow > 0 && firstRow <= MAX_HEADER_ROWS ? records.slice(firstRow) : records;

    const isFollowed =
      records.length > 2 &&
      sample.find((record) => record.start >= next && !isBlank(record)) === records[1];

    return { records, hasHeader: isNames && isFollowed, ...weigh(rows, classifier) };
  });
}
