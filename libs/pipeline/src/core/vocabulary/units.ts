// Units of measure and currencies. Two units convert when they are made of the same base symbols.

/** Currencies written in letters alone. */
export const CURRENCY_WORDS = [
  ...'USD EUR GBP JPY CHF CAD AUD NZD CNY RMB INR BRL MXN SEK NOK DKK PLN CZK HUF'.split(' '),
  ...'RUB ZAR KRW SGD HKD TRY kr Kr Rs Rp Fr KSh Ksh'.split(' '),
];
/** The source of a regular expression. */
export const CURRENCY = String.raw`[A-Z]{0,2}\$|\p{Sc}|(?:${CURRENCY_WORDS.join('|')})\.?`;
const IS_CURRENCY = new RegExp(`^(?:${CURRENCY}|zł|Kč|Ft|руб\\.?|円|元)$`, 'u');

const PREFIXES: Record<string, number> = {
  ...{ Y: 24, Z: 21, E: 18, P: 15, T: 12, G: 9, M: 6, k: 3, h: 2, da: 1, d: -1, c: -2 },
  ...{ m: -3, µ: -6, μ: -6, u: -6, n: -9, p: -12, f: -15, a: -18, z: -21, y: -24 },
};
const PREFIXED = new Set([
  ...'m g s A K mol cd Hz J W V Ω Pa N F C T H lx Bq Gy Sv kat l'.split(' '),
  ...'S Wb lm rad Wh Ah VA eV bar cal'.split(' '),
]);
const UNPREFIXED = new Set([
  ...'% ‰ ° °C °F deg ppm ppb dB dBm rpm psi atm mmHg inHg ft lb lbs oz kn'.split(' '),
  ...'kB KB MB GB TB KiB MiB GiB px ha'.split(' '),
]);
const SPELLINGS: Record<string, string> = {
  ...{ Ohm: 'Ω', ohm: 'Ω', '\u2126': 'Ω', L: 'l', sec: 's', hr: 'h', mph: 'mi/h', kph: 'km/h' },
  ...{ degC: '°C', degF: '°F', ºC: '°C', ºF: '°F', '℃': '°C', '℉': '°F' },
};
const MULTIPLES: Record<string, [base: string, factor: number]> = {
  min: ['s', 60],
  h: ['s', 3600],
  mi: ['m', 1609.344],
};
/** These parse as a prefix and a unit, but usually mean something else. */
const LOOKALIKES = new Set(['am', 'pm', 'as', 'al', 'PC', 'PS', 'PH', 'pH', 'ET', 'PT', 'MT']);
const POWERS: Record<string, number> = { '²': 2, '³': 3, '⁻¹': -1 };
const FACTOR = /^([^\d^²³⁻]+?)(?:\^?(-?[1-4])|([²³]|⁻¹))?$/u;
/** Far more than the units of any table; it bounds memory when every cell is tried as one. */
const MAX_CACHED = 4096;

interface Unit {
  dimension: string;
  /** The unit is `factor` × 10^`exponent` of its base symbols. */
  exponent: number;
  factor: number;
}

function spelled(symbol: string): string {
  return Object.hasOwn(SPELLINGS, symbol) ? SPELLINGS[symbol] : symbol;
}

function parseSymbol(written: string): Unit | undefined {
  const symbol = spelled(written);
  if (PREFIXED.has(symbol) || UNPREFIXED.has(symbol) || IS_CURRENCY.test(symbol)) {
    return { dimension: symbol, exponent: 0, factor: 1 };
  }
  if (Object.hasOwn(MULTIPLES, symbol)) {
    return { dimension: MULTIPLES[symbol][0], exponent: 0, factor: MULTIPLES[symbol][1] };
  }
  if (LOOKALIKES.has(symbol)) return undefined;
  for (const [prefix, exponent] of Object.entries(PREFIXES)) {
    const base = symbol.startsWith(prefix) ? spelled(symbol.slice(prefix.length)) : '';
    if (PREFIXED.has(base)) return { dimension: base, exponent, factor: 1 };
  }
  return undefined;
}

function parseCompound(text: string): Unit | undefined {
  const product = { dimension: '', exponent: 0, factor: 1 };
  for (const [level, side] of spelled(text).split('/').entries()) {
    for (const term of side.split(/[·*⋅]/)) {
      const match = FACTOR.exec(term);
      const unit = match && parseSymbol(match[1]);
      if (!unit) return undefined;
      const power = (level > 0 ? -1 : 1) * (POWERS[match[3]] ?? Number(match[2] ?? 1));
      // `3A2` is a code; only lengths and times are raised to a power without a caret.
      if (match[2] && !term.includes('^') && !/^[ms]$/.test(unit.dimension)) return undefined;
      product.dimension += `${unit.dimension}^${power} `;
      product.exponent += unit.exponent * power;
      product.factor *= unit.factor ** power;
    }
  }
  return product;
}

const parsed = new Map<string, Unit | undefined>();

function parseUnit(text: string): Unit | undefined {
  if (text.length > 16) return undefined;
  if (!parsed.has(text)) {
    if (parsed.size >= MAX_CACHED) parsed.clear();
    parsed.set(text, parseCompound(text));
  }
  return parsed.get(text);
}

export function isCurrency(text: string): boolean {
  return IS_CURRENCY.test(text);
}

export function isKnownUnit(text: string): boolean {
  return parseUnit(text) !== undefined;
}

/** Equal for units that convert into each other. An unknown unit converts to nothing else. */
export function dimensionOf(unit: string): string {
  return parseUnit(unit)?.dimension ?? unit;
}

/** Converts a number in plain notation. A prefix moves its exponent, so no rounding creeps in. */
export function convertUnit(number: string, from: string, to: string): number | undefined {
  const [source, target] = [parseUnit(from), parseUnit(to)];
  if (!source || source.dimension !== target?.dimension) return undefined;
  const [digits, exponent = '0'] = number.toLowerCase().split('e');
  const shifted = Number(`${digits}e${Number(exponent) + source.exponent - target.exponent}`);
  return source.factor === target.factor ? shifted : (shifted * source.factor) / target.factor;
}
