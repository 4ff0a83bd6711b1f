// MATLAB source for values. It is plain ASCII, as older versions read scripts in a local encoding.
import { oneLine } from '../../core/text/column-format.js';
import { toSignificant } from '../../core/text/numbers.js';

/** Keeps the lines of a script short enough to read. */
const NUMBERS_PER_LINE = 8;

export function matlabText(text: string): string {
  // Octave puts labels between double quotes for gnuplot, unescaped. A quote or a backslash could
  // end the label there, and what follows it would run, as would anything between backticks.
  const line = oneLine(text).replace(/["`]/g, "'").replaceAll('\\', '∖');
  if (/^[ -~]*$/.test(line)) return `'${line.replaceAll("'", "''")}'`;
  return `native2unicode(uint8([${Buffer.from(line).join(' ')}]), 'UTF-8')`;
}

export function matlabNumber(value: number | null): string {
  return String(value ?? NaN).replace('Infinity', 'Inf');
}

/** A row vector, rounded to the given significant digits if any. */
export function matlabVector(values: (number | null)[], digits?: number): string {
  const texts = values.map((value) =>
    matlabNumber(digits === undefined || value === null ? value : toSignificant(value, digits)),
  );
  const lines: string[] = [];
  for (let from = 0; from < texts.length; from += NUMBERS_PER_LINE) {
    lines.push(texts.slice(from, from + NUMBERS_PER_LINE).join(' '));
  }
  return `[${lines.join(' ...\n  ')}]`;
}
