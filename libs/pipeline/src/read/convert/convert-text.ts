import { BACKSLASH, byteSet, CR, LF, LOWER_N, LOWER_R } from '../../core/bytes/bytes.js';
import type { CellKind, CellReader } from '../cells/cell-reader.js';
import { FORMULA_INITIALS, isFormula } from '../../core/text/csv-text.js';
import type { TextConversion } from '../plan/conversion.js';
import type { ColumnBuffers } from './column-buffers.js';
import { Converter } from './converter.js';

const NEEDS_ESCAPE = byteSet([BACKSLASH, LF, CR]);

export class TextConverter extends Converter {
  constructor(
    buffers: ColumnBuffers,
    writesLines: boolean,
    private readonly conversion: TextConversion,
  ) {
    super(buffers, writesLines);
  }

  put(kind: CellKind, cell: CellReader, bytes: Buffer): undefined {
    const { naIsValue, dropsApostrophes } = this.conversion;
    const { end, word } = cell;
    const keepsApostrophe = cell.wrapper === 'apostrophe' && !dropsApostrophes;
    const start = keepsApostrophe ? bytes.lastIndexOf("'", cell.start - 1) : cell.start;
    const marked =
      kind === 'word' && word.meaning === 'missing' && !(naIsValue && /^na$/i.test(word.text));
    if (kind === 'blank' || marked) {
      this.result.missing++;
      if (this.writesLines) this.buffers.lines.writeLine('');
      return;
    }
    if (FORMULA_INITIALS[bytes[start]] === 1 && isFormula(bytes.toString('utf8', start, end))) {
      this.result.formulas++;
    }
    if (this.writesLines) this.copyEscaped(bytes, start, end);
  }

  private copyEscaped(bytes: Buffer, start: number, end: number): void {
    const { lines } = this.buffers;
    const target = lines.reserve(2 * (end - start) + 1);
    let to = lines.length;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      if (NEEDS_ESCAPE[byte] === 0) target[to++] = byte;
      else {
        target[to++] = BACKSLASH;
        target[to++] = byte === LF ? LOWER_N : byte === CR ? LOWER_R : BACKSLASH;
      }
    }
    target[to] = LF;
    lines.length = to + 1;
  }
}

export class BooleanConverter extends Converter {
  put(kind: CellKind, { word, number }: CellReader): string | undefined {
    const isBit = kind === 'number' && number.whole && (number.value === 0 || number.value === 1);
    const meaning = isBit ? String(number.value === 1) : kind === 'word' ? word.meaning : kind;
    const isValue = meaning === 'true' || meaning === 'false';
    if (this.writesLines) this.buffers.lines.writeLine(isValue ? meaning : '');
    if (isValue) return undefined;
    const isMissing = meaning === 'blank' || meaning === 'missing' || meaning === 'gap';
    this.result[isMissing ? 'missing' : 'invalid']++;
    return isMissing ? undefined : 'invalid: neither true nor false';
  }
}
