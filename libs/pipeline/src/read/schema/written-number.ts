// One cell's number, as the `clean` stage would read it.
import type { CellReader } from '../cells/cell-reader.js';
import { applyAffix, type Affixes } from '../../core/vocabulary/affixes.js';
import { isSameCurrency } from '../../core/vocabulary/currencies.js';
import { convertUnit } from '../../core/vocabulary/units.js';

export interface WrittenNumber {
  /** Plain digits, with a decimal point. */
  digits: string;
  unit: string;
  /** The thousands mark; empty if there is none. */
  grouping: string;
  bracketed: boolean;
}

export const PLAIN_NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;

/** Undefined if the text is no number under this decimal mark and these affixes. */
export function writtenNumberOf(
  text: string,
  decimal: string,
  cell: CellReader,
  affixes: Affixes = [],
): WrittenNumber | undefined {
  if (cell.readText(text) !== 'number') return undefined;
  const { number } = cell;
  const otherMark = number.mark !== 0 && number.mark !== decimal.charCodeAt(0);
  if (otherMark && !number.ambiguousMark) return undefined;
  const digits = number.text || text.replace(',', '.');
  const [ofUnit, ofAffix] = [number.unit, number.affix].map(
    (written) => affixes.find(([affix]) => affix === written)?.[1],
  );
  if (number.affix !== '' && ofAffix === undefined) return undefined;
  return {
    digits: applyAffix(applyAffix(otherMark ? digits.replace('.', '') : digits, ofUnit), ofAffix),
    unit: ofUnit === undefined ? number.unit : '',
    grouping: otherMark ? String.fromCharCode(number.mark) : number.grouping,
    bracketed: number.bracketed || ofUnit !== undefined,
  };
}

/** The number in a column's unit; undefined if it has one that does not convert. */
export function digitsIn(unit: string, written: WrittenNumber): string | undefined {
  if (written.unit === '' || isSameCurrency(written.unit, unit)) return written.digits;
  return convertUnit(written.digits, written.unit, unit)?.toString();
}
