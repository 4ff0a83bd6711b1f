import type { JSX } from 'preact';
import { useEffect } from 'preact/hooks';
import type { FeedView } from '../../src/feed-schemas.js';
import { useShared } from '../context.js';
import { DatasetPanel } from '../datasets/dataset-panel.js';
import { Facts } from '../facts.js';
import { FileDetail } from '../files/file-detail.js';
import { queryOf, useView } from '../files/location.js';
import { count } from '../format.js';
import { useLive } from '../server.js';
import { DatabaseLag, DatabaseProblem } from './database-lag.js';
import { Deliveries } from './deliveries.js';
import { FeedAlerts } from './feed-alerts.js';
import { FeedState, LastDelivery, NextExpected } from './feed-state.js';

function Summary({ feed }: { feed: FeedView }): JSX.Element {
  const facts = {
    'Last delivery': <LastDelivery feed={feed} />,
    'Next expected': <NextExpected feed={feed} />,
    Rhythm: feed.rhythm ?? <span class="muted">not known yet</span>,
    Deliveries: count(feed.deliveries),
    ...(feed.database && { PostgreSQL: <DatabaseLag table={feed.database} /> }),
  };
  return (
    <section class="card wide feed" aria-labelledby="feed">
      <header>
        <h2 id="feed">
          {feed.name} <FeedState feed={feed} />
        </h2>
      </header>
      <Facts facts={facts} />
      <DatabaseProblem feed={feed} />
      <FeedAlerts feed={feed} />
    </section>
  );
}

export function FeedPage({ name }: { name: string }): JSX.Element {
  const { may } = useShared();
  const [{ file, before }, change] = useView();
  const { data: feed, error } = useLive<FeedView>(`/api/feed?${queryOf({ feed: name })}`);
  const isUnknown = error?.code === 'unknown-feed';
  useEffect(() => void scrollTo(0, 0), []);
  return (
    <>
      <p class="wide">
        <a href="#all">← All feeds and files</a>
      </p>
      {isUnknown && (
        <p class="card wide empty">
          <strong>No such feed</strong> <code>{name}</code>
        </p>
      )}
      {feed && !isUnknown && <Summary feed={feed} />}
      {feed && !isUnknown && <DatasetPanel feed={feed} />}
      {feed && !isUnknown && may('read-results') && (
        <Deliveries key={`page ${before}`} feed={feed} />
      )}
      {file && <FileDetail key={file} file={file} onClose={() => change({ file: '' })} />}
    </>
  );
}
