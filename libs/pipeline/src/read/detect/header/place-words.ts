// In aligned text, the position of a word above the rows tells which column it names.
import type { RecordReader, TextRecord } from '../../records/record-reader.js';

export type Span = [start: number, end: number];

/** Enough rows to see how far each column reaches. */
const ROWS_MEASURED = 30;
/** A name that is wider than its column, or flush with the other side, may miss it by this much. */
const MAX_DISTANCE = 4;

/** Where each column lies; undefined if the rows do not line up. */
export function columnSpans(rows: TextRecord[], reader: RecordReader): Span[] | undefined {
  if (reader.syntax.gap === 0 || rows.length === 0) return undefined;
  const spans = rows[0].cells.map((): Span => [Infinity, 0]);
  for (const row of rows.slice(0, ROWS_MEASURED)) {
    const text = reader.text(row);
    let end = 0;
    row.cells.forEach((cell, column) => {
      if (cell === '') return;
      const start = Math.max(end, text.indexOf(cell, end));
      end = start + cell.length;
      spans[column] = [Math.min(spans[column][0], start), Math.max(spans[column][1], end)];
    });
  }
  const areApart = spans.every(
    ([start, end], at) => start < end && start >= (spans[at - 1]?.[1] ?? 0),
  );
  return areApart ? spans : undefined;
}

/** Negative where they overlap. */
function distanceBetween([start, end]: Span, [from, to]: Span): number {
  return Math.max(start, from) - Math.min(end, to);
}

function nearestColumn(word: Span, columns: Span[]): number {
  const distances = columns.map((column) => distanceBetween(word, column));
  return distances.indexOf(Math.min(...distances));
}

/**
 * One cell for each column, with the words that stand above it; undefined if some stand above none.
 * Words that single spaces join stay together, unless they reach over several columns.
 */
export function placeWords(text: string, columns: Span[]): string[] | undefined {
  const cells = columns.map(() => '');
  for (const { 0: phrase, index } of text.matchAll(/\S+(?: \S+)*/g)) {
    const whole: Span = [index, index + phrase.length];
    const covered = columns.filter((column) => distanceBetween(whole, column) < -1).length;
    if (distanceBetween(whole, columns[nearestColumn(whole, columns)]) > MAX_DISTANCE)
      return undefined;
    for (const word of phrase.matchAll(covered > 1 ? /\S+(?: [([][^)\]]*[)\]])?/g : /.+/g)) {
      const start = index + word.index;
      const column = nearestColumn([start, start + word[0].length], columns);
      cells[column] = `${cells[column]} ${word[0]}`.trimStart();
    }
  }
  return cells;
}
