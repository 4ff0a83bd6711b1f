// What is wrong with a delivery, for its sender, who knows the file and has never heard of csvmill.
import { posix } from 'node:path';
import type { Delivery } from './delivery.js';
import type { Entry } from './entry.js';
import { FAILURE, keyOf, type Fault } from './fault.js';
import { onLines } from './lines.js';
import { counted, oneLine } from './wording.js';

/** Fits a screen, and bounds what each entry and alert stores. */
const MAX_POINTS = 12;

/** For a fault that does not say itself where it is. */
function whereOf({ kind, column, key }: Fault, { columns, detail }: Delivery): string | undefined {
  if (!detail) return undefined;
  const lines = detail.columns[columns.findIndex(({ name }) => name === column)] ?? {};
  const all = onLines(detail.rowLines);
  if (kind === 'columns') {
    const isInCells = key.startsWith(keyOf(kind, column ?? '', 'type'));
    return isInCells || !detail.headerLine ? all : `the header, line ${detail.headerLine}`;
  }
  if (kind === 'missing') return onLines(lines.missing);
  if (kind !== 'values') return kind === 'rows' ? all : undefined;
  const extremes = [
    lines.lowest && `line ${lines.lowest} for the lowest value`,
    lines.highest && `line ${lines.highest} for the highest value`,
  ].filter(Boolean);
  return lines.lowest === lines.highest ? all : extremes.join(' and ');
}

function pointOf(fault: Fault, delivery?: Delivery): string {
  if (!delivery) return 'The file could not be read as a table.';
  if (fault.key.startsWith(FAILURE))
    return 'The file breaks the rules that its content must follow.';
  const sentences = fault.column
    ? `The column ${fault.description}.`
    : fault.description.replace(/^The delivery/, 'The file');
  const where = fault.where ?? whereOf(fault, delivery);
  return where ? `${sentences} See ${where}.` : sentences;
}

/** Plain text that can be forwarded as it is. Undefined if there are no faults. */
export function noteOf({ file, delivery }: Entry, faults: Fault[]): string | undefined {
  if (faults.length === 0) return undefined;
  // Each kind's first faults come first, so that many of one kind do not hide another.
  const seen = new Map<string, number>();
  const ranked = faults.map((fault) => {
    const rank = seen.get(fault.kind) ?? 0;
    seen.set(fault.kind, rank + 1);
    return { fault, rank };
  });
  const shown = new Set(ranked.toSorted((a, b) => a.rank - b.rank).slice(0, MAX_POINTS));
  const points = ranked
    .filter((one) => shown.has(one))
    .map(({ fault }) => pointOf(fault, delivery));
  if (faults.length > shown.size)
    points.push(`And ${counted(faults.length - shown.size, 'more point')}.`);
  return [
    oneLine(`We received the file ${posix.basename(file)}, and it does not look as we expected:`),
    '',
    ...points.map((point) => oneLine(`- ${point}`)),
    '',
    'Please send a corrected file under the same name, or tell us that it is right as it is.',
  ].join('\n');
}
