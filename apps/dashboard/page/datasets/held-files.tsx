// The deliveries that `hold` keeps out of a dataset, and what can be done about each.
import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import type { DeliveryPage, FeedView } from '../../src/feed-schemas.js';
import { useShared } from '../context.js';
import { Copyable } from '../copyable.js';
import { hashOf, queryOf } from '../files/location.js';
import { count, counted } from '../format.js';
import { send, useLive } from '../server.js';

/** A lasting change holds every later delivery, which would bury the rest of the page. */
const MAX_SHOWN_AT_FIRST = 3;
/** The most that the API gives. */
const DELIVERIES = 200;
/** The notes are loaded again when the feed changes. This only catches what changes nothing in it. */
const POLL_MS = 60_000;

interface Props {
  feed: FeedView;
  held: string[];
}

function HeldFile(props: { feed: string; file: string; note?: string }): JSX.Element {
  const { feed, file, note } = props;
  const { may, report } = useShared();
  const accept = (): void =>
    report(
      send('POST', '/api/feed/accept', { feed, file }).then(
        () => `${file} is accepted, and will be merged.`,
      ),
    );
  return (
    <li>
      <a href={hashOf({ feed, file })}>{file}</a>
      {may('manage-feeds') && <button onClick={accept}>Accept and merge</button>}
      {note && (
        <details>
          <summary>Note for the sender</summary>
          <Copyable name="the note" text={note} />
        </details>
      )}
    </li>
  );
}

function HeldList({ feed, held, deliveries = [] }: Props & Partial<DeliveryPage>): JSX.Element {
  const [showsAll, setShowsAll] = useState(false);
  const shown = held.toReversed().slice(0, showsAll ? undefined : MAX_SHOWN_AT_FIRST);
  const noteOf = (file: string): string | undefined =>
    [...deliveries, ...feed.alerts].findLast((one) => one.file === file && one.note)?.note;
  return (
    <section class="banner warn held" aria-label="Held deliveries">
      <p>
        <strong>{counted(held.length, 'delivery is', 'deliveries are')} held back.</strong> A held
        delivery stays out of the dataset until an operator accepts it, or a sound file is sent
        again under its name.
      </p>
      <ul>
        {[...new Set(shown)].map((file) => (
          <HeldFile key={file} feed={feed.name} file={file} note={noteOf(file)} />
        ))}
      </ul>
      {shown.length < held.length && (
        <button class="link" onClick={() => setShowsAll(true)}>
          Show all {count(held.length)} held
        </button>
      )}
    </section>
  );
}

/** An alert clears with the next sound delivery, and then only the held one itself has its note. */
function HeldListWithNotes({ feed, held }: Props): JSX.Element {
  const path = `/api/feed/deliveries?${queryOf({ feed: feed.name, limit: DELIVERIES })}`;
  const { data } = useLive<DeliveryPage>(path, POLL_MS, JSON.stringify([held, feed.recent]));
  return <HeldList feed={feed} held={held} deliveries={data?.deliveries} />;
}

export function HeldFiles(props: Props): JSX.Element | null {
  const { may } = useShared();
  if (props.held.length === 0) return null;
  return may('read-results') ? <HeldListWithNotes {...props} /> : <HeldList {...props} />;
}
