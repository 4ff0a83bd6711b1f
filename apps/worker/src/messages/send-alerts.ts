// Each recipient of alerts has a consumer of its own, so one that is down holds up no other. A message
// is begun only when the one before it is through, so the messages keep the order of the events.
import { createHash } from 'node:crypto';
import { DESTINATIONS, LastingError } from '@csvmill/destinations';
import { ALERT_EVENTS, readFeed } from '@csvmill/feed-store';
import { messageAbout, type AlertEvent, type SentEvent } from '@csvmill/feeds';
import { consume, messageOf, type Batch, type Keyspace } from '@csvmill/queue';
import { matcherOf, type Recipient } from '@csvmill/settings';
import type { WorkerOptions } from '../options.js';
import { withNextMessage, type Pacing } from './pacing.js';

/** About 60 kB of JSON, which is within the 100 kB that web frameworks commonly accept. */
const MAX_EVENTS = 200;
/** A message whose content is refused holds up the later ones, so it gets only about 15 s of attempts. */
const MAX_REFUSED_ATTEMPTS = 5;

/** A digest stands for the address in Redis. It leaves out a password, which may change, or be guessed from it. */
function idOf({ setting, address }: Recipient): string {
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (url) url.password = '';
  const text = `${setting} ${url?.href ?? address}`;
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}

/**
 * A pattern selects an event by the name of its feed, or by the file that the alert is about. For an alert without
 * one, that is the feed's latest delivery.
 */
async function eventsFor(
  keyspace: Keyspace,
  { patterns }: Recipient,
  entries: Batch<Pacing>['entries'],
): Promise<SentEvent[]> {
  const events = entries.map(({ id, fields }) => ({
    id,
    ...(JSON.parse(fields.event) as AlertEvent),
  }));
  if (patterns === 'all') return events;
  const matchers = patterns.map((pattern) => matcherOf([pattern]));
  const matches = (path?: string | null): boolean => !!path && matchers.some((test) => test(path));
  const isWanted = async ({ feed, alert }: SentEvent): Promise<boolean> =>
    patterns.includes(feed) ||
    matches(feed) ||
    matches(alert.file ?? (await readFeed(keyspace, feed))?.latest);
  const wanted = await Promise.all(events.map(isWanted));
  return events.filter((_, at) => wanted[at]);
}

/** Runs until the returned function is called. */
export function sendAlerts(
  { client, settings, log }: WorkerOptions,
  recipient: Recipient,
): Promise<() => Promise<void>> {
  const { setting, address, place } = recipient;
  const id = idOf(recipient);
  const send = DESTINATIONS[setting].open(address, settings, id);

  async function takeMessage(batch: Batch<Pacing>): Promise<Batch<Pacing>['position']> {
    const next = withNextMessage(batch, await eventsFor(client, recipient, batch.entries));
    if (batch.hasGap && next.cursor !== batch.position.cursor) {
      log.warn(
        { recipient: place },
        'a recipient may have missed alerts: more piled up than Redis keeps; "csvmill feeds" lists the open ones',
      );
    }
    return next;
  }

  return consume<Pacing>(client, {
    key: `outbox:${id}`,
    stream: ALERT_EVENTS,
    batchSize: MAX_EVENTS,
    lockSeconds: settings.lockSeconds,
    log,
    async handle(batch, { stopped }) {
      const { message, failures = 0, ...position } = batch.position;
      if (!message) return batch.entries.length > 0 ? takeMessage(batch) : position;
      try {
        await send(messageAbout(message.events, settings.publicUrl), stopped);
      } catch (error) {
        const failure = `an alert message to ${place} failed (${messageOf(error)})`;
        const givesUp = error instanceof LastingError && failures + 1 >= MAX_REFUSED_ATTEMPTS;
        if (!givesUp) throw new Error(failure, { cause: error });
        log.warn({ recipient: place }, `${failure}; giving up`);
      }
      return position;
    },
  });
}
