// Works out what the cells of one shape mean. Cells have the same shape if they differ only in their
// digits, so the words are looked up here, once, and only the numbers are read from each cell.
import { isCurrencyCode } from '../../../core/vocabulary/currencies.js';
import { isKnownUnit } from '../../../core/vocabulary/units.js';
import { directivesOf, layoutOfShape, type DateLayout } from './date-layout.js';
import { REMARK_DIRECTIVE } from './date-remark.js';
import { dateWord, fieldMark, HOUR_MARKS, MARKS, SHAPE_LETTERS } from './date-words.js';
import type { DateWord, WordKind } from './date-words.js';
import { LOCAL_KINDS, localWord, type LocalKind } from './local-words.js';

export interface DateShape {
  layout: DateLayout;
  format: string;
  /** The values of its words; NaN for those that it lacks. */
  month: number;
  half: number;
  zone: number;
  era: number;
  /** The era is a single letter, as in `R7.3.14`. */
  hasEraLetter: boolean;
  /** How many years before the written one it begins. */
  yearsBack: number;
}

/** The longest dates have a weekday, a month and two fillers. Each word more multiplies the tries. */
const MAX_LOCAL_WORDS = 4;
/** Bounds the cache when a column of texts has endless outlines. */
const MAX_OUTLINES = 4096;
const UNKNOWN = '\0';
const FIRST_YEAR: DateWord = { kind: 'firstYear', value: 1, directive: '%Ey' };
/** In Spanish, French and Italian, this is also Tuesday. */
const MARCH_OR_TUESDAY = /^mar\b/i;
/** While a file's delimiter is sought, whole lines such as `12,north,2020` are read as cells. */
const SEVERAL_CELLS = /[;|\t]/;
const TIGHT_COMMA = /,[^ 9]|[^9],9/;
const INTERVAL_MARKS = /\s*(?:--?|[–—~〜/]|\.\.)\s*|\s(?:to|bis|à|au|al?|tot|till?)\s/g;

/** Classes such as `\p{L}` take milliseconds to compile, so cells in ASCII do without them. */
const ASCII_TOKENS = /(\d+|[ap]\. ?m\b\.?|(?<![a-z])[a-z]\.[a-z]\.|[a-z]+(?:-feira)?)/i;
let tokenPattern: RegExp | undefined;

/** Splitting at this gives punctuation, a number or a word, punctuation, and so on. */
function tokens(): RegExp {
  return (tokenPattern ??= new RegExp(
    `(${[
      String.raw`\d+`,
      '年度',
      String.raw`(?<=[\d元] ?)(?![hH]\p{L})[${MARKS}${HOUR_MARKS}]`,
      '元(?=年)',
      String.raw`[ap]\.\s?m\b\.?`,
      String.raw`(?<!\p{L})(?:\p{sc=Thai}{1,3}|\p{L})\.\p{L}\.`,
      String.raw`(?:(?!元年)[\p{L}\p{M}])+(?:-feira)?`,
    ].join('|')})`,
    'iu',
  ));
}

/** A number, a word, or the punctuation between them. */
interface Piece {
  text: string;
  /** What stands for it in a shape. */
  symbol: string;
  word?: DateWord;
}

function usualPunctuation(text: string): string {
  return text
    .replace(/[\u200e\u200f\u061c\0]/g, '')
    .replace(/[^\S\t]+/g, ' ')
    .replace(/[‐-―−]/g, '-')
    .replace(/[（），／：]/g, (wide) => wide.normalize('NFKC'));
}

function withWord(text: string, word: DateWord | undefined): Piece {
  return { text, word, symbol: word ? SHAPE_LETTERS[word.kind] : UNKNOWN };
}

function piecesOf(cell: string): Piece[] {
  return cell.split(/^[ -~]*$/.test(cell) ? ASCII_TOKENS : tokens()).map((text, at, all) => {
    if (at % 2 === 0) return { text, symbol: usualPunctuation(text) };
    if (/^\d/.test(text)) return { text, symbol: '9'.repeat(text.length) };
    const followsNumber = at > 1 && /^[\d元]/.test(all[at - 2]) && all[at - 1].trim() === '';
    const mark = followsNumber ? fieldMark(text) : undefined;
    return withWord(text, text === '元' ? FIRST_YEAR : (mark ?? dateWord(text)));
  });
}

const outlineOf = (pieces: Piece[]): string => pieces.map(({ symbol }) => symbol).join('');

/** A layout, and the kinds that the unknown words must have for it. */
type Candidate = [layout: DateLayout, kinds: LocalKind[]];

const candidates = new Map<string, Candidate[]>();

function findCandidates(outline: string, kinds: LocalKind[]): Candidate[] {
  if (!outline.includes(UNKNOWN)) {
    const layout = layoutOfShape(outline);
    return layout ? [[layout, kinds]] : [];
  }
  return LOCAL_KINDS.filter(
    (kind) => kind === 'filler' || !outline.includes(SHAPE_LETTERS[kind]),
  ).flatMap((kind) =>
    findCandidates(outline.replace(UNKNOWN, SHAPE_LETTERS[kind]), [...kinds, kind]),
  );
}

function candidatesOf(outline: string): Candidate[] {
  let found = candidates.get(outline);
  if (!found) {
    if (candidates.size >= MAX_OUTLINES) candidates.clear();
    candidates.set(outline, (found = findCandidates(outline, [])));
  }
  return found;
}

