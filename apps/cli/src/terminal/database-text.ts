// How far the datasets' tables in PostgreSQL have got.
import type { Feed, FeedTable } from '@csvmill/feeds';
import { oneLine } from '@csvmill/pipeline';
import { align, timeOf } from './status-text.js';

function stateOf({ behindSince, problem }: FeedTable): string {
  if (behindSince !== null) return `behind since ${timeOf(behindSince)}`;
  return problem ? 'cannot be checked' : 'current';
}

/** A problem that many tables share is told once. */
export function databaseLines(feeds: Feed[]): string[] {
  const tables = feeds.flatMap(({ database }) => database ?? []);
  if (tables.length === 0) return [];
  const rows = tables.map((table) => [table.name, stateOf(table), timeOf(table.loadedAt)]);
  const problems = new Set(tables.flatMap(({ problem }) => problem?.message ?? []));
  return [
    '',
    ...align([['POSTGRESQL TABLE', 'STATE', 'LOADED'], ...rows]),
    ...[...problems].map((message) => `  ${oneLine(message)}`),
  ];
}
