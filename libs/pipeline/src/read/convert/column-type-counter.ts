import { rangeEquals, HASH, isDigit, isLetter, LOWER_CASE, POINT } from '../../core/bytes/bytes.js';
import { compactSeconds } from '../cells/dates/calendar.js';
import { fitsStrptime } from '../cells/dates/strptime.js';
import type { CellKind, CellReader } from '../cells/cell-reader.js';
import type { DateCell } from '../cells/dates/parse-date.js';
import type { NumberCell } from '../cells/numbers/parse-plain-number.js';
import { sideOfLimit } from '../../core/vocabulary/status-words.js';
import { DateEvidenceCollector } from './date-evidence.js';
import type { Word } from '../../core/vocabulary/words.js';
import type { CellType, Tally } from '../../core/profile/table.js';
import {
  byMeaning,
  MAX_TOKENS,
  MAX_UNITS,
  noCounts,
  withoutZeros,
  type PartTypeCounts,
  type Tallies,
} from './column-type-counts.js';

/**
 * Fits a word for "no value", such as `not applicable`. Longer texts are not counted one by one.
 */
const MAX_TOKEN_BYTES = 20;
/** Fits `below the limit of quantification`. */
const MAX_CENSORED_BYTES = 40;
/** The years 1937 to 2057 of the Buddhist era. */
const [FIRST_BUDDHIST_YEAR, LAST_BUDDHIST_YEAR] = [2480, 2600];
const [LOWER_B, EXCLAMATION] = Buffer.from('b!');
const COMPACT_FORMATS: Record<number, string> = {
  8: '%Y%m%d',
  12: '%Y%m%d%H%M',
  14: '%Y%m%d%H%M%S',
};
const ADDRESS = /^(?:(?:[01]\d\d|2[0-4]\d|25[0-5]|^\d\d?)(?:\.|$)){4}$/;

type NumberForm = Pick<NumberCell, 'whole' | 'mark' | 'ambiguousMark'>;

function count(tally: Tally, line: number, times = 1): void {
  if (tally.count === 0 || line < tally.line) tally.line = line;
  tally.count += times;
}

/** Counts by key. Equal keys tend to come in runs, so the last one is cached. */
class KeyedCounter<Key> {
  readonly tallies = new Map<Key, Tally>();
  private lastKey: Key | undefined;
  private last: Tally = { count: 0, line: 0 };

  add(key: Key, line: number, times = 1): void {
    if (key !== this.lastKey) {
      const known = this.tallies.get(key);
      this.lastKey = key;
      this.last = known ?? { count: 0, line };
      if (!known) this.tallies.set(key, this.last);
    }
    count(this.last, line, times);
  }
}

/** A text that the counter has already seen, so that a kernel can count its repeats. */
export interface KnownText {
  bytes: Buffer;
  isTrue?: boolean;
  addRepeats(tally: Tally): void;
}

/** Counts the kinds and notations of the cells of one column in one part. */
export class ColumnTypeCounter {
  private readonly counts = noCounts();
  private readonly types = newTypeTallies();
  private readonly words = new KeyedCounter<Word>();
  private readonly units = new KeyedCounter<string>();
  private readonly affixes = new KeyedCounter<string>();
  private readonly dottedClocks = new KeyedCounter<string>();
  private readonly dates = new DateEvidenceCollector();
  private readonly groupings = new KeyedCounter<string>();
  private readonly formats = new KeyedCounter<string>();
  readonly knownTokens: (KnownText & { tally: Tally })[] = [];
  readonly knownBooleans: KnownText[] = [];

  /** Texts without digits are tallied one by one if they are no longer than this. */
  get tokenBytes(): number {
    return this.knownTokens.length > MAX_TOKENS ? 0 : MAX_TOKEN_BYTES;
  }

  add(kind: CellKind, cell: CellReader, bytes: Buffer, line: number): void {
    this.counts.cells++;
    if (cell.wrapper !== '')
      this.counts[cell.wrapper === 'formula' ? 'inFormulas' : 'afterApostrophes']++;
    if (kind === 'number') this.addNumber(cell, bytes, line);
    else if (kind === 'text') this.addText(bytes, cell.start, cell.end, line);
    else if (kind === 'word') this.addWord(cell.word, line);
    else if (kind === 'date') this.addDate(cell, bytes, line);
    else if (kind === 'blank') {
      this.counts.blanks++;
      count(this.types.empty, line);
    } else {
      const exists = !Number.isNaN(cell.date.clock);
      if (exists) this.counts.times++;
      if (exists) this.formats.add(cell.date.format, line);
      if (exists && !fitsStrptime(cell.date, bytes, cell.start, cell.end))
        this.counts.beyondStrptime++;
      count(exists ? this.types.time : this.types.text, line);
    }
  }

