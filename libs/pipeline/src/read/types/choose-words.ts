// Decides which words among a column's numbers stand in place of a value. The others are typos,
// or labels such as the `X` and `Y` among the numbers of chromosomes.
import { isStatusSymbol, isStatusWord, sideOfLimit } from '../../core/vocabulary/status-words.js';
import { MAX_TOKENS, totalOf, type Tallies } from '../convert/column-type-counts.js';
import type { ColumnFacts } from './choice.js';

/** Among whole numbers, shorter words are mostly grades, sizes or ranks. */
const MIN_WORD_LENGTH = 3;
/** With fewer numbers, several unknown words are more likely answers of their own. */
const MIN_NUMERIC_SHARE = 0.5;

export interface WordChoice {
  /** Status words and declared codes. */
  missing: Tallies;
  /** Results beyond a limit that they do not state. */
  censored: Tallies;
}

/** A symbol, or a phrase such as `Out of range`, is no slip even if it occurs once. */
function isDeliberate(text: string): boolean {
  return isStatusSymbol(text) || text.includes(' ');
}

function statusWords(candidates: Tallies, { typeCounts: { counts }, file }: ColumnFacts): Tallies {
  const recurring = candidates.filter(
    ([text, { count }]) => file.tokens.has(text) || (count > 1 && counts.numbers > 1),
  );
  const known = candidates.filter(([text]) => isStatusWord(text));
  const unknown = recurring.filter(([text]) => !isStatusWord(text) && !file.tokens.has(text));
  const isMeasured = counts.pointOnly + counts.commaOnly + counts.ambiguousPoint > 0;
  const areStatuses =
    unknown.length === 0 ||
    recurring.length === 1 ||
    (counts.numbers >= MIN_NUMERIC_SHARE * (counts.numbers + totalOf(unknown)) &&
      (isMeasured || unknown.every(([text]) => text.length >= MIN_WORD_LENGTH)));
  if (!areStatuses) return [];
  // A single `error` is left invalid, since nothing shows that the file writes such words.
  const isHabit = counts.numbers > 1 && recurring.length + known.length > 1;
  return candidates.filter(
    (word) =>
      recurring.includes(word) ||
      (known.includes(word) && (isHabit || (counts.numbers > 1 && isDeliberate(word[0])))),
  );
}

export function chooseWords(column: ColumnFacts): WordChoice {
  const { typeCounts, settings, missingCodes, file } = column;
  const { tokens, words, counts } = typeCounts;
  // Beyond that many, which of the tokens were counted depends on how the file was split.
  const isCounted = tokens.length <= MAX_TOKENS;
  const all = isCounted ? [...tokens, ...words.true, ...words.false] : [];
  const codes = missingCodes.map((code) => code.toLowerCase());
  const declared = all.filter(([text]) => codes.includes(text.toLowerCase()));
  const censored = all.filter(
    (word) =>
      !declared.includes(word) &&
      sideOfLimit(word[0]) &&
      (counts.numbers > 0 || file.tokens.has(word[0])),
  );
  const others = all.filter((word) => !declared.includes(word) && !censored.includes(word));
  const guessed = settings.sentinels && isCounted ? statusWords(others, column) : [];
  return { missing: [...declared, ...guessed], censored };
}
