// Parses formatted numbers: with thousands separators, accounting brackets, a currency, a unit or
// another affix, Fortran's exponents, and the limits of censored results.
import { COMMA, POINT } from '../../../core/bytes/bytes.js';
import type { NumberCell } from './parse-plain-number.js';
import { CURRENCY } from '../../../core/vocabulary/units.js';
import { LETTER_SIGN, splitAffixes, withoutOuterAffix } from './split-affixes.js';

const MONEY = `${CURRENCY}|[A-Z]{3}|${LETTER_SIGN}`;
const SIGN = '[-+−–]';
const GROUP_MARK = String.raw`[.,'’\p{Zs}]`;
const FORMATTED = new RegExp(
  `^(${SIGN})?(?:(${MONEY})\\p{Zs}*(${SIGN})?)?` +
    String.raw`((?:\d+(?:${GROUP_MARK}\d+)*[.,]?|[.,]\d+))` +
    String.raw`(?:[eE]([-+−]?\d+)|[dDqQ]([-+]\d+)|(?<=\.\d*)[dD](\d+))?(\p{Zs}*)(.*)$`,
  'u',
);
const BRACKETS = new RegExp(`^((?:${MONEY})\\p{Zs}*)?\\(\\s*([^-+−–]+?)\\s*\\)(\\s*\\S*)$`, 'u');
/** A non-detect that states its limit: `ND<0.5`, `ND (0.5)` and `<LOD (0.5)`. */
const NON_DETECT = /^(?:ND|< ?[A-Z]{2,4}) ?(?:< ?(.+)|\(<? ?(.+)\))$/;
const CENSORED = /^(?:(<=?|=<|[≤≦⩽＜])|>=?|[≥≧⩾＞])\p{Zs}*/u;
/**
 * Fortran drops the letter from an exponent of three digits, and ENDF files from every exponent.
 * The mantissa is normalised and long, unlike the start of a range such as `0.125-128`.
 */
const BARE_EXPONENT =
  /^([-+]?(?:[1-9]\.\d{3,}|0?\.[1-9]\d{3,})(?=.[123]\d\d$)|[-+]?[1-9]\.\d{5,}(?=.\d\d?$))([-+]\d+)$/;
