// Differences between the files that are only reported: they are harmless, or cannot be resolved.
import { commonestFirst, groupedBy } from '../../core/lists/grouped-by.js';
import type { Disagreement } from '../../core/profile/combined.js';
import { isPlottable } from '../../core/profile/table.js';
import { readValues } from '../../store/stored-columns.js';
import { disagreement, someChunk, type Member, type Piece } from './member.js';
import type { MergedColumn } from './merge-columns.js';

const DELIMITERS: Record<string, string> = {
  ',': 'comma',
  ';': 'semicolon',
  '\t': 'tab',
  ' ': 'space',
};

/** Undefined where a file does not show it. */
const TRAITS: Record<string, (member: Member) => string | undefined> = {
  delimiter: ({ table: { dialect } }) =>
    dialect.aligned
      ? 'blanks'
      : (DELIMITERS[dialect.delimiter ?? ''] ?? dialect.delimiter ?? undefined),
  encoding: ({ table }) => table.dialect.encoding,
  header: ({ table }) => (table.dialect.headerRows > 0 ? 'present' : 'absent'),
  'decimal mark': ({ table }) => {
    const mark = table.columns.find(({ type }) => type === 'number')?.notation.decimal;
    return mark && (mark === ',' ? 'comma' : 'point');
  },
};

function dialects(members: Member[]): Disagreement[] {
  return Object.entries(TRAITS).flatMap(([trait, of]) => {
    const [usual, ...others] = commonestFirst(members.filter(of), of);
    return others.map((odd) =>
      disagreement(
        'dialect',
        odd,
        (files) => `The ${trait} is ${of(odd[0])} in ${files}, but ${of(usual[0])} elsewhere.`,
      ),
    );
  });
}

function orders(members: Member[], columns: MergedColumn[]): Disagreement[] {
  const shared = columns.filter(({ found }) => found.length === members.length);
  const places = new Map(
    shared.flatMap(({ found }, at) => found.map(({ column }) => [column, at])),
  );
  const orderOf = ({ table }: Member): string =>
    table.columns.flatMap((column) => places.get(column) ?? []).join();
  const odd = commonestFirst(members, orderOf).slice(1).flat();
  const sentence = (files: string): string => `The columns stand in another order in ${files}.`;
  return odd.length > 0 ? [disagreement('order', odd, sentence)] : [];
}

function duplicates(members: Member[]): Disagreement[] {
  const filled = members.filter(({ table }) => table.rows > 0);
  return groupedBy(filled, ({ table }) => table.source.sha256)
    .filter(({ length }) => length > 1)
    .map((same) =>
      disagreement(
        'duplicate',
        same,
        (files) =>
          `The content of ${files} is the same, so each of its rows is there ${same.length} times.`,
      ),
    );
}

const valueOf = (marker: string): number => Number(marker.replace(',', '.'));

function hasAsValue(piece: Piece, marker: string): boolean {
  const { member, column } = piece;
  if (column.notation.missingMarkers.includes(marker) || column.count === 0) return false;
  if (isPlottable(column)) return readValues(member.folder, column).includes(valueOf(marker));
  return someChunk(piece, (chunk) => `\n${chunk.toString()}`.includes(`\n${marker}\n`));
}

/** Whether -999 or NA is a value depends on the cells around it, which differ from file to file. */
function markers({ name, type, found }: MergedColumn): Disagreement[] {
  const all = new Set(found.flatMap(({ column }) => column.notation.missingMarkers));
  const doubtful = isPlottable({ type }) ? /^-?\d[\d.,e+]*$/i : /^na$/i;
  return [...all]
    .filter((marker) => doubtful.test(marker))
    .flatMap((marker) => {
      const keeping = found.filter((piece) => hasAsValue(piece, marker));
      const sentence = (files: string): string =>
        `In column "${name}", "${marker}" is a value in ${files}, but "no value" elsewhere. To settle it for all, use --missing-markers.`;
      return keeping.length > 0 ? [disagreement('marker', keeping, sentence, name)] : [];
    });
}

export function otherDisagreements(members: Member[], columns: MergedColumn[]): Disagreement[] {
  return [
    ...columns.flatMap(markers),
    ...duplicates(members),
    ...dialects(members),
    ...orders(members, columns),
  ];
}
