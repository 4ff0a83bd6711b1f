// Converts runs of ordinary cells with the WebAssembly kernels, and then updates the column's type
// counter and converter as if they had handled those cells themselves.
import type { FileSettings } from '@csvmill/settings';
import { COMMA, POINT } from '../../core/bytes/bytes.js';
import { valuePrefixesOf } from '../cells/value-prefixes.js';
import { zoneOf, type Conversion } from '../plan/conversion.js';
import * as contract from '../../core/kernels/contract.js';
import { loadKernels, addressAfter } from '../../core/kernels/kernels.js';
import type { Converter } from './converter.js';
import type { RowBlock } from '../rows/row-reader.js';
import type { KnownText, ColumnTypeCounter } from './column-type-counter.js';

const {
  BLANK,
  AMBIGUOUS_MARK,
  FIRST_KNOWN,
  ISO_DATE,
  KINDS,
  WITH_MARK,
  WITH_EXPONENT,
  TALLIES,
  TEXT,
  WHOLE,
} = contract;
/** In the order in which the kernel tallies them. */
const ISO_FORMATS = [
  '%Y-%m-%d',
  ...[' ', 'T'].flatMap((between) =>
    ['', '%z', ':%S', ':%S%z'].map((end) => `%Y-%m-%d${between}%H:%M${end}`),
  ),
];
/** An output line is at most twice as long as its cell (all escapes), plus this many bytes. */
const LINE_OVERHEAD = 8;

/** The state of one column while a part is read. */
export interface ColumnState {
  conversion: Conversion;
  counter: ColumnTypeCounter;
  converter: Converter;
  /** If wanted: the rows of the current block that no kernel took. */
  leftRows?: number[];
}

export class WasmFastPath {
  private readonly kernels = loadKernels();
  private addresses = { cells: 0, values: 0, text: 0, lines: 0 };
  private known: KnownText[] = [];
  /** How many texts the counter knew when `known` was last updated. */
  private syncedCount = -1;

  constructor(private readonly settings: FileSettings) {
    this.kernels.bytes.set(valuePrefixesOf(settings.missingMarkers), contract.VALUE_PREFIXES);
  }

  /** Copies a block into the kernels' memory. */
  load({ bytes, cells, rows, span }: RowBlock, width: number): void {
    const { kernels } = this;
    const used = cells.subarray(0, 2 * width * rows);
    const [from, to] = span ?? [0, bytes.length];
    const values = addressAfter(contract.FREE, used.byteLength);
    const text = addressAfter(values, 8 * rows);
    const lines = addressAfter(text, to - from);
    kernels.reserve(addressAfter(lines, 2 * (to - from) + LINE_OVERHEAD * rows));
    kernels.integers.set(used, contract.FREE / 4);
    bytes.copy(kernels.bytes, text, from, to);
    this.addresses = { cells: contract.FREE, values, text: text - from, lines };
  }

  open({ converter }: ColumnState, { rows }: RowBlock, column: number, width: number): void {
    const { text, cells, values, lines } = this.addresses;
    this.kernels.call.setColumn(
      text,
      cells + 8 * column,
      width,
      rows,
      values,
      lines,
      converter.writesLines,
    );
    this.known = [];
    this.syncedCount = -1;
  }

  /** Takes the ordinary cells from this row on, and returns the row of the first other one. */
  convert(state: ColumnState, from: number): number {
    const to = this.callKernel(state, from);
    if (to === from) return to;
    const { bytes, doubles } = this.kernels;
    const { lines, values } = this.addresses;
    state.converter.putConverted(
      bytes.subarray(lines, lines + this.kernels.result(contract.WRITTEN)),
      doubles.subarray(values / 8 + from, values / 8 + to),
    );
    return to;
  }

  /** Passes on what the kernel has tallied since the column was opened. */
  close({ conversion, counter, converter }: ColumnState, { lines }: RowBlock): void {
    const { integers } = this.kernels;
    for (let kind = 0, slot = TALLIES / 4; kind < KINDS; kind++, slot += 2) {
      if (integers[slot] === 0) continue;
      const tally = { count: integers[slot], line: lines[integers[slot + 1]] };
      integers[slot] = 0;
      if (kind === BLANK) counter.addBlanks(tally);
      else if (kind === TEXT) counter.addTexts(tally);
      else if (kind >= FIRST_KNOWN) this.known[kind - FIRST_KNOWN].addRepeats(tally);
      else if (kind >= ISO_DATE) counter.addIsoDates(tally, ISO_FORMATS[kind - ISO_DATE]);
      else {
        const mark = kind === WITH_MARK || kind === AMBIGUOUS_MARK ? markOf(conversion) : 0;
        counter.addNumbers(tally, {
          whole: kind === WHOLE,
          mark,
          ambiguousMark: kind === AMBIGUOUS_MARK,
        });
      }
      if (kind === BLANK) converter.result.missing += tally.count;
      else if (kind >= WITH_EXPONENT && kind <= AMBIGUOUS_MARK)
        converter.result.fractional += tally.count;
    }
  }

  private callKernel({ conversion, counter }: ColumnState, row: number): number {
    const { call } = this.kernels;
    switch (conversion.kind) {
      case 'number': {
        let low = -Infinity;
        let high = Infinity;
        for (const value of conversion.sentinels) {
          if (value < 0) low = Math.max(low, value);
          else high = Math.min(high, value);
        }
        return call.convertNumbers(row, markOf(conversion), conversion.wholeOnly, low, high);
      }
      case 'datetime':
        return call.convertDates(row, zoneOf(conversion, this.settings) === 'UTC');
      case 'text':
        return call.convertTexts(row, this.syncKnownTexts(counter.knownTokens), counter.tokenBytes);
      case 'boolean':
        return call.convertBooleans(row, this.syncKnownTexts(counter.knownBooleans));
      case 'time':
        return row;
    }
  }

  /** Gives the kernel the texts that it may tally, and returns how many. The list only ever grows. */
  private syncKnownTexts(texts: KnownText[]): number {
    if (texts.length === this.syncedCount) return this.known.length;
    const { bytes } = this.kernels;
    this.syncedCount = texts.length;
    this.known = texts
      .filter((text) => text.bytes.length <= contract.KNOWN_BYTES)
      .slice(0, contract.MAX_KNOWN);
    this.known.forEach((text, index) => {
      const entry = contract.KNOWN + contract.KNOWN_STRIDE * index;
      bytes.set(text.bytes, entry);
      bytes[entry + contract.KNOWN_BYTES] = text.bytes.length;
      bytes[entry + contract.KNOWN_BYTES + 1] = text.isTrue ? 1 : 0;
    });
    return this.known.length;
  }
}

function markOf(conversion: Conversion): number {
  return conversion.kind === 'number' && conversion.decimal === ',' ? COMMA : POINT;
}
