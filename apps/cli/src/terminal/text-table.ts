import { oneLine, shortened } from '@csvmill/pipeline';

/** Longer cells are cut, so that one of them does not make every row wrap. */
const MAX_CELL_LENGTH = 40;
const WIDE =
  /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\uff01-\uff60]/gu;

/** The columns that a text takes on a terminal. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  return [...text.replace(/\p{M}/gu, '')].length + (text.match(WIDE)?.length ?? 0);
}

/** Lines of aligned cells. The columns named in `right` are right-aligned. */
export function textTable(header: string[], rows: string[][], right: string[] = []): string {
  const cells = [header, ...rows].map((row) =>
    row.map((cell) => shortened(oneLine(cell), MAX_CELL_LENGTH)),
  );
  const widths = header.map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, widthOf(row[column])), 0),
  );
  const padded = (cell: string, column: number): string => {
    const padding = ' '.repeat(widths[column] - widthOf(cell));
    return right.includes(header[column]) ? padding + cell : cell + padding;
  };
  return cells.map((row) => `  ${row.map(padded).join('  ')}`.trimEnd()).join('\n');
}

/** Aligned cells without a header, each row ending in a sentence that is not cut. */
export function withSentences(rows: string[][]): string {
  if (rows.length === 0) return '';
  const [first, ...rest] = rows.map((row) => [...row.slice(0, -1), '.']);
  const leads = textTable(first, rest).split('\n');
  return leads.map((lead, at) => lead.slice(0, -1) + oneLine(rows[at].at(-1) ?? '')).join('\n');
}
