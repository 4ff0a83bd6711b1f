// Splits one line of settings into its keys and values.
import { looksLikeUnit, withoutBrackets } from '../../../core/vocabulary/unit-names.js';
import type { CellClassifier } from '../../records/column-hints.js';

export type Pair = [key: string, value: string];

/** A longer text before a colon or a comma is more likely part of a sentence than a key. */
const MAX_KEY_WORDS = 6;
const MAX_KEY_LENGTH = 60;

/** The colon of a time, an address or a drive does not end a key. */
const KEY_AND_VALUE = /^([^:=]+?)\s*(?:=|(?<!\b\d\d?):(?![/\\])|:(?=\s))\s*(.*)$/s;
/** What lies between a value and a further key on the same line. */
const BEFORE_NEXT_KEY =
  /(?:[,;|\t]|\s\s)\s*(?=\p{L}[\p{L}\d _.()/-]{0,40}(?::\s|=))|\s(?=\p{L}[\p{L}\d_.]{0,40}=)/u;
const KEY_END = /\s*[:=]$/;

function isKey(text: string, classifier: CellClassifier): boolean {
  return (
    text.length <= MAX_KEY_LENGTH &&
    text.split(/\s+/).length <= MAX_KEY_WORDS &&
    /\p{L}/u.test(text) &&
    classifier.classify(text).kind === 'text'
  );
}

/** Reads `key: value` and `key = value`, once or several times. */
export function pairsInText(text: string, classifier: CellClassifier): Pair[] {
  const match = KEY_AND_VALUE.exec(text.trim());
  if (!match || !isKey(match[1], classifier)) return [];
  const [, key, rest] = match;
  const next = BEFORE_NEXT_KEY.exec(rest);
  const others = next ? pairsInText(rest.slice(next.index + next[0].length), classifier) : [];
  const value = next && others.length > 0 ? rest.slice(0, next.index) : rest;
  return [[key, value.trim().replace(/^"([^"]*)"$/, '$1')], ...others];
}

/** A unit follows its value after a space. Values for several channels are listed. */
function valueOf(cells: string[], classifier: CellClassifier): string {
  const [value, unit] = cells;
  const hasUnit =
    cells.length === 2 &&
    classifier.classify(value).kind === 'number' &&
    (looksLikeUnit(unit) || withoutBrackets(unit) !== unit);
  return hasUnit ? `${value} ${withoutBrackets(unit)}` : cells.join(', ');
}

/** Where the keys are: they end in a colon, or follow a blank cell, or are every other cell. */
function keyColumns(cells: string[], classifier: CellClassifier): number[] {
  const filled = cells.flatMap((cell, column) => (cell === '' ? [] : [column]));
  const marked = filled.filter((column) => KEY_END.test(cells[column]));
  if (marked[0] === filled[0]) return marked;
  const areKeys = (columns: number[]): boolean =>
    columns.length > 1 &&
    new Set(columns.map((column) => cells[column])).size === columns.length &&
    columns.every((column) => isKey(cells[column], classifier) && cells[column + 1]);
  const afterBlanks = filled.filter((column) => !cells[column - 1]);
  if (areKeys(afterBlanks)) return afterBlanks;
  const alternate = filled.filter((_, at) => at % 2 === 0);
  const alternates =
    areKeys(alternate) &&
    !alternate.some((column) => looksLikeUnit(cells[column])) &&
    alternate.some((column) => classifier.classify(cells[column + 1]).kind !== 'text');
  return alternates ? alternate : [filled[0]];
}

/** Reads trimmed cells, of which at least one is filled. */
export function pairsInCells(cells: string[], classifier: CellClassifier): Pair[] {
  return keyColumns(cells, classifier).flatMap((column, at, columns): Pair[] => {
    const key = cells[column].replace(KEY_END, '');
    const values = cells.slice(column + 1, columns[at + 1]).filter(Boolean);
    return isKey(key, classifier) ? [[key, valueOf(values, classifier)]] : [];
  });
}
