// Whether several files hold rows of the same times or keys, which the combined table then has twice.
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { findKey, type TableKey } from '../../analysis/keys/find-key.js';
import { groupedBy } from '../../core/lists/grouped-by.js';
import type { Overlap } from '../../core/profile/combined.js';
import type { Warning } from '../../core/profile/table.js';
import { counted, listed } from '../../core/text/numbers.js';
import { linesOf, readLineChunks } from '../../store/stored-columns.js';
import { readColumns } from '../tables/read-columns.js';
import type { StepRunner } from '../tasks/runner.js';
import { fileList, type Member, type Piece } from './member.js';
import type { MergedColumn } from './merge-columns.js';
import { intersect, repeatedDigests, rowDigests } from './row-digests.js';

/** The key is sought in the smallest file that has this many rows, enough to show its axis and series. */
const MIN_ROWS_FOR_KEY = 100;
/** Without a key, whole rows are compared. Short ones repeat by chance, so most of a file must. */
const MIN_WHOLE_ROW_SHARE = 0.9;
/** In fewer rows, whole rows may all repeat by chance, and any text may pass for an identifier. */
const MIN_ROWS = 10;
/** Small, since a column that varies mostly does so at once. */
const CHUNK_BYTES = 1 << 12;

interface Reading {
  scratch: string;
  threads: StepRunner;
}

/** Reads the file again, since members are not analysed. */
async function keyOf({ input, settings }: Member, reading: Reading): Promise<TableKey> {
  const scratch = join(reading.scratch, 'key');
  try {
    const [main] = await readColumns({ input, settings, scratch }, reading.threads, 'model');
    return findKey(main.folder, main.table);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

function firstLineOf({ member, column }: Piece): string {
  const [chunk] = readLineChunks(member.folder, column, CHUNK_BYTES);
  return linesOf(chunk)[0];
}

function isConstant(piece?: Piece): boolean {
  if (!piece) return true;
  const first = firstLineOf(piece);
  for (const chunk of readLineChunks(piece.member.folder, piece.column, CHUNK_BYTES)) {
    if (linesOf(chunk).some((line) => line !== first)) return false;
  }
  return true;
}

/** A column such as the station's name, which has one value in a file and so is not in that file's key. */
function namesTheFile({ type, pieces }: MergedColumn, sample: Member): boolean {
  if (type === 'datetime' || type === 'time' || pieces.size < 2) return false;
  return type === 'text'
    ? pieces.has(sample) && isConstant(pieces.get(sample))
    : [...pieces.values()].every(isConstant);
}

/** Whether each file numbers its rows from the start. */
function startsAgain({ type, pieces }: MergedColumn): boolean {
  const firsts = type === 'integer' ? [...pieces.values()].map(firstLineOf) : [];
  return firsts.filter((first) => Number(first) <= 1).length > 1;
}

/**
 * The columns whose equal values in two files mean the same row. Positions on an axis of numbers, times
 * of day and row numbers do not: they start again in each file.
 */
function keyAcrossFiles(key: TableKey, sample: Member, columns: MergedColumn[]): MergedColumn[] {
  const merged = (names: string[]): MergedColumn[] =>
    names.flatMap(
      (name) =>
        columns.find(({ found }) =>
          found.some(({ member, column }) => member === sample && column.name === name),
        ) ?? [],
    );
  const identifier = merged(
    key.identifier && sample.table.rows >= MIN_ROWS ? [key.identifier] : [],
  );
  const dated = key.isDated && key.isUnique ? merged([...key.axis, ...key.labels]) : [];
  if (identifier.length === 0 || startsAgain(identifier[0])) return dated;
  // The same region on another day is another row, and so is another order of the same minute.
  return [...(key.isDated ? merged(key.axis) : []), ...identifier];
}

export async function findOverlap(
  all: Member[],
  columns: MergedColumn[],
  reading: Reading,
): Promise<Overlap | undefined> {
  // Files with the same bytes are reported as duplicates.
  const members = groupedBy(all, ({ table }) => table.source.sha256)
    .map(([first]) => first)
    .filter(({ table }) => table.rows > 0);
  if (members.length < 2) return undefined;
  const bySize = members.toSorted((a, b) => a.table.rows - b.table.rows);
  const sample =
    bySize.find(({ table }) => table.rows >= MIN_ROWS_FOR_KEY) ?? bySize[bySize.length - 1];
  const key = keyAcrossFiles(await keyOf(sample, reading), sample, columns);
  const compared =
    key.length > 0
      ? columns.filter((column) => key.includes(column) || namesTheFile(column, sample))
      : columns;
  const lists = members.map((member) => rowDigests(member, compared, key.at(0)));
  const repeated = repeatedDigests(lists);
  const sharing = members.filter((_, at) => intersect(lists[at], repeated));
  if (sharing.length === 0) return undefined;
  const smallest = Math.min(...sharing.map(({ table }) => table.rows));
  const mayBeChance = repeated.length < Math.max(MIN_ROWS, MIN_WHOLE_ROW_SHARE * smallest);
  if (key.length === 0 && mayBeChance) return undefined;
  const namesOf = (named: { name: string }[]): string[] => named.map(({ name }) => name);
  return { rows: repeated.length, key: namesOf(key), files: namesOf(sharing) };
}

export function overlapWarning({ rows, key, files }: Overlap): Warning {
  const what = key.length > 0 ? `the ${listed(key.map((name) => `"${name}"`))}` : 'every cell';
  const message = `${fileList(files)} overlap: ${counted(rows, 'row repeats', 'rows repeat')} ${what} of a row in an earlier file. All are kept, and count in every figure. To have one row for each key, use csvmill merge.`;
  return { code: 'files-overlap', message };
}
