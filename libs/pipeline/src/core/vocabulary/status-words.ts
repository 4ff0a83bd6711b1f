// Words that stand among numbers in place of a value.

const BELOW =
  /^(?:[<≤]=? ?[\p{L}. ]{2,}|n\.? ?d\.?|n\.n\.|b\.?d\.?l\.?|b(?:lq|ql|ld|lod|loq|mdl|rl)|lo[dq]|non?[- ]?detect(?:ed)?|not detected|undetect(?:ed|able)|below (?:the )?(?:detection|quantifi|reporting|lo[dq]|[dr]l|limit).*)$/iu;
const ABOVE = /^(?:[>≥]=? ?[\p{L}. ]{2,}|tntc)$/iu;
/** What loggers, historians and statistical offices write. Other words count if they recur. */
const STATUS =
  /\b(?:unavailable|unknown|undefined|missing|invalid|bad|err(?:or)?|fail(?:ed|ure)?|fault|timeout|off ?line|shutdown|disconnected|no (?:data|value|result|sample|signal)|not (?:available|applicable|connect(?:ed)?|measured)|over ?(?:range|flow|load)|under ?range|out of range|calib(?:ration)?|maint(?:enance)?|suppressed|withheld|confidential|n\.a)\b|^#[A-Z/0]+[!?]$/i;
/** Eurostat's `:` and `: c`, the `..` of the World Bank, and marks such as `[x]` and `(D)`. */
const STATUS_SYMBOL = /^(?::(?: ?[a-z]{1,3})?|\.{2,}|…|\[[a-z]{1,3}\]|\((?:[A-Z]|NA)\))$/;

/** For a result that is beyond a limit and does not state it, such as `<LOD` or `ND`: the side. */
export function sideOfLimit(text: string): 'below' | 'above' | undefined {
  return BELOW.test(text) ? 'below' : ABOVE.test(text) ? 'above' : undefined;
}

export function isStatusSymbol(text: string): boolean {
  return STATUS_SYMBOL.test(text);
}

export function isStatusWord(text: string): boolean {
  return STATUS_SYMBOL.test(text) || STATUS.test(text);
}
