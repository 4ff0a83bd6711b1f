// What the records of a table are called.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import { shortened } from '../../core/text/column-format.js';
import { readLineChunks, textsAt } from '../../store/stored-columns.js';
import { wordsOf } from '../structure/column-names.js';
import { distinctOf } from './factors.js';

const NAME_WORDS =
  /(name|title)s?$|^(country|state|county|city|district|company|player|make|model)$/;
/** Names may repeat, but a column in which most do names groups of records. */
const MIN_DISTINCT_SHARE = 0.7;
/** After a rank and a code, the name comes third at the latest. */
const LEADING_COLUMNS = 3;
/** Longer texts are remarks. */
const MAX_NAME_LENGTH = 100;

/** A text that differs from row to row: one that is called a name, one of the first columns, or the only text. */
export function nameColumnOf({ columns, rows }: Profile): ColumnProfile | undefined {
  const varied = columns.filter(
    (column) => column.type === 'text' && distinctOf(column) >= MIN_DISTINCT_SHARE * rows,
  );
  const isOnlyText = columns.filter(({ type }) => type === 'text').length === 1;
  const named = varied.filter(({ name }) => NAME_WORDS.test(wordsOf(name)));
  return (
    named.sort((a, b) => distinctOf(b) - distinctOf(a))[0] ??
    varied.find((column) => {
      const place = columns.indexOf(column);
      return (
        column.quality?.unique &&
        (place === 0 || isOnlyText || (place < LEADING_COLUMNS && column.purpose === 'text'))
      );
    })
  );
}

/** The column's texts in those of the rows that have one. */
export function namesAt(
  folder: string,
  column: ColumnProfile,
  rows: number[],
): Map<number, string> {
  const texts = [...textsAt(readLineChunks(folder, column), rows)].filter(([, text]) => text);
  return new Map(texts.map(([row, text]) => [row, shortened(text, MAX_NAME_LENGTH)]));
}
