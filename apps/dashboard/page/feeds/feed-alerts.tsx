import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { FeedView } from '../../src/feed-schemas.js';
import { useShared } from '../context.js';
import { hashOf } from '../files/location.js';
import { count, moment, relative } from '../format.js';
import { send } from '../server.js';

/** One bad delivery of a wide table can open an alert for each column, which would bury the charts. */
const MAX_SHOWN_AT_FIRST = 4;

function Alert({ feed, alert }: { feed: string; alert: FeedView['alerts'][number] }): JSX.Element {
  const { now, may, report } = useShared();
  const { id, kind, file, column, message, openedAt, acknowledged, held } = alert;
  const decide = (action: string, outcome: string) => (): void =>
    report(send('POST', `/api/feed/${action}`, { feed, alert: id }).then(() => outcome));
  return (
    <li class={`banner ${acknowledged ? 'queued' : kind === 'late' ? 'warn' : 'bad'}`}>
      <div>
        <p>
          <strong>{kind}</strong> {message}
        </p>
        <small>
          {file && <a href={hashOf({ feed, file })}>{file}</a>}
          {held && <b class="warn tinted">held back from the dataset</b>}
          {column && <a href={hashOf({ feed, column })}>{column}</a>}
          <span title={moment(openedAt)}>opened {relative(openedAt, now)}</span>
          {acknowledged && (
            <span title={moment(acknowledged.at)}>acknowledged by {acknowledged.by}</span>
          )}
        </small>
      </div>
      {may('manage-feeds') && !acknowledged && (
        <button onClick={decide('acknowledge', 'Acknowledged.')}>Acknowledge</button>
      )}
      {may('manage-feeds') && alert.canAccept && (
        <button onClick={decide('accept', 'Accepted. The list of deliveries can undo it.')}>
          Accept as normal
        </button>
      )}
    </li>
  );
}

export function FeedAlerts({ feed: { name, alerts } }: { feed: FeedView }): JSX.Element | null {
  const [showsAll, setShowsAll] = useState(false);
  if (alerts.length === 0) return null;
  const shown = alerts
    .toSorted((a, b) => +!!a.acknowledged - +!!b.acknowledged || b.openedAt - a.openedAt)
    .slice(0, showsAll ? undefined : MAX_SHOWN_AT_FIRST);
  return (
    <>
      <ul class="feed-alerts" aria-label="Open alerts">
        {shown.map((alert) => (
          <Alert key={alert.id} feed={name} alert={alert} />
        ))}
      </ul>
      {shown.length < alerts.length && (
        <button class="link" onClick={() => setShowsAll(true)}>
          Show all {count(alerts.length)} alerts
        </button>
      )}
    </>
  );
}
