// A merged cell is stored in its top left corner alone. A heading is repeated over each column that
// it spans, and a label beside each data row. Titles and numbers are not repeated.
import type { SpooledRow } from './row-spool.js';

/** Rows count from 1 and columns from 0. The ends are included. */
export interface Merge {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

const isValue = (field: string): boolean => /^-?\d/.test(field);
const isNumber = (field: string): boolean => /^"?-?\d[\d.,]*(?:e[-+]\d+)?%?"?$/.test(field);

function isHeading({ left, right }: Merge, [above, row, below]: string[][]): boolean {
  const spanned = (fields: string[]): string[] => fields.slice(left, right + 1).filter(Boolean);
  const isAlone = row.filter(Boolean).length === 1;
  const isTitle = isAlone && (left === 0 || right + 1 - left >= below.filter(Boolean).length);
  const isAmongData =
    spanned(above).filter(isValue).length > 1 ||
    (row.some(isValue) && spanned(below).some(isValue));
  return !isTitle && !isAmongData && spanned(below).length > 1;
}

/** Gives the same rows, with the headings and labels repeated. Columns count among the rendered ones. */
export function* withMerges(
  rows: Iterator<SpooledRow, void>,
  merges: Merge[],
  width: number,
): Generator<SpooledRow, void> {
  const waiting = merges.toSorted((a, b) => b.top - a.top);
  let labels: (Merge & { field: string })[] = [];
  let above: SpooledRow | undefined;
  for (let next = rows.next(); !next.done;) {
    const { number, fields } = next.value;
    next = rows.next();
    const neighbours = [
      above?.number === number - 1 ? above.fields : [],
      fields,
      next.done ? [] : next.value.fields,
    ];
    const repeated = [...fields];
    labels = labels.filter(({ bottom }) => bottom >= number);
    for (const { left, field } of labels) repeated[left] ||= field;
    while (waiting.length > 0 && waiting[waiting.length - 1].top <= number) {
      const [merge] = waiting.splice(-1);
      const field = merge.top === number ? fields.at(merge.left) : undefined;
      if (!field) continue;
      if (merge.right > merge.left && isHeading(merge, neighbours)) {
        for (let column = merge.left; column <= Math.min(merge.right, width - 1); column++)
          repeated[column] ||= field;
      } else if (!isNumber(field) && fields.some(isValue)) labels.push({ ...merge, field });
    }
    above = { number, fields };
    yield { number, fields: repeated };
  }
}
