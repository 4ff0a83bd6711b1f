// Positions in the column that a dataset's parts are sorted by, in JavaScript and in SQL.
import type { DuckDBConnection } from '@duckdb/node-api';
import type { DatasetType, Position, Span } from './dataset.js';
import { sqlText } from './duckdb.js';

/** From the first position, up to but not including the second. Null leaves that end open. */
export type Range = [from: Position | null, to: Position | null];

export const lowestOf = (type: DatasetType): Position => (type === 'text' ? '' : -Number.MAX_VALUE);

export function comparePositions(a: Position, b: Position): number {
  if (typeof a === 'number' && typeof b === 'number') return Math.sign(a - b);
  return Buffer.compare(Buffer.from(String(a)), Buffer.from(String(b)));
}

export function reachesInto([low, high]: Span, [from, to]: Range): boolean {
  return (
    (from === null || comparePositions(high, from) >= 0) &&
    (to === null || comparePositions(low, to) < 0)
  );
}

export const overlap = (a: Span, b: Span): boolean =>
  comparePositions(a[0], b[1]) <= 0 && comparePositions(b[0], a[1]) <= 0;

/** The least span that holds them all. */
export function spanAround(spans: Span[]): Span | undefined {
  const ends = spans.flat().sort(comparePositions);
  return ends.length > 0 ? [ends[0], ends[ends.length - 1]] : undefined;
}

export const sqlOfPosition = (position: Position): string =>
  typeof position === 'number' ? `'${position}'::DOUBLE` : sqlText(position);

export function sqlPositionOf(column: string, type: DatasetType): string {
  const isTime = type === 'datetime' || type === 'date';
  const value = type === 'text' ? column : `${isTime ? `epoch_us(${column})` : column}::DOUBLE`;
  return `coalesce(${value}, ${sqlOfPosition(lowestOf(type))})`;
}

export const sqlInSpan = ([low, high]: Span): string =>
  `place between ${sqlOfPosition(low)} and ${sqlOfPosition(high)}`;

export const sqlInRange = ([from, to]: Range): string =>
  [
    from === null ? 'true' : `place >= ${sqlOfPosition(from)}`,
    to === null ? 'true' : `place < ${sqlOfPosition(to)}`,
  ].join(' and ');

/** DuckDB's client drops a byte order mark from the start of a text. So a position is read behind a letter. */
export const sqlMacroToRead = (type: DatasetType): string =>
  `create macro readable(place) as ${type === 'text' ? "'x' || place" : 'place'}`;

/** The rows of a query in which each text is a position from `readable`. */
export async function readPositions(
  database: DuckDBConnection,
  sql: string,
): Promise<Position[][]> {
  const rows = (await database.runAndReadAll(sql)).getRows() as Position[][];
  return rows.map((row) =>
    row.map((value) => (typeof value === 'string' ? value.slice(1) : value)),
  );
}