  // The next four methods add the counts of a kernel, for many cells at once.

  addBlanks({ count: times, line }: Tally): void {
    this.counts.cells += times;
    this.counts.blanks += times;
    count(this.types.empty, line, times);
  }

  addTexts({ count: times, line }: Tally): void {
    this.counts.cells += times;
    count(this.types.text, line, times);
  }

  addNumbers({ count: times, line }: Tally, form: NumberForm): void {
    this.counts.cells += times;
    this.countNumbers(form, times);
    count(form.whole ? this.types.integer : this.types.number, line, times);
  }

  addIsoDates({ count: times, line }: Tally, format: string): void {
    for (const name of ['cells', 'dmy', 'mdy', 'ymd'] as const) this.counts[name] += times;
    count(this.types.date, line, times);
    this.formats.add(format, line, times);
  }

  finish(): PartTypeCounts {
    const words = byMeaning(() => []);
    for (const [{ text, meaning }, tally] of this.words.tallies) words[meaning].push([text, tally]);
    return {
      counts: withoutZeros(this.counts),
      cellTypes: (Object.entries(this.types) as Tallies<CellType>).filter(
        ([, tally]) => tally.count > 0,
      ),
      words,
      units: [...this.units.tallies],
      affixes: [...this.affixes.tallies],
      dottedClocks: [...this.dottedClocks.tallies],
      dates: this.dates.finish(),
      groupings: [...this.groupings.tallies],
      formats: [...this.formats.tallies],
      tokens: this.knownTokens.map(({ bytes, tally }) => [bytes.toString(), tally]),
    };
  }

  private countNumbers({ mark, ambiguousMark }: NumberForm, times: number): void {
    const { counts } = this;
    counts.numbers += times;
    if (mark === POINT) {
      if (ambiguousMark) counts.ambiguousPoint += times;
      else counts.pointOnly += times;
    } else if (mark !== 0) {
      if (ambiguousMark) counts.ambiguousComma += times;
      else counts.commaOnly += times;
    }
  }

  private addNumber(cell: CellReader, bytes: Buffer, line: number): void {
    const { counts, types } = this;
    const { number } = cell;
    this.countNumbers(number, 1);
    const isCode = number.whole && number.looksLikeCode && number.value >= 0;
    if (isCode) counts.padded++;
    count(isCode ? types.text : number.whole ? types.integer : types.number, line);
    if (number.text !== '')
      this.addFormattedNumber(number, bytes.toString('latin1', cell.start, cell.end), line);
    else if (
      number.whole &&
      !isCode &&
      number.value >= 1e7 &&
      !Number.isNaN(compactSeconds(number.value))
    ) {
      counts.compactDates++;
      this.formats.add(COMPACT_FORMATS[cell.end - cell.start], line);
    }
  }

  private addFormattedNumber(number: NumberCell, text: string, line: number): void {
    const { units, affixes } = this;
    if (number.bracketed) this.counts.bracketed++;
    if (number.censored !== '') this.counts[number.censored]++;
    if (number.bracketed && text.length === 2 && text.endsWith('-')) this.counts.gradeLike++;
    if (number.grouping !== '') this.groupings.add(number.grouping, line);
    if (number.grouping === '.' && ADDRESS.test(text)) this.counts.addresses++;
    if (number.unit !== '' && units.tallies.size <= MAX_UNITS) units.add(number.unit, line);
    if (number.affix !== '' && affixes.tallies.size <= MAX_UNITS) affixes.add(number.affix, line);
    if (number.spaced) this.counts.spaced++;
    if (number.grouping !== '' || number.ambiguousMark || number.text.at(-3) === '.')
      this.counts.moneyLike++;
  }

