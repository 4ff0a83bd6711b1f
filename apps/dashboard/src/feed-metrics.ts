import { ALERT_KINDS, type Feed } from '@csvmill/feeds';
import { databaseMetricsOf } from './database-metrics.js';
import { metric, type Sample } from './metric-text.js';

/** A feed has up to 12 series, so the feeds add at most 2,400, however many there are. */
const MAX_LABELLED_FEEDS = 200;
const STATES = ['ok', 'late', 'alert'] as const;

const byState = (feeds: Feed[]): Sample[] =>
  STATES.map((state) => [feeds.filter((feed) => feed.state === state).length, { state }]);

function alertsByKind(feeds: Feed[]): Sample[] {
  const alerts = feeds.flatMap((feed) => feed.alerts);
  return ALERT_KINDS.map((kind) => [
    alerts.filter((alert) => alert.kind === kind).length,
    { kind },
  ]);
}

const inSeconds = (time: number | null): Sample[] => (time === null ? [] : [[time / 1000]]);
const isTroubled = ({ state }: Feed): boolean => state !== 'ok';

export function feedMetricsOf(feeds: Feed[]): string[][] {
  // The name decides among equals, so that the same feeds are labelled from one scrape to the next.
  const ranked = [...feeds].sort(
    (a, b) => Number(isTroubled(b)) - Number(isTroubled(a)) || (a.name < b.name ? -1 : 1),
  );
  const [labelled, unlabelled] = [
    ranked.slice(0, MAX_LABELLED_FEEDS),
    ranked.slice(MAX_LABELLED_FEEDS),
  ];
  const ofEach = (name: string, help: string, samplesOf: (feed: Feed) => Sample[]): string[] => {
    const samples = labelled.flatMap((feed) =>
      samplesOf(feed).map(([value, labels]): Sample => [value, { feed: feed.name, ...labels }]),
    );
    return metric('gauge', `feed_${name}`, help, samples);
  };
  return [
    metric('gauge', 'feeds', 'Feeds by state.', byState(feeds)),
    metric('gauge', 'open_alerts', 'Open alerts of all feeds by kind.', alertsByKind(feeds)),
    metric('gauge', 'unlabelled_feeds', 'Feeds without series of their own.', byState(unlabelled)),
    ofEach('state', 'Whether the feed is in this state.', (feed) => byState([feed])),
    ofEach('open_alerts', 'Open alerts of the feed by kind.', (feed) => alertsByKind([feed])),
    ofEach('last_delivery_timestamp_seconds', 'When the last delivery arrived.', (feed) =>
      inSeconds(feed.latestAt),
    ),
    ofEach('next_expected_timestamp_seconds', 'When the next delivery is expected.', (feed) =>
      inSeconds(feed.nextExpectedAt),
    ),
    ofEach('last_delivery_rows', 'Rows of the last delivery.', (feed) =>
      feed.recent.slice(-1).map(({ rows }) => [rows]),
    ),
    ...databaseMetricsOf(feeds),
  ];
}