const TRAILING_MINUS = [
  // `45.10-`, `$45.10 -`, `45,10 €-` and `45,10- €`.
  /[.,]\d+(?: ?\p{Sc})? ?[-−]$|[.,]\d+[-−](?: ?\p{Sc}| [A-Z]{3})$/u,
  // A whole number, but not a year that opens a span, as `2019-` does.
  /^(?!(?:1[89]|2[01])\d\d-)[1-9]\d*-$/,
];
/** `- $25` and `- 25.00`. A dash before a plain whole number may be that of a list. */
const SPACED_SIGN = /^([-+])\p{Zs}+(?=\p{Sc}|\d[\d.,' ]*[.,]\d)/u;
/** A leading zero, or a telephone number. */
const CODE = /^(?:0\d+|\+\d{10,15})$/;
/** The dash of `12,-` and `12.–` says that there are no cents, and `12.50+` is positive. */
const IDLE_SIGN = /(?<=\d)[.,][-–—]{1,2}(?= |$)|(?<=[.,]\d\d)\+$/;
/** Groups of three digits, or Indian grouping as in `12,34,567`. */
const GROUPED = /^[1-9](?:\d{0,2}(\D)\d{3}(?:\1\d{3})*|\d?(,)(?:\d\d,)+\d{3})$/u;

interface Digits {
  whole: string;
  fraction: string;
  mark: number;
  ambiguousMark: boolean;
  grouping: string;
}

/** Tells the decimal mark from the thousands marks; undefined if they are in impossible places. */
function splitDigits(body: string): Digits | undefined {
  const at = Math.max(body.lastIndexOf('.'), body.lastIndexOf(','));
  const hasFraction = at >= 0 && body.indexOf(body[at]) === at;
  const whole = hasFraction ? body.slice(0, at) : body;
  const fraction = hasFraction ? body.slice(at + 1).replace(/(?<=\d{3})\p{Zs}/gu, '') : '';
  if (/\D/.test(fraction) || body.endsWith(',')) return undefined;
  const grouped = /\D/.test(whole) ? GROUPED.exec(whole.replace(/\p{Zs}/gu, ' ')) : undefined;
  if (grouped === null) return undefined;
  const grouping = grouped ? (/\D/u.exec(whole)?.[0] ?? '') : '';
  const impliedMark = grouping === ',' ? POINT : grouping === '.' ? COMMA : 0;
  return {
    whole: whole.replace(/\D/g, ''),
    fraction,
    mark: hasFraction ? body.charCodeAt(at) : impliedMark,
    ambiguousMark: /^[1-9]\d{0,2}[.,]\d{3}$/.test(body),
    grouping,
  };
}

/** Moves an accountant's minus, `(5)` or `5-`, to the front. */
function withLeadingMinus(text: string): string {
  const brackets = text.includes('(') ? BRACKETS.exec(text) : null;
  if (brackets) return `-${brackets[1] ?? ''}${brackets[2]}${brackets[3]}`;
  const isBehind = /.[-−]/.test(text) && TRAILING_MINUS.some((form) => form.test(text));
  return isBehind ? `-${text.replace(/ ?[-−](?=[^-−]*$)/, '')}` : text;
}

/** Replaces the digits and signs of East Asian keyboards, and the dashes of typesetters. */
function withUsualCharacters(text: string): string {
  return text
    .replace(/[\uff05\uff0b-\uff0e\uff10-\uff19]/g, (wide) => wide.normalize('NFKC'))
    .replace(/^[\u2010-\u2012\ufe63]|^−\p{Zs}/u, '−')
    .replace(SPACED_SIGN, '$1');
}

export function readFormattedNumber(cellText: string, cell: NumberCell): boolean {
  const written = /^[N<]/.test(cellText) ? cellText.replace(NON_DETECT, '<$1$2') : cellText;
  const censored = CENSORED.exec(written);
  const [bare, outerAffix] = withoutOuterAffix(written.slice(censored?.[0].length));
  const usual = withUsualCharacters(bare);
  const original = usual.replace(IDLE_SIGN, '');
  const signed = withLeadingMinus(original);
  const text = signed.replace(BARE_EXPONENT, '$1e$2');
  const match = FORMATTED.exec(text);
  if (!match) return false;
  const [, outerSign, currency, innerSign, body, e, signedD, bareD, space, suffix] = match;
  if (outerSign && innerSign) return false;
  const around = splitAffixes(currency, suffix, space !== '', space !== '' || /[.,]/.test(body));
  if (!around || (around.affix && outerAffix)) return false;
  const digits = splitDigits(body);
  if (!digits) return false;

  const sign = outerSign ?? innerSign ?? '+';
  const exponent = (e ?? signedD ?? bareD)?.replace('−', '-');
  cell.text =
    (sign === '+' ? '' : '-') +
    (digits.whole.replace(/^0+/, '') || '0') +
    (digits.fraction && `.${digits.fraction}`) +
    (exponent === undefined ? '' : `e${exponent}`);
  cell.value = Number(cell.text);
  cell.whole = digits.fraction === '' && exponent === undefined;
  cell.looksLikeCode = CODE.test(original);
  cell.mark = digits.mark;
  cell.ambiguousMark = digits.ambiguousMark && exponent === undefined;
  cell.grouping = digits.grouping;
  cell.unit = around.unit;
  cell.affix = around.affix || outerAffix;
  cell.spaced = space !== '';
  cell.bracketed = signed !== usual || censored !== null || cell.affix !== '';
  cell.censored = censored ? (censored[1] ? 'below' : 'above') : '';
  return true;
}
