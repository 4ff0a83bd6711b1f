// A member is one of the files to combine, read on its own with its own dialect, locale and types.
// Merging then moves values, never text that would have to be understood a second time.
import type { FileSettings } from '@csvmill/settings';
import { groupedBy } from '../../core/lists/grouped-by.js';
import { readLineChunks } from '../../store/stored-columns.js';
import type { StoredTable } from '../tables/read-columns.js';
import type { Disagreement, DisagreementKind } from '../../core/profile/combined.js';
import type { TableColumn } from '../../core/profile/table.js';
import { formatCount, listed } from '../../core/text/numbers.js';
import { columnKeys } from '@csvmill/feeds/light';

/** Keeps a message to one readable sentence. */
const MAX_NAMED = 3;

export interface Source {
  /** Unique among the files. */
  name: string;
  input: string;
  settings: FileSettings;
}

export interface Member extends Source, StoredTable {}

/** One file's part of a column. */
export interface Piece {
  member: Member;
  column: TableColumn;
}

/** The pieces of each column, in the order in which the columns first appear. */
export function piecesByName(members: Member[]): Piece[][] {
  const keys = columnKeys(members.map(({ table }) => table.columns));
  const keyed = members.flatMap((member, file) =>
    member.table.columns.map((column, at) => ({ key: keys[file][at], piece: { member, column } })),
  );
  return groupedBy(keyed, ({ key }) => key).map((group) => group.map(({ piece }) => piece));
}

/** A piece without a single value says nothing about type or unit. */
export function hasCells({ column }: Piece): boolean {
  return column.count + column.invalid > 0;
}

export function someChunk({ member, column }: Piece, test: (chunk: Buffer) => boolean): boolean {
  for (const chunk of readLineChunks(member.folder, column)) if (test(chunk)) return true;
  return false;
}

/** "a.csv, b.csv and 12 more". */
export function fileList(names: string[]): string {
  if (names.length <= MAX_NAMED + 1) return listed(names);
  return listed([...names.slice(0, MAX_NAMED), `${formatCount(names.length - MAX_NAMED)} more`]);
}

export function disagreement(
  kind: DisagreementKind,
  who: (Source | Piece)[],
  sentence: (files: string) => string,
  column?: string,
): Disagreement {
  const files = who.map((each) => ('member' in each ? each.member : each).name);
  return { kind, column, files, message: sentence(fileList(files)) };
}
