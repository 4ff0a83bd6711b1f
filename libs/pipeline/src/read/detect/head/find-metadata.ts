// Collects the settings that are written above or below the table.
import type { MetadataEntry } from '../../../core/profile/table.js';
import type { CellClassifier } from '../../records/column-hints.js';
import { couldBeNames, filledCount, hasValues, isSettingKey } from '../../records/line-kinds.js';
import { isBlank, type RecordReader, type TextRecord } from '../../records/record-reader.js';
import { isSpaced, NONE } from '../../records/scanner.js';
import { pairsInCells, pairsInText, type Pair } from './setting-pairs.js';

/** These bound the work and the size of the profile, for each side of the table. */
const MAX_RECORDS = 2000;
const MAX_ENTRIES = 250;
const MAX_LINE_LENGTH = 1000;
/** A header and two rows. Fewer lines do not show that they are a table. */
const MIN_TABLE_LINES = 3;

const REMARK_MARK = /^\s*(?:[#%!*;@]+|\/\/+)\s*/;
/** The header of a list of settings, and the line that names the delimiter. */
const NO_SETTING = /^(?:(?:key|name|parameter|property|setting)\nvalue|sep\n.?)$/i;

function pairsOf(record: TextRecord, reader: RecordReader, classifier: CellClassifier): Pair[] {
  const { syntax } = reader;
  if (isBlank(record)) return [];
  const line = reader.text(record).slice(0, MAX_LINE_LENGTH);
  const isDelimited = !isSpaced(syntax) && syntax.delimiter !== NONE;
  const delimiter = String.fromCharCode(syntax.delimiter);
  const text = isDelimited && line.startsWith(delimiter) ? line : line.replace(REMARK_MARK, '');
  const written = (isDelimited ? reader.parse(text) : undefined) ?? [text];
  const cells = written.map((cell) => cell.trim());
  const filled = cells.filter(Boolean);
  if (filled.length === 0) return [];

  const inCells = filled.map((cell) => pairsInText(cell, classifier));
  if (inCells[0][0]?.[1]) {
    if (inCells.every((pairs) => pairs.length > 0)) return inCells.flat();
    // The delimiter is then part of the value, as in `Place: Bergen, Norway`.
    return pairsInText(written.filter((cell) => cell.trim()).join(delimiter), classifier);
  }
  // Settings may have another delimiter than the table.
  if (filled.length === 1)
    return pairsInCells(filled[0].split(/\s*\t\s*|\s{2,}|[,;](?=\S)/), classifier);
  const hasComma = (syntax.skipSpace ? /^[^,]*, \p{Ll}+ \p{L}/u : /^[^,]*, \p{L}/u).test(text);
  const isSentence =
    hasComma && !text.startsWith('"') && delimiter === ',' && !isSettingKey(filled[0]);
  return isSentence ? [] : pairsInCells(cells, classifier);
}

/** The records, among runs of equal width, that are another table: names, then rows with values. */
function otherTables(
  records: TextRecord[],
  minWidth: number,
  classifier: CellClassifier,
): Set<TextRecord> {
  const runs: TextRecord[][] = [];
  records.forEach((record, at) => {
    const previous = records[at - 1];
    const continues = at > 0 && previous.count === record.count && filledCount(previous.cells) > 1;
    if (continues && !isBlank(record)) runs[runs.length - 1].push(record);
    else runs.push([record]);
  });
  const isTable = (run: TextRecord[]): boolean =>
    run.length >= MIN_TABLE_LINES &&
    filledCount(run[0].cells) >= minWidth &&
    couldBeNames(run[0].cells, classifier) &&
    run.slice(1).every((row) => hasValues(row.cells, classifier)) &&
    !run.some(({ cells }) => isSettingKey(cells[0]) || REMARK_MARK.test(cells[0]));
  return new Set(runs.filter(isTable).flat());
}

/**
 * Lines above the table count from 1. Those below it count back from the end of the file, where -1
 * is the last, since the number of lines is not yet known.
 */
export function findMetadata(
  side: 'above' | 'below',
  records: TextRecord[],
  reader: RecordReader,
  classifier: CellClassifier,
): MetadataEntry[] {
  const searched = records.slice(0, MAX_RECORDS);
  // Two columns are mostly settings above a table, and mostly a summary below it.
  const tables = otherTables(searched, side === 'above' ? 3 : 2, classifier);
  const entries: MetadataEntry[] = [];
  let line = side === 'above' ? 1 : -records.reduce((sum, { lines }) => sum + lines, 0);
  for (const record of searched) {
    if (entries.length >= MAX_ENTRIES) break;
    for (const [key, value] of tables.has(record) ? [] : pairsOf(record, reader, classifier))
      if (value !== '' && !NO_SETTING.test(`${key}\n${value}`)) entries.push({ key, value, line });
    line += record.lines;
  }
  return entries.slice(0, MAX_ENTRIES);
}