  private addDate({ date, start, end }: CellReader, bytes: Buffer, line: number): void {
    const { counts } = this;
    const hasClock = !Number.isNaN(date.clock);
    const dmy = hasClock ? date.daysIn('dmy') : NaN;
    const mdy = hasClock ? date.daysIn('mdy') : NaN;
    const ymd = hasClock ? date.daysIn('ymd') : NaN;
    if (!Number.isNaN(dmy)) counts.dmy++;
    if (!Number.isNaN(mdy)) counts.mdy++;
    if (!Number.isNaN(ymd)) counts.ymd++;
    const exists = !(Number.isNaN(dmy) && Number.isNaN(mdy) && Number.isNaN(ymd));
    if (date.maySpan) this.addSpan(date, exists);
    if (!Number.isNaN(date.dottedClock)) this.dottedClocks.add('%H.%M.%S', line);
    if (!exists && date.spanEnd < 0) return count(this.types.text, line);
    count(this.types.date, line);
    if (exists) this.dates.add(date, dmy, mdy, ymd);
    if (date.writtenYear >= FIRST_BUDDHIST_YEAR && date.writtenYear <= LAST_BUDDHIST_YEAR)
      counts.buddhistYears++;
    if (date.assumesEra) counts.assumedEra++;
    if (date.hasNote) counts.notes++;
    if (date.versionLike) counts.versionLike++;
    this.formats.add(date.format, line);
    if (!fitsStrptime(date, bytes, start, end)) counts.beyondStrptime++;
    if (date.separator === '') return;
    counts.ambiguousOrder++;
    if (date.separator === '.') counts.dotted++;
    if (date.separator === '-') counts.dashed++;
    if (dmy !== mdy) counts.orderMatters++;
  }

  private addSpan({ spanEnd, writtenYear }: DateCell, isAlsoDate: boolean): void {
    const { counts } = this;
    counts.maySpan++;
    if (spanEnd < 0) return;
    counts.spans++;
    if (spanEnd === writtenYear + 1) counts.yearSpans++;
    if (!isAlsoDate) counts.spansOnly++;
    this.dates.addSpanEnd(spanEnd);
  }

  private addWord(word: Word, line: number, times = 1): void {
    const { types, words } = this;
    const { meaning, text } = word;
    const spellings = words.tallies.size;
    words.add(word, line, times);
    if (meaning === 'missing') return count(types.empty, line, times);
    if (meaning === 'infinite') return count(types.number, line, times);
    count(meaning === 'gap' || text.length === 1 ? types.text : types.boolean, line, times);
    if (meaning !== 'gap' && words.tallies.size > spellings) this.learnBoolean(word);
  }

  private learnBoolean(word: Word): void {
    const addRepeats = (tally: Tally): void => {
      this.counts.cells += tally.count;
      this.addWord(word, tally.line, tally.count);
    };
    this.knownBooleans.push({ bytes: word.bytes, isTrue: word.meaning === 'true', addRepeats });
  }

  private addText(bytes: Buffer, start: number, end: number, line: number): void {
    const tokens = this.knownTokens;
    count(this.types.text, line);
    if (end - start <= 2 && isLetter(bytes[start]) && isLetter(bytes[end - 1])) {
      if (end - start === 1) this.counts.oneLetter++;
      else this.counts.twoLetters++;
    }
    if (end - start > this.tokenBytes && !this.isLongCensored(bytes, start, end)) return;
    for (let i = 0; i < tokens.length; i++) {
      if (rangeEquals(bytes, start, end, tokens[i].bytes)) return count(tokens[i].tally, line);
    }
    // `#DIV/0!` is a word despite its digit.
    const last = bytes[start] === HASH && bytes[end - 1] === EXCLAMATION ? end - 3 : end - 1;
    for (let at = last; at >= start; at--) if (isDigit(bytes[at])) return;
    this.learnToken(Buffer.from(bytes.subarray(start, end)), { count: 1, line });
  }

  private isLongCensored(bytes: Buffer, start: number, end: number): boolean {
    if (this.tokenBytes === 0 || end - start > MAX_CENSORED_BYTES) return false;
    const mayBeBelow = (bytes[start] | LOWER_CASE) === LOWER_B;
    return mayBeBelow && sideOfLimit(bytes.toString('latin1', start, end)) !== undefined;
  }

  private learnToken(bytes: Buffer, tally: Tally): void {
    const addRepeats = (more: Tally): void => count(tally, more.line, more.count);
    this.knownTokens.push({ bytes, tally, addRepeats });
  }
}

function newTypeTallies(): Record<CellType, Tally> {
  const none = (): Tally => ({ count: 0, line: 0 });
  return {
    integer: none(),
    number: none(),
    date: none(),
    time: none(),
    boolean: none(),
    text: none(),
    empty: none(),
  };
}
