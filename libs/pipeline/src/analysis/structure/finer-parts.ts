// Whether a column is the next finer part of a time, judged by its values: an hour puts the rows of
// one date in order, and a day those of one month.

/** Series in blocks start again within a date, and a log has some late entries. */
const MAX_BACKWARD_SHARE = 0.2;
/** Below this, the coarser time repeats only by accident, and needs no finer part. */
const MIN_REPEATED_SHARE = 0.05;

/** `coarser` holds the columns of the time so far, each with a value for every row of `finer`. */
export function ordersRepeats(coarser: Float64Array[], finer: Float64Array): boolean {
  let [rises, falls, repeats] = [0, 0, 0];
  for (let row = 1; row < finer.length; row++) {
    if (coarser.some((values) => values[row] !== values[row - 1])) continue;
    repeats++;
    if (finer[row] > finer[row - 1]) rises++;
    else if (finer[row] < finer[row - 1]) falls++;
  }
  const changes = rises + falls;
  return (
    changes > 0 &&
    repeats >= MIN_REPEATED_SHARE * finer.length &&
    Math.min(rises, falls) <= MAX_BACKWARD_SHARE * changes
  );
}

/** The distinct values in ascending order, without those that are missing. */
export function distinctOf(values: Float64Array): number[] {
  return [...new Set(values)].filter((value) => value === value).sort((a, b) => a - b);
}
