// Parses a line whose quotes do not pair up. A cell that opens with a quote can be parsed in
// several ways; a cheapest-first search finds the parse of the line that matches the column hints.
import { firstAbove } from '../../stats/arrays/sorted.js';
import { WRONG_TYPE_COST, type RowScorer } from '../records/column-hints.js';
import { NONE, type Syntax } from '../records/scanner.js';

// The cost of each way to parse a cell. Quotes that a writer failed to escape are the likelier
// fault, so they cost less than an opening quote that is text.
const WELL_FORMED = 0;
const UNESCAPED_INSIDE = 2;
const QUOTE_AS_TEXT = 3;
/**
 * How many closing quotes are tried for a cell. More would allow more stray quotes, but cost time.
 */
const MAX_ENDS = 4;
/**
 * The search gives up after this many steps for each column, plus a base, to keep its time linear.
 */
const STEPS_PER_COLUMN = 8;
const BASE_STEPS = 200;

interface Step {
  at: number;
  column: number;
  text: string;
  before?: Step;
}

type CellParse = [text: string, end: number, cost: number];

class Line {
  private readonly quote: string;
  private readonly delimiter: string;
  /** The quotes that are followed by a delimiter or the line's end. */
  private readonly closers: Float64Array;

  constructor(
    readonly text: string,
    private readonly syntax: Syntax,
  ) {
    this.quote = String.fromCharCode(syntax.quote);
    const single = syntax.delimiter === NONE;
    this.delimiter = syntax.gap > 0 ? ' ' : single ? '\n' : String.fromCharCode(syntax.delimiter);
    const closer = this.quote + this.delimiter;
    const closers: number[] = [];
    for (let at = text.indexOf(closer); at >= 0; at = text.indexOf(closer, at + 1)) {
      closers.push(at);
    }
    if (text.endsWith(this.quote)) closers.push(text.length - 1);
    this.closers = Float64Array.from(closers);
  }

  parsesAt(from: number): CellParse[] {
    const { text, quote, syntax } = this;
    let start = from;
    while ((syntax.skipSpace || syntax.gap > 0) && text[start] === ' ') start++;
    const delimiterAt = text.indexOf(this.delimiter, start);
    const end = delimiterAt < 0 ? text.length : delimiterAt;
    if (text[start] !== quote) return [[text.slice(start, end), end, WELL_FORMED]];

    const escape = syntax.backslash ? `\\${quote}` : quote + quote;
    const first = firstAbove(this.closers, start);
    const quoted = [...this.closers.subarray(first, first + MAX_ENDS)].map((closer): CellParse => {
      const pieces = text.slice(start + 1, closer).split(escape, 1 << 16);
      const stray = pieces.some((piece) => piece.includes(quote));
      const inner = text.slice(start + 1, closer).replaceAll(escape, quote);
      return [inner, closer + 1, stray ? UNESCAPED_INSIDE : WELL_FORMED];
    });
    return [...quoted, [text.slice(start, end), end, QUOTE_AS_TEXT]];
  }
}

function cellsOf(last: Step): string[] {
  const cells: string[] = [];
  for (let step = last; step.before; step = step.before) cells.push(step.text);
  return cells.reverse();
}

/** A stray quote in front of a number does not make the parse wrong; the cell will be invalid. */
function fitsColumn(scorer: RowScorer, text: string, column: number): boolean {
  return (
    scorer.cost(text, column) < WRONG_TYPE_COST ||
    scorer.cost(text.replace(/^["']|["']$/g, ''), column) < WRONG_TYPE_COST
  );
}

export function readStrayQuotes(
  text: string,
  syntax: Syntax,
  scorer: RowScorer,
): string[] | undefined {
  const line = new Line(text, syntax);
  // Cheapest first: the steps that have cost n so far wait in stepsByCost[n].
  const stepsByCost: Step[][] = [[{ at: 0, column: 0, text: '' }]];
  const visited = new Set<number>();
  for (let cost = 0; cost < stepsByCost.length; cost++) {
    for (const step of stepsByCost[cost] ?? []) {
      const ended = step.at > text.length;
      if (ended && step.column === scorer.width) return cellsOf(step);
      const key = step.at * (scorer.width + 1) + step.column;
      if (ended || step.column === scorer.width || visited.has(key)) continue;
      if (visited.add(key).size > STEPS_PER_COLUMN * scorer.width + BASE_STEPS) return undefined;
      for (const [cell, end, more] of line.parsesAt(step.at)) {
        if (!fitsColumn(scorer, cell, step.column)) continue;
        const next = { at: end + 1, column: step.column + 1, text: cell, before: step };
        (stepsByCost[cost + more] ??= []).push(next);
      }
    }
  }
  return undefined;
}

/**
 * Where the delimiter before a quoted cell is lost, its quotes become text and the delimiters in it
 * split it, as in `boots"light, warm"`. A quote after a digit and before a space is an inch mark.
 */
export function hasCutQuotation(cells: string[], syntax: Syntax): boolean {
  const quote = String.fromCharCode(syntax.quote);
  const isUnpaired = (cell: string): boolean => cell.split(quote).length % 2 === 0;
  const opensQuotation = (cell: string): boolean =>
    isUnpaired(cell) &&
    /^\S"(?!x[\d ])[\p{L}\d]/u.test(cell.slice(cell.indexOf(quote) - 1).replace(quote, '"'));
  const opening = cells.findIndex(opensQuotation);
  const later = opening < 0 ? [] : cells.slice(opening + 1);
  return later.some((cell) => isUnpaired(cell) && cell.endsWith(quote));
}
