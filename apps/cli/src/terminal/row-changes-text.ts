// The part of `compare` that shows added, removed and changed rows.
import { counted, formatCount, notComparedSets, oneLine } from '@csvmill/pipeline';
import type { ExampleCell, RowChanges, RowExample } from '@csvmill/pipeline';
import { textTable } from './text-table.js';

/** Added and removed rows look alike, so fewer are printed than `--json` has. */
const MAX_ROWS_SHOWN = 3;
/** About as many columns, with their counts, as fit on two lines. */
const MAX_COLUMNS_SHOWN = 6;
const KINDS = ['changed', 'added', 'removed'] as const;

/** The end of the first line, so that "no drift" does not pass for "no change". */
export function rowsOutcome(rows?: RowChanges): string {
  const kinds = KINDS.filter((kind) => rows?.[kind]);
  const counts = kinds.map((kind, at) => {
    const count = rows?.[kind] ?? 0;
    return `${at === 0 ? counted(count, 'row') : formatCount(count)} ${kind}`;
  });
  return counts.length > 0 ? `; ${counts.join(', ')}` : '';
}

function cellText(cell?: ExampleCell): string {
  if (cell === undefined) return '';
  return cell === null ? '(missing)' : String(cell);
}

function examplesTable({ key, examples }: RowChanges): string {
  const keyCells = (example: Pick<RowExample, 'key'>): string[] => example.key?.map(cellText) ?? [];
  const alone = (kind: 'added' | 'removed'): string[][] =>
    examples[kind].slice(0, MAX_ROWS_SHOWN).map((row) => {
      const lines = kind === 'added' ? ['', String(row.line)] : [String(row.line), ''];
      return [kind, ...lines, ...keyCells(row), '', '', ''];
    });
  const changed = examples.changed.map((cell) => [
    ...['changed', String(cell.oldLine), String(cell.newLine), ...keyCells(cell)],
    ...[cell.column, cellText(cell.old), cellText(cell.new)],
  ]);
  const rows = [...changed, ...alone('added'), ...alone('removed')];
  if (rows.length === 0) return '';
  const hasCells = KINDS.some((kind) => examples[kind].at(0)?.key);
  const ofCells = hasCells ? ['column', 'old', 'new'] : ['column'];
  const lines = ['old line', 'new line'];
  const header = ['', ...lines, ...(hasCells ? key : []), ...(changed.length > 0 ? ofCells : [])];
  return textTable(
    header,
    rows.map((row) => row.slice(0, header.length)),
    lines,
  );
}

export function rowChangesText(rows: RowChanges): string {
  const { key, columns, repeated } = rows;
  const counts = [...KINDS, 'unchanged' as const].map(
    (kind) => `${formatCount(rows[kind])} ${kind}`,
  );
  const most = columns
    .toSorted((a, b) => b.changed - a.changed)
    .slice(0, MAX_COLUMNS_SHOWN)
    .map(({ column, changed }) => `${column} (${formatCount(changed)})`);
  const more = columns.length > most.length ? ` and ${columns.length - most.length} more` : '';
  const leftOut = notComparedSets(rows).map(([reason, names]) => `${names.join(', ')} (${reason})`);
  const sentences = [
    `Rows by ${key.join(', ')}: ${counts.join(', ')}.`,
    most.length > 0 && `Changes are in ${most.join(', ')}${more}.`,
    leftOut.length > 0 && `Changes do not count in ${leftOut.join('; ')}.`,
    repeated.old + repeated.new > 0 &&
      `The key repeats in ${counted(repeated.old, 'old row')} and ${counted(repeated.new, 'new row')}. Equal rows were paired first, then the others in order.`,
  ].filter((sentence) => sentence !== false);
  return [sentences.map(oneLine).join('\n'), examplesTable(rows)].filter(Boolean).join('\n\n');
}