/** Rules out what is plainly a quantity or a code, before `Intl` is asked about its word. */
function wordIn({ at, widths }: DateLayout, text: string, kind: LocalKind): DateWord | undefined {
  const isUnit = isKnownUnit(text) || isCurrencyCode(text);
  if (kind === 'half') return at.minute < 0 || isUnit ? undefined : localWord(text, kind);
  // Some languages shorten a weekday to one letter, but so does `V1.2.10` a version.
  if (kind === 'weekday' && /^[a-z]$/i.test(text)) return undefined;
  const hasDay = at.day >= 0 || at.first >= 0 || at.compactDate >= 0;
  if (hasDay || kind === 'era') return localWord(text, kind);
  if (kind === 'filler') return at.hour < 0 ? localWord(text, kind) : undefined;
  if (kind === 'weekday' || isUnit || text.length < 3) return undefined;
  if (widths[at.year] === 4) return localWord(text, kind);
  // `Okt-24` is as short as `run-24`. The only longer ones are French: `janv`, `mars`, `juin`.
  const isShort = /^(?:.[^A-Z].|[jm]...|.*[^ -~].*)$/.test(text);
  return isShort ? localWord(text, kind, true) : undefined;
}

function shapeFrom(layout: DateLayout, pieces: Piece[]): DateShape {
  const pieceOf = (kind: WordKind): Piece | undefined =>
    pieces.find(({ word }) => word?.kind === kind);
  const valueOf = (kind: WordKind): number => pieceOf(kind)?.word?.value ?? NaN;
  const directives = directivesOf(layout, pieceOf('half') !== undefined);
  const format = pieces
    .map(
      ({ text, symbol, word }) =>
        word?.directive ?? (symbol[0] === '9' ? directives.shift() : text),
    )
    .join('');
  return {
    layout,
    format: format.replace(/[-+]%z(:%z)?/, '%z').replace(/^[-+]/, ''),
    month: valueOf('month'),
    half: valueOf('half'),
    zone: valueOf('zone'),
    era: valueOf('era'),
    hasEraLetter: pieceOf('era')?.text.length === 1,
    yearsBack: 0,
  };
}

function shapeOfPieces(pieces: Piece[]): DateShape | undefined {
  const unknown = pieces.filter(({ symbol }) => symbol === UNKNOWN);
  const outline = outlineOf(pieces);
  if (unknown.length > (TIGHT_COMMA.test(outline) ? 0 : MAX_LOCAL_WORDS)) return undefined;
  for (const [layout, kinds] of candidatesOf(outline)) {
    const found = new Map<Piece, Piece>();
    const areKnown = unknown.every((piece, at) => {
      const word = wordIn(layout, piece.text, kinds[at]);
      return word && found.set(piece, withWord(piece.text, word));
    });
    if (areKnown)
      return shapeFrom(
        layout,
        pieces.map((piece) => found.get(piece) ?? piece),
      );
  }
  return undefined;
}

function momentShapeOf(cell: string): DateShape | undefined {
  const pieces = piecesOf(cell);
  const shape = shapeOfPieces(pieces);
  if (shape || !MARCH_OR_TUESDAY.test(cell)) return shape;
  return shapeOfPieces(pieces.with(1, withWord(pieces[1].text, undefined)));
}

/** An interval stands for its start. Its end is written as the start is, or is only a clock. */
function intervalShapeOf(cell: string): DateShape | undefined {
  const inner = /^\[(.*)[)\]]$/.exec(cell)?.[1].replace(/, ?(?=\d{4})/, '/') ?? cell;
  const numbersIn = (text: string): number => text.match(/\d+/g)?.length ?? 0;
  for (const { 0: mark, index } of inner.matchAll(INTERVAL_MARKS)) {
    const [from, to] = [inner.slice(0, index), inner.slice(index + mark.length)];
    const endsInClock = from.includes(':') && /^\d\d?:\d\d(?::\d\d)?(?: ?[ap]m)?$/i.test(to);
    if (!endsInClock && numbersIn(from) !== numbersIn(to)) continue;
    const start = momentShapeOf(from);
    const end = start && momentShapeOf(to);
    if (!end || (!endsInClock && end.layout.kind !== start.layout.kind)) continue;
    // In `1:00-2:00 PM`, the start's half of the day is not written.
    if (Number.isNaN(start.half) !== Number.isNaN(end.half)) continue;
    const layout = { ...start.layout, maySpan: false };
    return { ...start, layout, format: start.format + REMARK_DIRECTIVE };
  }
  return undefined;
}

/** `Jan-Mar 2025`. The year is that of the last month, so `Nov-Jan 2025` begins in 2024. */
function monthsShapeOf(cell: string): DateShape | undefined {
  const [, first, rest] = /^([^\d .–-]{3,})\.? ?[-–] ?([^\d .–-]{3,}\.? \d{4})$/.exec(cell) ?? [];
  const end = rest ? momentShapeOf(rest) : undefined;
  const start = end && momentShapeOf(`${first} 2000`);
  if (!start) return undefined;
  const format = start.format.replace(' ', `${REMARK_DIRECTIVE} `);
  return { ...start, format, yearsBack: start.month > end.month ? 1 : 0 };
}

export function shapeOf(cell: string): DateShape | undefined {
  if (SEVERAL_CELLS.test(cell)) return undefined;
  return momentShapeOf(cell) ?? intervalShapeOf(cell) ?? monthsShapeOf(cell);
}
