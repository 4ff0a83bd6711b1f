// Parses one cell by itself, as a blank, a known word, a number (numbers/), a date or time
// (dates/), or text. The column's type is inferred later, from the counts of all its cells.
import type { FileSettings } from '@csvmill/settings';
import {
  byteSet,
  COMMA,
  CR,
  DOLLAR,
  foldedHash,
  foldedHashOf,
  isDigit,
  isLetter,
  LOWER_CASE,
  POINT,
  SPACE,
  TAB,
} from '../../core/bytes/bytes.js';
import { compactSeconds } from './dates/calendar.js';
import { DateCell } from './dates/parse-date.js';
import { NumberCell, readPlainNumber } from './numbers/parse-plain-number.js';
import { formatReader, type FormatReader } from './dates/strftime.js';
import { CURRENCY_WORDS } from '../../core/vocabulary/units.js';
import { Vocabulary, type Word } from '../../core/vocabulary/words.js';
import { readFormattedNumber } from './numbers/parse-formatted-number.js';

export type CellKind = 'blank' | 'word' | 'number' | 'date' | 'time' | 'text';

/** Fits the largest double written in full (309 digits), and keeps long texts from the regexes. */
const MAX_NUMBER_BYTES = 400;
const [EQUALS, QUOTE, APOSTROPHE] = Buffer.from(`="'`);
const NO_BREAK_SPACE = [0xc2, 0xa0];
/** Besides digits and letters; the high bytes lead currency signs, the Unicode minus and ≤. */
const NUMBER_INITIALS = byteSet([...Buffer.from('+-.,($<>*~'), 0xc2, 0xe0, 0xe2, 0xef]);
const PREFIX_HASHES = new Set([...CURRENCY_WORDS, 'ND'].map(foldedHashOf));

function mayBeNumber(bytes: Buffer, start: number, end: number): boolean {
  const initial = bytes[start];
  if (!isLetter(initial)) return isDigit(initial) || NUMBER_INITIALS[initial] === 1;
  let at = start + 1;
  while (at < end && at - start <= 3 && isLetter(bytes[at])) at++;
  if (at === end || at - start > 3) return false;
  if (bytes[at] === DOLLAR) return true;
  return PREFIX_HASHES.has(foldedHash(bytes, start, at)) || mayBeAmount(bytes, start, at, end);
}

/**
 * Whether the letters up to `at` may be any currency's code, or a sign such as `DR`: cents or
 * thousands end the cell, or a number follows three capitals and a space. The text kernel agrees.
 */
function mayBeAmount(bytes: Buffer, start: number, at: number, end: number): boolean {
  const isMark = (byte: number): boolean => byte === POINT || byte === COMMA;
  if ((bytes[start] & LOWER_CASE) !== 0 || end - start < 5) return false;
  if (isDigit(bytes[end - 1]) && (isMark(bytes[end - 3]) || isMark(bytes[end - 4]))) return true;
  const isSpaced = bytes[at] === SPACE || bytes[at] === NO_BREAK_SPACE[0];
  const isCode = at - start === 3 && (bytes[at - 1] & LOWER_CASE) === 0;
  return isCode && isSpaced && !isLetter(bytes[at + 1]);
}

/** After `read`, the fields that belong to the cell's kind describe it, until the next cell. */
export class CellReader {
  /** The cell without the blanks around it. */
  start = 0;
  end = 0;
  /** What kept a spreadsheet from changing it, as in `="007"` and `'007`. It lies outside the cell. */
  wrapper: 'formula' | 'apostrophe' | '' = '';
  word: Word = { text: '', bytes: Buffer.alloc(0), meaning: 'missing' };
  readonly number = new NumberCell();
  readonly date = new DateCell();
  /** False if a date format or a missing-value marker could match a plain number. */
  readonly numbersArePlain: boolean;
  private readonly vocabulary: Vocabulary;
  private readonly formats: FormatReader[];

