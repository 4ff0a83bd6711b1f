import type { FileSettings } from '@csvmill/settings';
import { COMMA, rangeEquals, LF, POINT } from '../../core/bytes/bytes.js';
import type { CellKind, CellReader } from '../cells/cell-reader.js';
import { applyAffix, type AffixMeaning } from '../../core/vocabulary/affixes.js';
import { sideOfLimit } from '../../core/vocabulary/status-words.js';
import { convertUnit } from '../../core/vocabulary/units.js';
import { withFields } from '../../core/lists/with-fields.js';
import type { NumberConversion } from '../plan/conversion.js';
import type { ColumnBuffers } from './column-buffers.js';
import { ValueConverter } from './converter.js';
import { summarise, type ConversionResult } from './conversion-result.js';
import { mergeExtremes, type Extremes } from './extremes.js';

export class NumberConverter extends ValueConverter {
  private readonly mark: number;
  private readonly affixes: Map<string, AffixMeaning>;
  /** The words in place of a value, each with the side of its limit if it is a censored result. */
  private readonly words: [bytes: Buffer, side: 'below' | 'above' | undefined][];
  /** The bytes of each entry of `result.sentinels`. */
  private readonly spellings: Buffer[] = [];

  constructor(
    buffers: ColumnBuffers,
    writesLines: boolean,
    private readonly conversion: NumberConversion,
    private readonly censoredAs: FileSettings['censored'],
  ) {
    super(buffers, writesLines);
    this.mark = conversion.decimal === ',' ? COMMA : POINT;
    this.affixes = new Map(conversion.affixes);
    const { missingWords = [], censoredWords = [] } = conversion;
    this.words = [...missingWords, ...censoredWords].map((word) => [
      Buffer.from(word),
      censoredWords.includes(word) ? sideOfLimit(word) : undefined,
    ]);
  }

  put(kind: CellKind, cell: CellReader, bytes: Buffer): string | undefined {
    const { number, start, end } = cell;
    if (kind !== 'number') {
      if (this.isMissing(kind, cell)) return this.putMissing();
      const word = this.words.find(([text]) => rangeEquals(bytes, start, end, text));
      if (word) return this.putWord(word[1]);
      return this.putInvalid(
        kind === 'word' && cell.word.meaning === 'infinite' ? 'infinite' : 'not a number',
      );
    }
    const otherMark = number.mark !== 0 && number.mark !== this.mark;
    if (otherMark || number.looksLikeCode || number.text !== '')
      return this.putRewritten(cell, bytes, otherMark);
    if (this.isSentinel(number.value)) return this.putSentinel(number.value, cell, bytes);
    const problem = this.storeValue(number.value, number.whole);
    if (problem !== false) return problem;
    if (this.writesLines) this.copyLine(bytes, start, end);
    return undefined;
  }

  override finish(): ConversionResult {
    const chunks: Extremes[] = [];
    const summary = summarise(this.buffers.view(), chunks);
    return withFields(this.result, { summary, extremes: mergeExtremes(chunks) });
  }

  /** Copying the cell's own digits keeps every one of them, and is far quicker than printing. */
  private copyLine(bytes: Buffer, start: number, end: number): void {
    const { lines } = this.buffers;
    const target = lines.reserve(end - start + 1);
    let to = lines.length;
    for (let at = start; at < end; at++) target[to++] = bytes[at] === COMMA ? POINT : bytes[at];
    target[to] = LF;
    lines.length = to + 1;
  }

  private putRewritten(cell: CellReader, bytes: Buffer, otherMark: boolean): string | undefined {
    const { number } = cell;
    const { unit, decimal } = this.conversion;
    if (otherMark && !number.ambiguousMark)
      return this.putInvalid(`not a number with the decimal mark "${decimal}"`);
    let text =
      number.text ||
      bytes
        .toString('latin1', cell.start, cell.end)
        .replace(',', '.')
        .replace(/^(-?)0+(?=\d)/, '$1');
    if (otherMark) text = text.replace('.', '');
    const [ofUnit, ofAffix] = [this.affixes.get(number.unit), this.affixes.get(number.affix)];
    if (number.affix !== '' && ofAffix === undefined) return this.putInvalid('not a plain number');
    text = applyAffix(applyAffix(text, ofUnit), ofAffix);
    if (number.unit !== '' && number.unit !== unit && ofUnit === undefined) {
      const converted = convertUnit(text, number.unit, unit);
      if (converted === undefined)
        return this.putInvalid(unit ? `not in ${unit}` : 'not a plain number');
      text = String(converted);
    }
    if (number.censored !== '') return this.putCensored(text, number.censored);
    const value = Number(text);
    if (this.isSentinel(value)) return this.putSentinel(value, cell, bytes);
    const isFlagged = ofUnit === 'flag' || ofAffix === 'flag';
    return this.putDigits(text) ?? (isFlagged ? 'flagged: read without its flag' : undefined);
  }

  /** Without a limit, only zero can stand for a censored result. */
  private putWord(side: 'below' | 'above' | undefined): string {
    if (side === 'below' && this.censoredAs === 'zero') this.putDigits('0');
    else this.putMissing();
    if (!side) return 'missing: a word for no value';
    this.result.censored[side]++;
    return `censored: ${side} a limit that is not stated`;
  }

  private putDigits(text: string): string | undefined {
    const problem = this.storeValue(Number(text), !/[.eE]/.test(text));
    if (problem !== false) return problem;
    if (this.writesLines) this.buffers.lines.writeLine(text);
    return undefined;
  }

  /**
   * Returns false if the value is stored and the caller must write its line. Otherwise the cell has
   * been written as missing or invalid, and the result is that of `put`.
   */
  private storeValue(value: number, whole: boolean): string | undefined | false {
    const { buffers, result, conversion } = this;
    if (!Number.isFinite(value)) return this.putInvalid('infinite');
    if (!whole && !conversion.wholeOnly) result.fractional++;
    else if (!whole && !Number.isInteger(value)) return this.putInvalid('not a whole number');
    buffers.values[buffers.rows++] = value;
    return false;
  }

  private putCensored(limit: string, side: 'below' | 'above'): string {
    const { censoredAs } = this;
    const value = Number(limit);
    let digits = limit;
    // Half of a limit, or zero, is a possible value only for a result below a positive limit.
    if (side === 'below' && value > 0) {
      if (censoredAs === 'half') digits = String(value / 2);
      else if (censoredAs === 'zero') digits = '0';
    }
    if (censoredAs === 'missing') this.putMissing();
    else {
      const problem = this.putDigits(digits);
      if (problem !== undefined) return problem;
    }
    const { censored } = this.result;
    censored[side]++;
    if (Number.isFinite(value)) censored.greatestLimit = Math.max(censored.greatestLimit, value);
    return `censored: ${side} the limit`;
  }

  private isSentinel(value: number): boolean {
    const { sentinels } = this.conversion;
    return sentinels.length > 0 && sentinels.includes(value);
  }

  private putSentinel(value: number, { start, end }: CellReader, bytes: Buffer): string {
    const { sentinels } = this.result;
    const known = this.spellings.findIndex((spelling) => rangeEquals(bytes, start, end, spelling));
    if (known >= 0) sentinels[known].count++;
    else {
      this.spellings.push(Buffer.from(bytes.subarray(start, end)));
      sentinels.push({ text: bytes.toString('utf8', start, end), value, count: 1 });
    }
    this.putMissing();
    return 'missing: a fill value';
  }
}
