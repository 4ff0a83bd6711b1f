// Numbers for people to read. `Intl` is avoided: its first use costs 25 ms.

const MINUS = '−';
const SUPERSCRIPTS = '⁰¹²³⁴⁵⁶⁷⁸⁹';
/** Stands for a figure that the values do not define. */
export const UNDEFINED = '–';

function grouped(digits: string): string {
  return digits.length < 4 ? digits : digits.replace(/\B(?=(\d{3})+$)/g, ',');
}

export function formatCount(count: number): string {
  return grouped(String(count));
}

/** A count with its noun: "1 row", "1,200 rows". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

export function powerOfTen(exponent: number): string {
  const digits = String(Math.abs(exponent)).replace(/\d/g, (digit) => SUPERSCRIPTS[+digit]);
  return `10${exponent < 0 ? '⁻' : ''}${digits}`;
}

/** Four digits stay ungrouped, so that a year reads as one. */
export function formatDecimal(text: string): string {
  const negative = text.startsWith('-');
  const point = text.includes('.') ? text.indexOf('.') : text.length;
  const whole = text.slice(negative ? 1 : 0, point);
  return (negative ? MINUS : '') + (whole.length > 4 ? grouped(whole) : whole) + text.slice(point);
}

export function formatScientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split('e');
  return `${formatDecimal(String(+mantissa))}×${powerOfTen(+exponent)}`;
}

/** Those that a double holds exactly. */
const POWERS_OF_TEN = Array.from({ length: 23 }, (_, power) => +`1e${power}`);
/** Up to so many digits, scaling a value errs by less than `TIE_MARGIN` of its last one. */
const MAX_SCALED_DIGITS = 9;
const TIE_MARGIN = 1e-6;

/** Exactly `+value.toPrecision(digits)`, which prints and parses a text and takes five times as long. */
export function toSignificant(value: number, digits: number): number {
  const scale = POWERS_OF_TEN[digits - 1 - Math.floor(Math.log10(Math.abs(value)))];
  const scaled = Math.abs(value) * scale;
  const whole = Math.round(scaled);
  const isSure =
    digits <= MAX_SCALED_DIGITS &&
    scaled >= POWERS_OF_TEN[digits - 1] &&
    scaled < POWERS_OF_TEN[digits] &&
    Math.abs(scaled - whole) < 0.5 - TIE_MARGIN;
  return isSure ? (Math.sign(value) * whole) / scale : +value.toPrecision(digits);
}

/** Rounds to significant digits, but never rounds a whole digit away. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return UNDEFINED;
  const size = Math.abs(value);
  if (size === 0) return '0';
  if (size < 1e-4 || size >= 10 ** Math.max(digits, 10)) return formatScientific(value, digits);
  const rounded = size >= 10 ** digits ? Math.round(value) : toSignificant(value, digits);
  return formatDecimal(String(rounded));
}

/** The significant digits needed to tell apart values of this size and spread. */
export function digitsFor(size: number, spread: number, minDigits = 4): number {
  if (!(spread > 0)) return 15;
  const needed = Math.ceil(Math.log10(Math.abs(size) / spread)) + minDigits - 2;
  return Math.min(15, Math.max(minDigits, needed));
}

/** A share from 0 to 1 as a percentage. Only none is 0% and only all is 100%. */
export function formatShare(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return `${+(100 * share).toFixed(share < 0.1 || share > 0.99 ? 1 : 0)}%`;
}

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return counted(bytes, 'byte');
  const rounded = +bytes.toPrecision(3);
  const power = Math.min(4, Math.floor(Math.log10(rounded) / 3));
  return `${formatNumber(rounded / 1000 ** power, 3)} ${'kMGT'[power - 1]}B`;
}

/** "a", "a and b", "a, b and c". */
export function listed(items: string[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;
}
