// Finds the codes that a preamble declares for "no value", in a setting or in a sentence.

const SAYS_MISSING =
  /missing|bad[_ ]?(?:flag|value|data)|fill[_ ]?val|no[_ -]?(?:data|value)|\bnull\b|\bundef|not available|invalid|fehl(?:wert|end|kenn)|manquant|ontbrekend/i;
/** Such a line counts the gaps, and declares nothing. */
const COUNTS = /\b(?:number|count|no\.|total|percent(?:age)?|anzahl)\b/i;
const NUMBER = /(?<![\p{L}\d.])[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?(?![\p{L}\d]|\.\d)/giu;
/** Negative, a run of nines, or huge. Any other number on the line, such as a year, is no code. */
const LIKE_A_CODE = /^-(?![0.]+$)|^\+?9+\.?99|e\+?[2-9]\d/i;
const WORD_SETTING =
  /^\W*(?:missing|fill|no[_ ]?data|null)(?:[_ ](?:values?|data|code|flag))*\s*[:=]\s*["']?([\p{L}*?-]{1,12})["']?[\s,;]*$/iu;
const NO_CODE = /^(?:yes|no|none|true|false|blank|empty)$/i;
/** A declaration is one short sentence. */
const MAX_LINE_LENGTH = 300;

export function declaredMissingCodes(preamble: string[]): string[] {
  const codes = preamble
    .map((line) => line.slice(0, MAX_LINE_LENGTH))
    .filter((line) => SAYS_MISSING.test(line) && !COUNTS.test(line))
    .flatMap((line) => {
      const numbers = line.match(NUMBER)?.filter((number) => LIKE_A_CODE.test(number)) ?? [];
      const word = WORD_SETTING.exec(line)?.[1];
      return word && !NO_CODE.test(word) ? [word] : numbers;
    });
  return [...new Set(codes)];
}
