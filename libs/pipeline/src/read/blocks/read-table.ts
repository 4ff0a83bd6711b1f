import type { Table } from '../../core/profile/table.js';
import type { PartReport } from '../convert/read-part.js';
import type { Plan } from '../plan/plan.js';

/** A table that has been read, for the search for others around it. */
export interface ReadTable {
  plan: Plan;
  table: Table;
  /** Where its rows end, if enough text for another table follows them. */
  dataEnd?: number;
  /** The last line of its rows. */
  lastLine: number;
}

/** Another table in the same text, with its lines from the header to the last row. */
export interface Neighbour {
  name: string;
  first: number;
  last: number;
}

/** A header and a row. */
const MIN_TABLE_LINES = 2;

export function dataEndOf({ foot }: Plan, parts: PartReport[]): number | undefined {
  if (foot.rest) return foot.dataEnd;
  if (parts.reduce((lines, { footer }) => lines + footer, 0) < MIN_TABLE_LINES) return undefined;
  return parts.find(({ endsAt }) => endsAt !== undefined)?.endsAt ?? foot.dataEnd;
}

export function lastLineOf({ head }: Plan, parts: PartReport[]): number {
  let last = head.dataLine - 1;
  for (const { lines, footerLine } of parts) {
    if (footerLine !== undefined) return last + footerLine;
    last += lines;
  }
  return last;
}

/** False for most files, which are then spared the search and its code. */
export function mayHaveNeighbours({ plan, dataEnd }: ReadTable): boolean {
  return (
    dataEnd !== undefined || plan.beside !== undefined || plan.dialect.skipLines > MIN_TABLE_LINES
  );
}
