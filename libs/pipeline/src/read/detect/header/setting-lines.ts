// Tells a line of settings from a header where both are words and as wide as the table, as
// `Channel,B` and `Time,Volt` are. Types cannot, so the wording and the lines around it are weighed.
import { takeWhile } from '../../../core/lists/take-while.js';
import { looksLikeUnit, unitInName } from '../../../core/vocabulary/unit-names.js';
import { isTyped, type RowScorer } from '../../records/column-hints.js';
import { filledCount, hasValues, isComment, isSettingKey } from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';

/** What the first column of a table of measurements is often called. */
const AXIS_NAME =
  /^(?:[txfn]$|no\b|nr\b|id\b|index|time|date|year|month|day|freq|wave|depth|dist|pos|angle|energy|step|zeit|datum|jahr|temps|tiempo|tempo|fecha|tijd)/i;
/** One line of two cells above a header may be a title with a comma; two are a list of settings. */
const MIN_RUN = 2;

/** `possible` rests on one sign, `likely` on two, and `certain` on a key that ends in `:` or `=`. */
export type SettingEvidence = 'none' | 'possible' | 'likely' | 'certain';

/** A word where the rows have a value, and something beside it. */
function isLabelled(record: TextRecord | undefined, scorer: RowScorer): record is TextRecord {
  if (!record || isComment(record.cells) || filledCount(record.cells) < 2) return false;
  return scorer.classifier.classify(record.cells[0]).kind === 'text';
}

function hasNameWording([first, ...others]: string[]): boolean {
  const isAxis = AXIS_NAME.test(first) && !isSettingKey(first);
  return (
    isAxis ||
    looksLikeUnit(first) ||
    [first, ...others].some((cell) => unitInName(cell) !== undefined)
  );
}

/** `Channel` also heads the first column of a spectrum, but then no short code stands beside it. */
function hasSettingWording([key, value]: string[]): boolean {
  return /^(?:channel|kanal|canal|voie)$/i.test(key)
    ? /^(?:[A-D]|\p{L}+ ?\d)$/u.test(value)
    : isSettingKey(key);
}

export function settingEvidence(
  lines: TextRecord[],
  at: number,
  scorer: RowScorer,
): SettingEvidence {
  const record = lines[at];
  if (!isTyped(scorer.hints[0].kind) || !isLabelled(record, scorer)) return 'none';
  const cells = record.cells.map((cell) => cell.trim());
  const filled = filledCount(cells);
  const isAlike = (line: TextRecord | undefined): line is TextRecord =>
    isLabelled(line, scorer) && filledCount(line.cells) === filled;
  const runOf = (neighbours: TextRecord[]): TextRecord[] => takeWhile(neighbours, isAlike);
  const above = runOf(lines.slice(Math.max(0, at - MIN_RUN), at).reverse());
  const below = runOf(lines.slice(at + 1, at + 1 + 2 * MIN_RUN)).filter((line) =>
    hasValues(line.cells, scorer.classifier),
  );
  const hasValue = filled === 2 && hasValues(record.cells, scorer.classifier);
  const hasKey = filled === 2 && /[:=]$/.test(cells[0]) && !/[:=]$/.test(cells[1]);
  const isAlone = above.length + below.length === 0;
  if (hasKey && (hasValue || !isAlone)) return 'certain';
  if (isAlone) return 'none';
  if (!hasValue && hasNameWording(cells)) return 'none';
  const next = lines.at(at + 1 + runOf(lines.slice(at + 1)).length);
  const endsAtLabel =
    next && filledCount(next.cells) === 1 && !hasValues(next.cells, scorer.classifier);
  const signs = [
    above.length >= MIN_RUN || below.length >= MIN_RUN,
    above.length > 0 && below.length > 0,
    below.some((line) => isSettingKey(line.cells[0])),
    hasSettingWording(cells),
    hasValue,
    // A word such as `[Data]` ends a list of settings, but would not follow a header.
    endsAtLabel && !isComment(next.cells),
  ].filter(Boolean).length;
  // In a wider table, a full line of words is the header unless another such line follows.
  return signs === 0 ? 'none' : signs === 1 || filled > 2 ? 'possible' : 'likely';
}