  constructor({
    missingMarkers,
    dateFormats,
  }: Pick<FileSettings, 'missingMarkers' | 'dateFormats'>) {
    this.vocabulary = new Vocabulary(missingMarkers);
    this.formats = dateFormats.map(formatReader);
    this.numbersArePlain = dateFormats.length === 0 && !/\d/.test(missingMarkers?.join() ?? '');
  }

  read(bytes: Buffer, from: number, to: number): CellKind {
    this.trim(bytes, from, to);
    this.wrapper = '';
    const initial = bytes[this.start];
    const mayBeWrapped =
      (initial === EQUALS || initial === APOSTROPHE) && this.end - this.start > 1;
    return (mayBeWrapped ? this.readWrapped(bytes) : undefined) ?? this.readTrimmed(bytes);
  }

  private readWrapped(bytes: Buffer): CellKind | undefined {
    const { start, end, number } = this;
    const isFormula = bytes[start] === EQUALS;
    if (isFormula && (bytes[start + 1] !== QUOTE || bytes.indexOf(QUOTE, start + 2) !== end - 1))
      return undefined;
    this.trim(bytes, isFormula ? start + 2 : start + 1, isFormula ? end - 1 : end);
    const kind = this.readTrimmed(bytes);
    // Other apostrophes are part of their text, as in `'tis` and `'90s`.
    if (!isFormula && (kind === 'text' || kind === 'word' || (kind === 'number' && number.unit))) {
      this.trim(bytes, start, end);
      return undefined;
    }
    this.wrapper = isFormula ? 'formula' : 'apostrophe';
    if (kind === 'number') {
      // A date in digits stays a plain number, as it is without the wrapper.
      if (number.text === '' && number.whole && !Number.isNaN(compactSeconds(number.value)))
        return kind;
      if (number.text === '')
        readFormattedNumber(bytes.toString('utf8', this.start, this.end), number);
      number.bracketed = true;
    }
    return kind;
  }

  private readTrimmed(bytes: Buffer): CellKind {
    const { start, end, number } = this;
    if (start === end) return 'blank';
    const initial = bytes[start];
    if (this.vocabulary.initials[initial] === 1) {
      const word = this.vocabulary.find(bytes, start, end);
      if (word) {
        this.word = word;
        return 'word';
      }
    }
    const formatted = this.formats.length > 0 ? this.readFormats(bytes) : undefined;
    if (formatted) return formatted;
    if (readPlainNumber(bytes, start, end, number)) {
      number.text = number.grouping = number.unit = number.affix = number.censored = '';
      number.bracketed = false;
      return 'number';
    }
    const dateKind = this.date.read(bytes, start, end);
    if (dateKind) return dateKind;
    const mayBeFormatted = end - start <= MAX_NUMBER_BYTES && mayBeNumber(bytes, start, end);
    return mayBeFormatted && readFormattedNumber(bytes.toString('utf8', start, end), number)
      ? 'number'
      : 'text';
  }

  readText(text: string): CellKind {
    const bytes = Buffer.from(text);
    return this.read(bytes, 0, bytes.length);
  }

  private readFormats(bytes: Buffer): CellKind | undefined {
    const text = bytes.toString('utf8', this.start, this.end);
    for (const format of this.formats) {
      const kind = format(text, this.date);
      if (kind) return kind;
    }
    return undefined;
  }

  private trim(bytes: Buffer, from: number, to: number): void {
    const lead = NO_BREAK_SPACE[0];
    const trail = NO_BREAK_SPACE[1];
    let start = from;
    let end = to;
    while (start < end) {
      if (isBlank(bytes[start])) start++;
      else if (isBlank(bytes[end - 1])) end--;
      else if (bytes[start] === lead && bytes[start + 1] === trail) start += 2;
      else if (bytes[end - 1] === trail && bytes[end - 2] === lead) end -= 2;
      else break;
    }
    this.start = start;
    this.end = end;
  }
}

/** A space, a tab or a line break. */
function isBlank(byte: number): boolean {
  return byte <= SPACE && (byte === SPACE || (byte >= TAB && byte <= CR));
}
