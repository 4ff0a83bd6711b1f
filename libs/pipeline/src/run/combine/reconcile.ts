// Makes the files agree on types, date order and decimal mark. Where one file had to guess and the
// others show the answer, it is read again with that answer as a setting.
import type { FileSettings } from '@csvmill/settings';
import { commonestFirst, groupedBy } from '../../core/lists/grouped-by.js';
import type { Disagreement } from '../../core/profile/combined.js';
import {
  isNumeric,
  type CellType,
  type ColumnType,
  type TableColumn,
} from '../../core/profile/table.js';
import { isEnough } from '../../read/types/choice.js';
import { sumBy } from '../../stats/arrays/reductions.js';
import { linesOf, readValues } from '../../store/stored-columns.js';
import { disagreement, someChunk, type Member, type Piece } from './member.js';
import { truthOf } from '../../core/vocabulary/truth-words.js';

export type Family = Exclude<ColumnType, 'integer'>;

const CELL_TYPES: Record<Exclude<Family, 'boolean'>, CellType[]> = {
  number: ['integer', 'number'],
  datetime: ['date'],
  time: ['time'],
  text: ['text'],
};

export interface Reconciliation {
  /** For each file that must be read again. */
  overrides: Map<Member, Partial<FileSettings>>;
  disagreements: Disagreement[];
}

export function familyOf({ type }: TableColumn): Family {
  return type === 'integer' ? 'number' : type;
}

function hasLeadingZeros(piece: Piece): boolean {
  return someChunk(piece, (chunk) => /^\+?0\d+$/m.test(chunk.toString('latin1')));
}

function isAllTruths(piece: Piece): boolean {
  return !someChunk(piece, (chunk) => linesOf(chunk).some((line) => line !== '' && !truthOf(line)));
}

function isOnesAndZeros({ member, column }: Piece): boolean {
  if (column.type !== 'integer' || column.unit !== null || column.invalid > 0) return false;
  return readValues(member.folder, column).every((x) => x === 0 || x === 1 || Number.isNaN(x));
}

/** The type that the cells would have had in one file, as far as that loses none; otherwise text. */
function commonFamily(pieces: Piece[]): Family {
  const texts = pieces.filter(({ column }) => column.type === 'text');
  const others = pieces.filter(({ column }) => column.type !== 'text');
  const families = new Set(others.map(({ column }) => familyOf(column)));
  const isFlag = (piece: Piece): boolean =>
    piece.column.type === 'boolean' || isOnesAndZeros(piece);
  if (families.size > 1 && !others.every(isFlag)) return 'text';
  const [family] = families.size > 1 ? (['boolean'] as const) : families;
  if (family === 'boolean') return texts.every(isAllTruths) ? family : 'text';
  let [good, present] = [0, 0];
  for (const { column } of pieces) {
    const alike = sumBy(CELL_TYPES[family], (as) => column.cellTypes[as]?.count ?? 0);
    good += column.type === 'text' ? alike : column.count;
    present += column.count + column.invalid;
  }
  // Told that a column holds dates, the reader would take its stray numbers for Unix times.
  const hasNumbers = ({ column: { cellTypes } }: Piece): boolean =>
    !!(cellTypes.integer ?? cellTypes.number);
  if (family === 'datetime' && texts.some(hasNumbers)) return 'text';
  if (family === 'number' && texts.some(hasLeadingZeros)) return 'text';
  return isEnough(good, present) ? family : 'text';
}

