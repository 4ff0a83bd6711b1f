// Parses dates and times by the user's own strftime formats (the `dateFormats` setting).
import { InputError } from '../../../core/errors.js';
import { clockSeconds, daysOf, fullYear } from './calendar.js';
import type { DateCell } from './parse-date.js';
import { dateWord } from './date-words.js';
import { localWord } from './local-words.js';

const TWO_DIGITS = String.raw`\d\d?`;
const WORD = String.raw`\p{L}+`;
const DIRECTIVES: Record<string, string> = {
  ...{ Y: String.raw`\d{4}`, y: String.raw`\d\d`, j: String.raw`\d{1,3}`, f: String.raw`\d+` },
  ...{ m: TWO_DIGITS, d: TWO_DIGITS, H: TWO_DIGITS, I: TWO_DIGITS, M: TWO_DIGITS, S: TWO_DIGITS },
  ...{ b: WORD, a: WORD, p: '[ap]m', Z: WORD, z: String.raw`Z|[-+]\d\d(?::?\d\d)?` },
  s: String.raw`-?\d+(?:\.\d+)?`,
};
const SHORTHANDS: Record<string, string> = {
  ...{ F: '%Y-%m-%d', T: '%H:%M:%S', R: '%H:%M', D: '%m/%d/%y' },
  ...{ B: '%b', h: '%b', A: '%a', e: '%d', k: '%H', l: '%I' },
};

type Fields = Partial<Record<string, string>>;
export type FormatReader = (text: string, cell: DateCell) => 'date' | 'time' | undefined;

function patternOf(format: string): RegExp {
  const expanded = format.replace(
    /%-?(.)/g,
    (_, letter: string) => SHORTHANDS[letter] ?? `%${letter}`,
  );
  const seen = new Set<string>();
  const source = expanded.replace(/%(.?)|\s+|[$()*+.?[\\\]^{|}]/g, (match, letter?: string) => {
    if (letter === undefined) return match.trim() === '' ? String.raw`\s+` : `\\${match}`;
    if (letter === '%') return '%';
    if (!DIRECTIVES[letter] || seen.has(letter)) {
      throw new InputError(
        'bad-date-format',
        `The date format "${format}" has an unknown or repeated directive, %${letter}.`,
        `Use each of these at most once: %${Object.keys({ ...DIRECTIVES, ...SHORTHANDS }).join(' %')}.`,
      );
    }
    seen.add(letter);
    return `(?<${letter}>${DIRECTIVES[letter]})`;
  });
  return new RegExp(`^${source}$`, 'iu');
}

function dayOf({ Y, y, m, b, d, j }: Fields): number {
  const year = Y ? Number(Y) : y ? fullYear(Number(y)) : 1970;
  if (j) {
    const day = daysOf(year, 1, 1) + Number(j) - 1;
    return Number(j) >= 1 && day < daysOf(year + 1, 1, 1) ? day : NaN;
  }
  const word = b ? (dateWord(b) ?? localWord(b, 'month')) : undefined;
  const month = b ? (word?.kind === 'month' ? word.value : 0) : Number(m ?? 1);
  return daysOf(year, month, Number(d ?? 1));
}

function clockOf({ H, I, p, M, S, f }: Fields): number {
  const written = Number(H ?? I ?? 0);
  const hour = p && written <= 12 ? (written % 12) + (dateWord(p)?.value ?? 0) : written;
  return clockSeconds(hour, Number(M ?? 0), Number(`${S ?? 0}.${f ?? 0}`));
}

function offsetOf({ z, Z }: Fields): number {
  const word = dateWord(Z ?? z ?? '');
  if (word?.kind === 'zone') return word.value * 3600;
  const match = /([-+])(\d\d):?(\d\d)?/.exec(z ?? '');
  return match
    ? Number(`${match[1]}1`) * (Number(match[2]) * 3600 + Number(match[3] ?? 0) * 60)
    : NaN;
}

export function formatReader(format: string): FormatReader {
  const pattern = patternOf(format);
  const kind = /\(\?<[Yymbdjs]>/.test(pattern.source) ? 'date' : 'time';
  return (text, cell) => {
    const fields: Fields | undefined = pattern.exec(text)?.groups;
    if (!fields || (fields.Z && dateWord(fields.Z)?.kind !== 'zone')) return undefined;
    if (fields.s) cell.set(format, 0, Number(fields.s), 0);
    else cell.set(format, dayOf(fields), clockOf(fields), offsetOf(fields));
    return Number.isNaN(cell.daysIn('ymd') + cell.clock) ? undefined : kind;
  };
}
