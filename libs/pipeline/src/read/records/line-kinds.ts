// Recognises lines that are not rows (comments, rules, notes, headers) without knowing the table.
import { isTyped, type CellClassifier } from './column-hints.js';

const COMMENT_MARK = /^\s*(?:#+|\/\/+)/;
const NOTE_PREFIX =
  /^\s*(?:[*†‡©]+\s*\S|\(\d\)|\[\d+\]|\(?\d+ (?:rows?|records?)\b|(?:source|note|footnote|legend|quelle|anmerkung|fonte|fuente|nota|bron|källa|kilde|źródło|источник|примечание)s?(?: ?\d)?\s*:|※|.{0,4}(?:注|来源|出典|出所|資料|자료)\d?[：:)）]|(?:generated|exported|printed|created) (?:by|on|at|from)\b|page \d|end of \w|copyright\b)/i;

/** What a printed table says at the top of its next page. */
const CONTINUED = /\b(?:cont(?:inued|'?d|\.|inuación|inua)|forts(?:etzung|\.)|suite)(?!\p{L})/iu;

/** Keys that instruments and exports often write, in a few languages. Some also name columns. */
const SETTING_KEY =
  /[:=]\s*$|(?:^|\s)(?:operator|user|author|instrument|device|model|serial|firmware|software|version|mode|method|source|coupling|trigger|probe|gain|offset|scale|interval|points|units?|comments?|project|format|base|bediener|benutzer|gerät|modus|einheit|kommentar|opérateur|appareil|unité|operador|usuario|equipo|modo)(?:\s(?:name|number|no\.?|type|id))?\s*$/iu;

export function isSettingKey(text: string): boolean {
  return SETTING_KEY.test(text.slice(0, 200));
}

export function isFilled(cell: string | undefined): boolean {
  return Boolean(cell?.trim());
}

export function hasRepeats(cells: string[]): boolean {
  const names = cells.map((cell) => cell.trim()).filter(Boolean);
  return new Set(names).size < names.length;
}

export function filledCount(cells: string[]): number {
  return cells.reduce((count, cell) => count + (cell.trim() === '' ? 0 : 1), 0);
}

/** A word and at most one more cell, as in a title or in `Interval,10,,`. */
export function isKeyAndValue(cells: string[], classifier: CellClassifier): boolean {
  return filledCount(cells.slice(2)) === 0 && classifier.classify(cells[0]).kind === 'text';
}

export function hasValues(cells: string[], classifier: CellClassifier): boolean {
  return cells.some((cell) => isTyped(classifier.classify(cell).kind));
}

/** The number of cells up to the last filled one. A sheet pads all rows to one width. */
export function usedWidth(cells: string[]): number {
  return cells.findLastIndex(isFilled) + 1;
}

export function isComment(cells: string[]): boolean {
  return COMMENT_MARK.test(cells[0]);
}

/** A line drawn with dashes or the like, as under a header. */
export function isRule(cells: string[]): boolean {
  return /^[-=_+|:\s]+$/.test(cells.join('')) && cells.every((cell) => /^\s*$|[-=_]{2}/.test(cell));
}

/** Whether a text begins as remarks do, such as `Source: customs office`. */
export function startsAsNote(text: string): boolean {
  return NOTE_PREFIX.test(text);
}

/** Whether a line says that a table goes on, as `Table 3 (continued)` does. */
export function saysContinued(cells: string[]): boolean {
  return filledCount(cells) === 1 && CONTINUED.test(cells.join('').slice(0, 200));
}

/** Whether a text is a sentence or a `label: value` line. Names seldom have five words or more. */
export function isProse(text: string): boolean {
  const start = text.slice(0, 200).trim();
  const words = start.split(/\s+/).filter((word) => /^\p{L}{2,}[.,;]?$/u.test(word));
  return /^\p{L}/u.test(start) && (/^[\p{L} ]+: /u.test(start) || words.length >= 5);
}

/** Whether the cells could be a table's names: two or more, distinct, and none of them a value. */
export function couldBeNames(cells: string[], classifier: CellClassifier): boolean {
  const names = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  const allText = names.every((name) => classifier.classify(name).kind === 'text');
  return names.length >= 2 && allText && new Set(names).size > names.length / 2;
}

/** Whether the values among the cells count up by one, as the years or the wells of a header do. */
export function hasCountingNames(cells: string[], classifier: CellClassifier): boolean {
  const values = cells.map((cell) => classifier.classify(cell)).filter(({ kind }) => isTyped(kind));
  // Two years in a row are seldom data, whereas it takes four small numbers.
  const needed = values[0]?.value > 1800 ? 2 : 4;
  return values.length >= needed && values.every(({ value }, at) => value === values[0].value + at);
}

/** A line's first 12 letters, which identify a title line whatever dates and numbers follow. */
export function firstLettersOf(cells: string[]): string {
  return cells.join('').slice(0, 200).replace(/\P{L}/gu, '').slice(0, 12);
}

/**
 * Whether a line is a title, and another than the one with these first letters. `Run 2` after `Run 1`
 * is not: numbered titles, page numbers and remarks stand between the pieces of one table.
 */
export function isOtherTitle(cells: string[], firstLetters: string): boolean {
  const [text, letters] = [cells.join(''), firstLettersOf(cells)];
  const isRemark = isComment(cells) || startsAsNote(text) || saysContinued(cells);
  const differs = firstLetters !== '' && letters !== '' && letters !== firstLetters;
  return differs && filledCount(cells) === 1 && !isRemark;
}
