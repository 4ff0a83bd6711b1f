import type { Feed } from '@csvmill/feeds';
import { metric, type Sample } from './metric-text.js';

/** Without a database, they have no samples. */
export function databaseMetricsOf(feeds: Feed[]): string[][] {
  const tables = feeds.flatMap(({ database }) => database ?? []);
  const now = Date.now();
  const oldest = tables.reduce((time, { behindSince }) => Math.min(time, behindSince ?? now), now);
  const sample = (value: number): Sample[] => (tables.length > 0 ? [[value]] : []);
  return [
    metric(
      'gauge',
      'database_lag_seconds',
      'Age of the oldest change of a dataset that PostgreSQL lacks.',
      sample((now - oldest) / 1000),
    ),
    metric(
      'gauge',
      'database_failing_tables',
      'Tables whose last load or check failed.',
      sample(tables.filter(({ problem }) => problem).length),
    ),
  ];
}
