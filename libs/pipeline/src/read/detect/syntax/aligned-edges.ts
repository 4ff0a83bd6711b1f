// Finds the column boundaries of fixed-width text, from the positions that are blank in every line.
import type { TextRecord } from '../../records/record-reader.js';
import { contentOf } from '../sample/content.js';

/** In fewer lines, spaces often line up by chance. */
const MIN_LINES = 3;
/** Bounds the work per line; fixed-width tables are far narrower. */
const MAX_LINE_LENGTH = 4000;
/** Aligned columns leave runs of spaces in many lines; prose and space-delimited text do not. */
const MIN_PADDED_SHARE = 0.3;

/** Positions that are blank in every line of the table. */
interface Gutter {
  start: number;
  end: number;
}

const middleOf = ({ start, end }: Gutter): number => (start + end) >> 1;
const isPadded = (text: string[]): boolean => text.join('').includes('  ');

function guttersOf(used: boolean[]): Gutter[] {
  const outline = Array.from(used, (taken) => (taken ? 'x' : ' ')).join('');
  return [...outline.matchAll(/(?<=x) +/g)].map(({ 0: run, index }) => ({
    start: index,
    end: index + run.length,
  }));
}

/**
 * A gutter of one space lies within a column, as in `2024-01-01 12:00`, if only one side has a
 * name.
 */
function isWithinColumn(gutters: Gutter[], at: number, top: string[]): boolean {
  const { start, end } = gutters[at];
  const isBlank = (from = 0, to = top.length): boolean =>
    top.slice(from, to).join('').trim() === '';
  const unnamedLeft = at > 0 && isBlank(gutters[at - 1].end, start);
  return end - start === 1 && (unnamedLeft || isBlank(end, gutters[at + 1]?.start));
}

/** The positions between the columns of aligned text. */
export function alignedEdges(lines: TextRecord[]): number[] {
  const texts = contentOf(lines).map(({ cells }) => [
    ...cells[0].slice(0, MAX_LINE_LENGTH).trimEnd(),
  ]);
  if (texts.length < MIN_LINES || texts.some((text) => text.includes('\t'))) return [];
  if (texts.filter(isPadded).length < MIN_PADDED_SHARE * texts.length) return [];

  // Go from the bottom up, and stop at a title that runs across the gutters.
  const used: boolean[] = [];
  let gutters: Gutter[] = [];
  let top: string[] = [];
  for (const [seen, text] of texts.toReversed().entries()) {
    const mayBeTitle =
      seen >= Math.max(MIN_LINES, texts.length / 2) && !/\S {2}/.test(text.join(''));
    if (mayBeTitle && gutters.some((gutter) => (text[middleOf(gutter)] ?? ' ') !== ' ')) break;
    text.forEach((character, position) => (used[position] ||= character !== ' '));
    [gutters, top] = [guttersOf(used), text];
  }
  const hasNames = !top.some(
    (character, at) => /\d/.test(character) && (top[at - 1] ?? ' ') === ' ',
  );
  return gutters.filter((_, at) => !(hasNames && isWithinColumn(gutters, at, top))).map(middleOf);
}
