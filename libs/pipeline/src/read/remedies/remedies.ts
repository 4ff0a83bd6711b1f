// What each remedy does to a cell's text, and its description for issues and reports.
import type { FileSettings, Remedy } from '@csvmill/settings';
import { CellReader } from '../cells/cell-reader.js';
import { isRunOfNines } from '../cells/numbers/parse-plain-number.js';
import type { RemedyKind } from '../../core/profile/rules.js';
import type { NumberConversion } from '../plan/conversion.js';
import { digitsIn, writtenNumberOf } from '../schema/written-number.js';

/** Maps a cell's trimmed text to its new text. */
export type CellChange = (text: string) => string;

/** How the numbers of a column are written. */
type NumberNotation = Pick<NumberConversion, 'decimal' | 'unit' | 'sentinels' | 'affixes'>;

const CASES: Record<NonNullable<Remedy['case']>, CellChange> = {
  upper: (text) => text.toUpperCase(),
  lower: (text) => text.toLowerCase(),
  title: (text) =>
    text.toLowerCase().replace(/(?<![\p{L}\p{M}\d'’])\p{L}/gu, (letter) => letter.toUpperCase()),
};
/** The digits that a double holds for certain: 0.1 × 3 is to be 0.3. */
const DOUBLE_DIGITS = 15;

function paddingOf({ pad = 0 }: Remedy): { length: number; filler: string; side: string } {
  const given = typeof pad === 'number' ? { length: pad } : pad;
  return { length: given.length, filler: given.with ?? '0', side: given.side ?? 'left' };
}

function padded(remedy: Remedy, cell: CellReader): CellChange {
  const { length, filler, side } = paddingOf(remedy);
  return (text) => {
    const lacking = length - [...text].length;
    if (lacking <= 0 || text === '') return text;
    if (cell.readText(text) === 'word' && cell.word.meaning === 'missing') return text;
    if (side === 'right') return text + filler.repeat(lacking);
    const sign = filler === '0' && /^[-+]\d/.test(text) ? text[0] : '';
    return sign + filler.repeat(lacking) + text.slice(sign.length);
  };
}

function scaled({ scale = 1 }: Remedy): (value: number) => number {
  const { from, to } = typeof scale === 'number' ? { from: [0, 1], to: [0, scale] } : scale;
  return (value) => {
    const stretched = ((value - from[0]) * (to[1] - to[0])) / (from[1] - from[0]);
    const result = to[0] + stretched;
    if (Number.isSafeInteger(result)) return result;
    // A sum is only as exact as its larger term.
    const lost = Math.log10(Math.max(Math.abs(to[0]), Math.abs(stretched)) / Math.abs(result));
    const digits = DOUBLE_DIGITS - Math.ceil(Math.max(0, lost));
    return digits >= 1 ? Number(result.toPrecision(digits)) : 0;
  };
}

function computed(
  compute: (value: number) => number,
  keepsUnit: boolean,
  { decimal, unit, sentinels, affixes }: NumberNotation,
  settings: FileSettings,
): CellChange {
  const cell = new CellReader(settings);
  // A scaled or clamped -999 would look like a measurement, so it is emptied instead.
  const isSentinel = (value: number): boolean =>
    sentinels.includes(value) || (settings.sentinels && value <= -999 && isRunOfNines(value));
  return (text) => {
    const figure = writtenNumberOf(text, decimal, cell, affixes);
    const value = Number(figure && digitsIn(unit, figure));
    if (!Number.isFinite(value)) return text;
    const result = compute(value);
    const suffix = figure?.unit ? ` ${unit}` : '';
    if (result === value && (keepsUnit || suffix === '')) return text;
    const { censored } = cell.number;
    if (censored === '' && isSentinel(value)) return '';
    // A censored result stays one. A negative factor moves it to the other side of its limit.
    const isReversed = censored !== '' && compute(value + Math.abs(value) + 1) < result;
    const sign = censored === '' ? '' : (censored === 'below') === isReversed ? '>' : '<';
    return sign + String(result).replace('.', decimal) + (keepsUnit ? suffix : '');
  };
}

export function changeOf(
  kind: Exclude<RemedyKind, 'lookup' | 'rename'>,
  remedy: Remedy,
  notation: NumberNotation,
  settings: FileSettings,
): CellChange {
  switch (kind) {
    case 'case':
      return CASES[remedy.case ?? 'lower'];
    case 'map': {
      const values = new Map(Object.entries(remedy.map ?? {}));
      return (text) => values.get(text) ?? text;
    }
    case 'pad':
      return padded(remedy, new CellReader(settings));
    case 'scale':
      return computed(scaled(remedy), false, notation, settings);
    case 'clamp': {
      const { min = -Infinity, max = Infinity } = remedy.clamp ?? {};
      return computed((value) => Math.min(max, Math.max(min, value)), true, notation, settings);
    }
  }
}

export function describeRemedy(kind: RemedyKind, remedy: Remedy): string {
  const { scale, clamp: { min, max } = {}, lookup } = remedy;
  switch (kind) {
    case 'lookup':
      return `looked up in ${lookup?.file} by ${lookup?.on.join(' and ')}`;
    case 'case':
      return `put in ${remedy.case} case`;
    case 'map':
      return 'mapped to another value';
    case 'pad': {
      const { length, filler, side } = paddingOf(remedy);
      return `padded on the ${side} with ${filler} to ${length} characters`;
    }
    case 'scale':
      return typeof scale === 'object'
        ? `scaled from [${scale.from.join(', ')}] to [${scale.to.join(', ')}]`
        : `multiplied by ${scale}`;
    case 'clamp':
      if (min === undefined) return `clamped to at most ${max}`;
      return max === undefined ? `clamped to at least ${min}` : `clamped to [${min}, ${max}]`;
    case 'rename':
      return `renamed from ${remedy.column}`;
  }
}
