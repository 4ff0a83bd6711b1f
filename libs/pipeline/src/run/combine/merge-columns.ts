// The columns of the combined table. Pieces share a column only if their values mean the same.
import { commonestFirst, groupedBy } from '../../core/lists/grouped-by.js';
import { dimensionOf, isKnownUnit } from '../../core/vocabulary/units.js';
import type { Disagreement } from '../../core/profile/combined.js';
import { isNumeric, type ColumnType, type TableColumn } from '../../core/profile/table.js';
import { columnNames } from '../../read/plan/column-names.js';
import { listed } from '../../core/text/numbers.js';
import { convertPiece } from './convert-piece.js';
import { disagreement, hasCells, piecesByName } from './member.js';
import type { Member, Piece } from './member.js';
import { familyOf } from './reconcile.js';

export interface MergedColumn {
  name: string;
  type: ColumnType;
  unit: string | null;
  /** In the order of the files, and as they were read. */
  found: Piece[];
  /** Those that have cells, in the column's unit. */
  pieces: Map<Member, Piece>;
}

/** An unknown unit may be any word from a cell, so it is quoted like cell text, for redaction. */
function unitText(unit: string | null): string {
  return unit === null ? 'none' : isKnownUnit(unit) ? unit : `"${unit}"`;
}

/** Splits the pieces of one name into those that can share a column. */
function compatibleSets(pieces: Piece[]): Piece[][] {
  const filled = pieces.filter(hasCells);
  const united = filled.filter(({ column }) => column.unit !== null);
  // Bare numbers join those of the same name, if all of these have one and the same unit.
  const [sole, rival] = groupedBy(united, ({ column }) => `${column.name}\n${column.unit}`);
  const kindOf = ({ column }: Piece): string => {
    const mayJoin = sole && !rival && isNumeric(column) && column.name === sole[0].column.name;
    const unit = column.unit ?? (mayJoin ? sole[0].column.unit : null);
    return `${familyOf(column)} ${unit === null ? '' : dimensionOf(unit)}`;
  };
  const kinds = new Map(filled.map((piece) => [piece, kindOf(piece)]));
  const homeOf = (empty: Piece): Piece =>
    filled.find(({ column }) => column.name === empty.column.name) ?? filled[0];
  return groupedBy(pieces, (piece) => kinds.get(piece) ?? kinds.get(homeOf(piece)));
}

/** The first piece with the commonest unit and name, which it gives to the column. */
function leaderOf(found: Piece[]): TableColumn {
  const filled = found.filter(hasCells);
  const united = filled.filter(({ column }) => column.unit !== null);
  const voters = [united, filled, found].find(({ length }) => length > 0) ?? found;
  const [leaders] = commonestFirst(voters, ({ column }) => column.unit);
  return commonestFirst(leaders, ({ column }) => column.name)[0][0].column;
}

function mergedOf(found: Piece[]): MergedColumn {
  const { name, unit, type } = leaderOf(found);
  const pieces = found.filter(hasCells).map((piece) => {
    const from = piece.column.unit;
    return from && unit && from !== unit ? convertPiece(piece, from, unit) : piece;
  });
  return {
    name,
    type: pieces.some(({ column }) => column.type === 'number') ? 'number' : type,
    unit,
    found,
    pieces: new Map(pieces.map((piece) => [piece.member, piece])),
  };
}

/**
 * Columns that stay apart under one name are told apart by their unit or type. Redaction keeps names,
 * so under redaction a unit that is only a word from the cells is replaced by a number.
 */
function nameApart(siblings: MergedColumn[], redact: boolean): void {
  for (const alike of groupedBy(siblings, ({ name }) => name).filter(({ length }) => length > 1)) {
    const byType = alike.some(({ type }) => !isNumeric({ type }));
    for (const [at, column] of alike.entries()) {
      const isPrivate = redact && column.unit !== null && !isKnownUnit(column.unit);
      const unit = isPrivate ? `unit ${at + 1}` : column.unit;
      column.name += ` (${unit ?? (byType ? column.type : 'no unit')})`;
    }
  }
}

function separationDisagreements(siblings: MergedColumn[]): Disagreement[] {
  const [main, ...others] = siblings.toSorted((a, b) => b.found.length - a.found.length);
  const names = listed(siblings.map(({ name }) => `"${name}"`));
  return others.map((other) => {
    const kind = isNumeric(main) && isNumeric(other) ? 'unit' : 'type';
    const [own, usual] = [other, main].map((column) =>
      kind === 'unit' ? unitText(column.unit) : column.type,
    );
    const sentence = (files: string): string =>
      `The ${kind} of "${other.found[0].column.name}" is ${own} in ${files}, but ${usual} elsewhere. They do not convert, so the values stay apart, in ${names}.`;
    return disagreement(kind, other.found, sentence, other.name);
  });
}

function mergeDisagreements({ name, unit, found }: MergedColumn): Disagreement[] {
  const filled = found.filter(hasCells);
  const inOtherUnits = filled.filter(({ column }) => column.unit !== unit);
  const units = groupedBy(inOtherUnits, ({ column }) => column.unit).map((odd) => {
    const from = odd[0].column.unit;
    const sentence = (files: string): string =>
      from === null
        ? `Column "${name}" has no unit in ${files}; its numbers were taken to be in ${unitText(unit)}, as elsewhere. If they are not, give the column another name there.`
        : `Column "${name}" is in ${from} in ${files}, and was converted to ${unit}.`;
    return disagreement('unit', odd, sentence, name);
  });
  const usual = leaderOf(found).name;
  const renamed = filled.filter(({ column }) => column.unit === unit && column.name !== usual);
  const names = groupedBy(renamed, ({ column }) => column.name).map((odd) => {
    const sentence = (files: string): string =>
      `Column "${name}" is called ${odd[0].column.name} in ${files}, and was taken as the same.`;
    return disagreement('name', odd, sentence, name);
  });
  return [...units, ...names];
}

function presenceDisagreements(siblings: MergedColumn[], members: Member[]): Disagreement[] {
  const having = new Set(siblings.flatMap(({ found }) => found.map(({ member }) => member)));
  const lacking = members.filter((member) => !having.has(member));
  if (lacking.length === 0) return [];
  const [{ name }] = siblings;
  // The minority of files is reported; in a tie, those that differ from the first file.
  const isUsual =
    having.size === lacking.length ? having.has(members[0]) : having.size > lacking.length;
  const absent = (files: string): string =>
    `Column "${name}" is absent from ${files}, and counts as missing there.`;
  const extra = (files: string): string =>
    `Column "${name}" is only in ${files}, and counts as missing elsewhere.`;
  return [
    isUsual
      ? disagreement('absent', lacking, absent, name)
      : disagreement('extra', [...having], extra, name),
  ];
}

/** Converts the pieces that are in another unit, in their members' folders. */
export function mergeColumns(
  members: Member[],
  redact: boolean,
): {
  columns: MergedColumn[];
  disagreements: Disagreement[];
} {
  const families = piecesByName(members).map((pieces) => compatibleSets(pieces).map(mergedOf));
  for (const siblings of families) nameApart(siblings, redact);
  const columns = families.flat();
  columnNames(columns.map(({ name }) => name)).forEach((name, at) => (columns[at].name = name));
  const disagreements = families.flatMap((siblings) => [
    ...presenceDisagreements(siblings, members),
    ...separationDisagreements(siblings),
    ...siblings.flatMap(mergeDisagreements),
  ]);
  return { columns, disagreements };
}
