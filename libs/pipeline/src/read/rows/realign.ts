// Repairs of a row with too many or too few cells. Each is taken only if the row's cells then fit
// their columns, and no other way of lining them up fits better.
import { WRONG_TYPE_COST, type RowScorer } from '../records/column-hints.js';

/** Each candidate costs a search of the line, so very wide rows try only the first few. */
const MAX_JOIN_CANDIDATES = 8;

/**
 * For each place in the row, the cost of leaving the cells before it in the first columns, and of
 * moving the cells from it on into the last ones.
 */
function costsAround(cells: string[], scorer: RowScorer): { before: number[]; after: number[] } {
  const shift = scorer.width - cells.length;
  const before = [0];
  const after = new Array<number>(cells.length + 1).fill(0);
  cells.forEach((cell, at) =>
    before.push(before[at] + (at < scorer.width ? scorer.cost(cell, at) : WRONG_TYPE_COST)),
  );
  for (let at = cells.length - 1; at >= 0; at--) {
    after[at] =
      after[at + 1] + (at + shift >= 0 ? scorer.cost(cells[at], at + shift) : WRONG_TYPE_COST);
  }
  return { before, after };
}

export function dropSurplusEmpty(cells: string[], scorer: RowScorer): string[] | undefined {
  const surplus = cells.length - scorer.width;
  if (surplus <= 0) return undefined;
  const { before, after } = costsAround(cells, scorer);
  const options: { at: number; cost: number }[] = [];
  let run = 0;
  cells.forEach((cell, last) => {
    run = cell.trim() === '' ? run + 1 : 0;
    // Dropping any cells of one run of empty ones gives the same row.
    const endsRun = run >= surplus && cells[last + 1]?.trim() !== '';
    const at = last + 1 - surplus;
    if (endsRun) options.push({ at, cost: before[at] + after[last + 1] });
  });
  options.sort((a, b) => a.cost - b.cost || b.at - a.at);
  const [best, second] = options;
  if (!best) return undefined;
  const atEnd = best.at === scorer.width;
  // Delimiters at the end move nothing, so one invalid cell is no reason to refuse that repair.
  const tolerated = atEnd && !second ? 2 * WRONG_TYPE_COST : WRONG_TYPE_COST;
  if (best.cost >= tolerated || (second?.cost === best.cost && !atEnd)) return undefined;
  return cells.toSpliced(best.at, surplus);
}

export function padShortEnd(cells: string[], scorer: RowScorer): string[] | undefined {
  if (cells.length >= scorer.width) return undefined;
  const { before, after } = costsAround(cells, scorer);
  const cost = before[cells.length];
  const gapFitsElsewhere = cells.some((_, at) => before[at] + after[at] < cost);
  if (cost >= WRONG_TYPE_COST || gapFitsElsewhere) return undefined;
  return [...cells, ...new Array<string>(scorer.width - cells.length).fill('')];
}

/** The surplus may be the pieces of a date that holds the delimiter, as `Fri, 14 Mar 2025` does. */
export function joinDate(
  cells: string[],
  delimiter: string,
  scorer: RowScorer,
): string[] | undefined {
  const surplus = cells.length - scorer.width;
  if (surplus <= 0) return undefined;
  const rows = scorer.hints.flatMap(({ kind }, at) => {
    if (kind !== 'date') return [];
    const date = cells.slice(at, at + surplus + 1).join(delimiter);
    return scorer.classifier.classify(date).kind === 'date'
      ? [cells.toSpliced(at, surplus + 1, date)]
      : [];
  });
  return rows.length === 1 && scorer.fits(rows[0]) ? rows[0] : undefined;
}

/** Where spaces separate the cells, the surplus may be the words of one text, if just one place fits. */
export function joinWords(cells: string[], line: string, scorer: RowScorer): string[] | undefined {
  const surplus = cells.length - scorer.width;
  if (surplus <= 0) return undefined;
  const { before, after } = costsAround(cells, scorer);
  const joined = (at: number): string => cells.slice(at, at + surplus + 1).join(' ');
  const places = scorer.hints
    .map((_, at) => at)
    .filter(
      (at) =>
        scorer.hints[at].kind === 'text' && before[at] + after[at + surplus + 1] < WRONG_TYPE_COST,
    )
    .slice(0, MAX_JOIN_CANDIDATES)
    .filter(
      (at) => line.includes(joined(at)) && scorer.classifier.classify(cells[at]).kind === 'text',
    );
  return places.length === 1
    ? cells.toSpliced(places[0], surplus + 1, joined(places[0]))
    : undefined;
}
