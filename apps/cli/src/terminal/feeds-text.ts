// Feeds as a person reads them.
import type { Alert, Feed } from '@csvmill/feeds';
import { formatCount, oneLine } from '@csvmill/pipeline';
import { databaseLines } from './database-text.js';
import { align, timeOf } from './status-text.js';

const NO_FEEDS =
  'No feeds. Three files whose names differ only in digits make one, and so does a rule with "feed": true.';

function alertLines({ id, file, column, message, acknowledged }: Alert): string[] {
  const mark = acknowledged && `acknowledged by ${acknowledged.by}`;
  const heading = [id, file, column, mark].filter(Boolean).join('  ');
  return [`  ${oneLine(heading)}`, `    ${oneLine(message)}`];
}

export function feedsTable(feeds: Feed[]): string {
  if (feeds.length === 0) return NO_FEEDS;
  const rows = feeds.map(({ name, state, deliveries, latestAt, nextExpectedAt, rhythm }) => [
    name,
    state,
    formatCount(deliveries),
    timeOf(latestAt),
    timeOf(nextExpectedAt),
    rhythm ?? 'not known yet',
  ]);
  const alerts = feeds
    .filter((feed) => feed.alerts.length > 0)
    .flatMap(({ name, alerts }) => [
      '',
      `Alerts of ${oneLine(name)}`,
      ...alerts.flatMap(alertLines),
    ]);
  const header = ['FEED', 'STATE', 'DELIVERIES', 'LATEST', 'NEXT EXPECTED', 'RHYTHM'];
  return [...align([header, ...rows]), ...alerts, ...databaseLines(feeds)].join('\n');
}

export function feedDetails(feed: Feed): string {
  if (feed.recent.length === 0) return feedsTable([feed]);
  const rows = feed.recent.map(({ file, arrivedAt, rows, isUnusual }) => [
    file,
    timeOf(arrivedAt),
    formatCount(rows),
    isUnusual ? 'unusual' : '',
  ]);
  return [feedsTable([feed]), '', ...align([['DELIVERY', 'ARRIVED', 'ROWS', ''], ...rows])].join(
    '\n',
  );
}