function reconcileTypes(pieces: Piece[], { overrides, disagreements }: Reconciliation): void {
  if (new Set(pieces.map(({ column }) => familyOf(column))).size < 2) return;
  if (pieces.some(({ member, column }) => Object.hasOwn(member.settings.type, column.name))) return;
  const family = commonFamily(pieces);
  const { name } = pieces[0].column;
  const others = pieces.filter(({ column }) => familyOf(column) !== family);
  // As text, numbers would lose the unit of their header. Such columns stay apart.
  const units = new Set(others.map(({ column }) => column.unit));
  if (family === 'text' && (units.size > 1 || pieces.some(({ column }) => column.name !== name)))
    return;
  const isWhole = pieces.every(
    ({ column }) => column.type !== 'number' && !column.cellTypes.number && column.unit === null,
  );
  const forced: ColumnType = family === 'number' && isWhole ? 'integer' : family;
  for (const { member, column } of others) {
    const type = { ...member.settings.type, ...overrides.get(member)?.type, [column.name]: forced };
    overrides.set(member, { ...overrides.get(member), type });
  }
  const kinds = commonestFirst(pieces, ({ column }) => familyOf(column));
  for (const odd of kinds.slice(1)) {
    const outcome =
      family === 'text'
        ? 'It is kept as text, as written, in all'
        : `It is read as ${forced} in all`;
    const sentence = (files: string): string =>
      `Column "${name}" is ${odd[0].column.type} in ${files}, but ${kinds[0][0].column.type} elsewhere. ${outcome}; to choose another type, use --type.`;
    disagreements.push(disagreement('type', odd, sentence, name));
  }
}

/** What a file may have to guess, and how a column of another file shows it. */
interface Guess {
  warning: string;
  setting: 'dateOrder' | 'decimal';
  of: (column: TableColumn) => 'dmy' | 'mdy' | '.' | ',' | undefined;
  /** Only files with the same key are assumed to share a locale. */
  localeKey: (piece: Piece) => string;
}

const firstFormat = ({ notation }: TableColumn): string => notation.dateFormats?.[0]?.format ?? '';

const GUESSES: Guess[] = [
  {
    warning: 'ambiguous-date-order',
    setting: 'dateOrder',
    of: (column) => {
      const format = firstFormat(column);
      return /^%d.%m/.test(format) ? 'dmy' : /^%m.%d/.test(format) ? 'mdy' : undefined;
    },
    localeKey: ({ member, column }) =>
      `${member.table.dialect.delimiter}${firstFormat(column).slice(0, 8).replace(/%[dm]/g, '')}`,
  },
  {
    warning: 'ambiguous-decimal-mark',
    setting: 'decimal',
    of: (column) => {
      const showsIt = column.type === 'number' || column.notation.grouping !== undefined;
      return isNumeric(column) && showsIt ? column.notation.decimal : undefined;
    },
    localeKey: ({ member }) => String(member.table.dialect.delimiter),
  },
];

const IN_WORDS = {
  dmy: 'day first',
  mdy: 'month first',
  '.': 'with a decimal point',
  ',': 'with a decimal comma',
};

function reconcileGuess(guess: Guess, pieces: Piece[], found: Reconciliation): void {
  const isAmbiguous = ({ member, column }: Piece): boolean =>
    member.table.warnings.some(
      (each) => each.code === guess.warning && each.column === column.name,
    );
  if (!pieces.some(isAmbiguous)) return;
  for (const alike of groupedBy(pieces, guess.localeKey)) {
    const shown = alike.flatMap((piece) =>
      isAmbiguous(piece) ? [] : (guess.of(piece.column) ?? []),
    );
    if (new Set(shown).size !== 1) continue;
    const [answer] = shown;
    // The setting holds for a whole file, so none of its columns may show the contrary.
    const isOpen = ({ member }: Piece): boolean =>
      member.table.columns.every(
        (column) => isAmbiguous({ member, column }) || (guess.of(column) ?? answer) === answer,
      );
    const open = alike.filter((piece) => isAmbiguous(piece) && isOpen(piece));
    if (open.length === 0) continue;
    for (const { member } of open) {
      found.overrides.set(member, { ...found.overrides.get(member), [guess.setting]: answer });
    }
    const { name } = open[0].column;
    const sentence = (files: string): string =>
      `Column "${name}" can be read in two ways in ${files}. It was read ${IN_WORDS[answer]}, as the other files show; if that is wrong, set ${guess.setting} for a pattern in csvmill.json.`;
    found.disagreements.push(disagreement('notation', open, sentence, name));
  }
}

function reconcileGuesses(pieces: Piece[], found: Reconciliation): void {
  for (const guess of GUESSES) reconcileGuess(guess, pieces, found);
}

/** In this order, since a column shows its notation only once it has its type. */
export const RECONCILIATIONS = [reconcileTypes, reconcileGuesses];
