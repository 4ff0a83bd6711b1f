// Lines that are not rows, as far as they can be told without knowing the table.
import type { Glancer } from './habits.js';

export const COMMENT_MARK = /^\s*(?:#+|\/\/+)/;
const NOTE_OPENING =
  /^(?:[*†‡©]|\(?\d\)|\[\d+\]|(?:source|note|quelle|generated|exported|printed|page|end of|copyright)s?\b)/i;

export function filledCount(cells: string[]): number {
  return cells.reduce((count, cell) => count + (cell.trim() === '' ? 0 : 1), 0);
}

export function isComment(cells: string[]): boolean {
  return COMMENT_MARK.test(cells[0]);
}

/** A line drawn with dashes or the like, as under a header. */
export function isRule(cells: string[]): boolean {
  return /^[-=_+|:\s]+$/.test(cells.join('')) && cells.every((cell) => /^\s*$|[-=_]{2}/.test(cell));
}

/** Whether a text reads as a remark, such as `Source: customs office`, rather than as a value. */
export function isNote(text: string): boolean {
  const trimmed = text.trim();
  const words = trimmed.split(/\s+/).filter((word) => /^\p{L}{2,}[.,;]?$/u.test(word));
  return NOTE_OPENING.test(trimmed) || /^[\p{L} ]+: /u.test(trimmed) || words.length >= 5;
}

/** Whether the cells could be a table's names: two or more, distinct, and none of them a value. */
export function couldBeNames(cells: string[], glancer: Glancer): boolean {
  const names = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
  const allText = names.every((name) => glancer.at(name).look === 'text');
  return names.length >= 2 && allText && new Set(names).size > names.length / 2;
}

/** A line's first letters: the same in every export, whatever dates and numbers follow. */
export function openingOf(cells: string[]): string {
  return cells.join('').slice(0, 200).replace(/\P{L}/gu, '').slice(0, 12);
}
