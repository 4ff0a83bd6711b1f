import { holdsAt, isDigit, isLetter, POINT } from '../cells/bytes.js';
import { compactSeconds } from '../cells/calendar.js';
import type { CellKind, CellReader } from '../cells/cell-reader.js';
import type { NumberCell } from '../cells/plain-number.js';
import type { Word } from '../cells/words.js';
import type { CellType, Tally } from '../profile/table.js';
import { MOST_TOKENS, MOST_UNITS, noCounts, type Evidence, type Tallies } from './evidence.js';

const MOST_TOKEN_BYTES = 20;
const COMPACT_FORMATS: Record<number, string> = {
  8: '%Y%m%d',
  12: '%Y%m%d%H%M',
  14: '%Y%m%d%H%M%S',
};
const ADDRESS = /^(?:(?:[01]\d\d|2[0-4]\d|25[0-5]|^\d\d?)(?:\.|$)){4}$/;

function count(tally: Tally, line: number): void {
  if (tally.count++ === 0) tally.line = line;
}

/** Tallies by key. Cells come in runs, so the last key is remembered. */
class Tallier<Key> {
  readonly tallies = new Map<Key, Tally>();
  private lastKey: Key | undefined;
  private last: Tally = { count: 0, line: 0 };

  add(key: Key, line: number): void {
    if (key !== this.lastKey) {
      const known = this.tallies.get(key);
      this.lastKey = key;
      this.last = known ?? { count: 0, line };
      if (!known) this.tallies.set(key, this.last);
    }
    this.last.count++;
  }
}

/** Collects the evidence of one column in one part. */
export class Witness {
  private readonly counts = noCounts();
  private readonly types = newTypeTallies();
  private readonly words = new Tallier<Word>();
  private readonly units = new Tallier<string>();
  private readonly groupings = new Tallier<string>();
  private readonly formats = new Tallier<string>();
  private readonly tokens: { bytes: Buffer; tally: Tally }[] = [];

  see(kind: CellKind, cell: CellReader, bytes: Buffer, line: number): void {
    this.counts.cells++;
    if (kind === 'number') this.seeNumber(cell, bytes, line);
    else if (kind === 'text') this.seeText(bytes, cell.start, cell.end, line);
    else if (kind === 'word') this.seeWord(cell.word, line);
    else if (kind === 'date') this.seeDate(cell, line);
    else if (kind === 'blank') {
      this.counts.blanks++;
      count(this.types.empty, line);
    } else {
      const exists = !Number.isNaN(cell.date.clock);
      if (exists) this.counts.times++;
      if (exists) this.formats.add(cell.date.format, line);
      count(exists ? this.types.time : this.types.text, line);
    }
  }

  evidence(): Evidence {
    const words: Evidence['words'] = { missing: [], gap: [], true: [], false: [], infinite: [] };
    for (const [{ text, meaning }, tally] of this.words.tallies) words[meaning].push([text, tally]);
    return {
      counts: this.counts,
      cellTypes: (Object.entries(this.types) as Tallies<CellType>).filter(
        ([, tally]) => tally.count > 0,
      ),
      words,
      units: [...this.units.tallies],
      groupings: [...this.groupings.tallies],
      formats: [...this.formats.tallies],
      tokens: this.tokens.map(({ bytes, tally }) => [bytes.toString(), tally]),
    };
  }

  private seeNumber(cell: CellReader, bytes: Buffer, line: number): void {
    const { counts, types } = this;
    const { number } = cell;
    counts.numbers++;
    if (number.mark === POINT) {
      if (number.either) counts.eitherPoint++;
      else counts.pointOnly++;
    } else if (number.mark !== 0) {
      if (number.either) counts.eitherComma++;
      else counts.commaOnly++;
    }
    const isCode = number.whole && number.padded && number.value >= 0;
    if (isCode) counts.padded++;
    count(isCode ? types.text : number.whole ? types.integer : types.number, line);
    if (number.text !== '')
      this.seeWrittenNumber(number, bytes.toString('latin1', cell.start, cell.end), line);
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

  private seeWrittenNumber(number: NumberCell, text: string, line: number): void {
    const { units } = this;
    if (number.bracketed) this.counts.bracketed++;
    if (number.grouping !== '') this.groupings.add(number.grouping, line);
    if (number.grouping === '.' && ADDRESS.test(text)) this.counts.addresses++;
    if (number.unit !== '' && units.tallies.size <= MOST_UNITS) units.add(number.unit, line);
  }

  private seeDate({ date }: CellReader, line: number): void {
    const { counts } = this;
    const hasClock = !Number.isNaN(date.clock);
    const dmy = hasClock ? date.daysIn('dmy') : NaN;
    const mdy = hasClock ? date.daysIn('mdy') : NaN;
    const ymd = hasClock ? date.daysIn('ymd') : NaN;
    if (!Number.isNaN(dmy)) counts.dmy++;
    if (!Number.isNaN(mdy)) counts.mdy++;
    if (!Number.isNaN(ymd)) counts.ymd++;
    if (Number.isNaN(dmy) && Number.isNaN(mdy) && Number.isNaN(ymd))
      return count(this.types.text, line);
    count(this.types.date, line);
    this.formats.add(date.format, line);
    if (date.separator === '') return;
    counts.open++;
    if (date.separator === '.') counts.dotted++;
    if (date.separator === '-') counts.dashed++;
    if (dmy !== mdy) counts.orderMatters++;
    if (date.versionLike) counts.versionLike++;
  }

  private seeWord(word: Word, line: number): void {
    const { types } = this;
    const { meaning, text } = word;
    this.words.add(word, line);
    if (meaning === 'missing') count(types.empty, line);
    else if (meaning === 'infinite') count(types.number, line);
    else count(meaning === 'gap' || text.length === 1 ? types.text : types.boolean, line);
  }

  private seeText(bytes: Buffer, start: number, end: number, line: number): void {
    const { tokens } = this;
    count(this.types.text, line);
    if (end - start <= 2 && isLetter(bytes[start]) && isLetter(bytes[end - 1])) {
      if (end - start === 1) this.counts.oneLetter++;
      else this.counts.twoLetters++;
    }
    if (end - start > MOST_TOKEN_BYTES || tokens.length > MOST_TOKENS) return;
    for (let i = 0; i < tokens.length; i++) {
      if (holdsAt(bytes, start, end, tokens[i].bytes)) return count(tokens[i].tally, line);
    }
    for (let at = end - 1; at >= start; at--) if (isDigit(bytes[at])) return;
    tokens.push({ bytes: Buffer.from(bytes.subarray(start, end)), tally: { count: 1, line } });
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
