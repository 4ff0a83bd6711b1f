// The Pollock benchmark's score for one file: a point for loading it, and up to a point each for the
// precision, recall and F1 of its header, its records and its cells. Unlike the published scorer,
// this one normalises nothing: texts must match exactly.

export const FULL_SCORE = 10;

type Rows = string[][];

/** What is compared. A record is its cells joined without a separator, as in the benchmark. */
const ASPECTS: ((rows: Rows) => string[])[] = [
  ([header = []]) => header,
  ([, ...records]) => records.map((cells) => cells.join('')),
  (rows) => rows.flat(),
];

function tally(texts: string[]): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) counts.set(text, (counts.get(text) ?? 0) + 1);
  return counts;
}

/** Order does not matter, but how often a text occurs does. */
function accuracyOf(clean: string[], loaded: string[]) {
  if (clean.length === 0) return { precision: 1, recall: 1, f1: 1 };
  const loadedCounts = tally(loaded);
  const matches = [...tally(clean)].reduce(
    (sum, [text, count]) => sum + Math.min(count, loadedCounts.get(text) ?? 0),
    0,
  );
  if (matches === 0) return { precision: 0, recall: 0, f1: 0 };
  const [precision, recall] = [matches / loaded.length, matches / clean.length];
  return { precision, recall, f1: (2 * precision * recall) / (precision + recall) };
}

/** The score of a file that loaded. One that did not scores 0. */
export function pollockScore(clean: Rows, loaded: Rows): number {
  return ASPECTS.map((textsOf) => accuracyOf(textsOf(clean), textsOf(loaded))).reduce(
    (score, { precision, recall, f1 }) => score + precision + recall + f1,
    1,
  );
}
