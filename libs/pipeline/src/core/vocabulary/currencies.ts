// The codes of all currencies, and which sign belongs to which. `Intl` is asked only when a cell
// needs it, since its first answer takes some milliseconds.

/** Signs that are in use although `Intl` does not write them. */
const OTHER_SIGNS: Partial<Record<string, string[]>> = {
  INR: ['Rs'],
  CNY: ['RMB', '元'],
  JPY: ['円', '￥'],
  CHF: ['Fr'],
  RUB: ['руб'],
  KES: ['KSh', 'Ksh'],
};

let codes: Set<string> | undefined;
const signs = new Map<string, string[]>();

/** Whether it is a code of ISO 4217. Many are words too, such as `TOP` and `PHP`. */
export function isCurrencyCode(text: string): boolean {
  return (
    /^[A-Z]{3}$/.test(text) && (codes ??= new Set(Intl.supportedValuesOf('currency'))).has(text)
  );
}

function signsOf(currency: string): string[] {
  let found = signs.get(currency);
  if (!found) {
    const written = (['symbol', 'narrowSymbol'] as const).map((currencyDisplay) => {
      const format = new Intl.NumberFormat('en', { style: 'currency', currency, currencyDisplay });
      return format.formatToParts(1).find(({ type }) => type === 'currency')?.value ?? currency;
    });
    // `US$` and `AU$` begin as their codes do.
    const dollars = written[1] === '$' ? [1, 2].map((size) => `${currency.slice(0, size)}$`) : [];
    signs.set(currency, (found = [...written, ...dollars, ...(OTHER_SIGNS[currency] ?? [])]));
  }
  return found;
}

function isSignOf(code: string, sign: string): boolean {
  return isCurrencyCode(code) && signsOf(code).includes(sign.replace(/\.$/, ''));
}

/** Whether one is a currency's code and the other its sign, or they differ only by a last point. */
export function isSameCurrency(one: string, other: string): boolean {
  const [a, b] = [one, other].map((text) => text.replace(/\.$/, ''));
  return a === b || isSignOf(a, b) || isSignOf(b, a);
}
