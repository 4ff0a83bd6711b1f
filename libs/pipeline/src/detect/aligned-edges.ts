import { contentOf } from './weigh-syntax.js';
import type { TextRecord } from '../records/record-reader.js';

const LEAST_LINES = 3;
const MOST_LINE_LENGTH = 4000;

/** The positions between the columns of aligned text: a gutter is blank in every line of the table. */
export function alignedEdges(lines: TextRecord[]): number[] {
  const texts = contentOf(lines).map(({ cells }) => [
    ...cells[0].slice(0, MOST_LINE_LENGTH).trimEnd(),
  ]);
  if (texts.length < LEAST_LINES || texts.some((text) => text.includes('\t'))) return [];
  const used: boolean[] = [];
  const edges = (): number[] => {
    const gutters = [
      ...Array.from(used, (taken) => (taken ? 'x' : ' '))
        .join('')
        .matchAll(/(?<=x) +/g),
    ];
    return gutters.map(({ 0: gutter, index }) => index + (gutter.length >> 1));
  };
  // From the bottom up, until a title runs across the gutters.
  let best: number[] = [];
  for (const [seen, text] of texts.toReversed().entries()) {
    const crosses = best.filter((edge) => (text[edge] ?? ' ') !== ' ').length;
    if (
      seen >= texts.length / 2 &&
      seen >= LEAST_LINES &&
      !/\S {2}/.test(text.join('')) &&
      crosses > 0
    )
      break;
    text.forEach((character, position) => (used[position] ||= character !== ' '));
    best = edges();
  }
  return best;
}
