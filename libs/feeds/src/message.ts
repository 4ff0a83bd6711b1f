// What recipients get when alerts open and clear.
import type { Message, Wording } from '@csvmill/destinations';
import type { AlertEvent, AlertKind } from './feed.js';
import { counted, oneLine } from './wording.js';

/** A summary lists this many events, which fills about a screen. */
const MAX_LISTED = 10;
/** More notes would bury the alerts of a summary. The others are on the dashboard. */
const MAX_NOTES = 2;

const WAY_IN =
  'It gets in once you accept it, or once a corrected file is sent under the same name.';
const HELD_BACK = `The delivery is held back from the dataset. ${WAY_IN}`;
const STILL_HELD_BACK = `That delivery is still held back from the dataset. ${WAY_IN}`;

const HEADINGS: Record<AlertKind, string> = {
  late: 'late delivery',
  rows: 'unusual number of rows',
  columns: 'changed columns',
  missing: 'unusual share of missing values',
  values: 'unusual values',
  duplicate: 'duplicate delivery',
  keys: 'changed keys',
  dates: 'unexpected dates',
};

/** `id` is unique and ascending. `url` is the feed's page. */
export type SentEvent = AlertEvent & { id: string; url?: string };

function pageOf(feed: string, publicUrl: string): string {
  // The buffer replaces a lone surrogate, which cannot be encoded.
  const name = encodeURIComponent(Buffer.from(feed).toString());
  return `${new URL(publicUrl).href.replace(/\/+$/, '')}/#/feeds/${name}`;
}

function titleOf({ type, feed, alert }: SentEvent): string {
  return oneLine(`${type === 'opened' ? 'Alert' : 'Cleared'}: ${HEADINGS[alert.kind]} in ${feed}`);
}

function detailsOf({ type, alert: { message, file, column, held } }: SentEvent): string[] {
  const lines = [type === 'opened' ? message : `The alert was: ${message}`];
  if (file !== undefined) lines.push(`File: ${file}`);
  if (column !== undefined) lines.push(`Column: ${column}`);
  if (held) lines.push(type === 'opened' ? HELD_BACK : STILL_HELD_BACK);
  return lines.map(oneLine);
}

/** Of the held files whose alerts open. A file's alerts all have the same note. */
function notesOf(events: SentEvent[]): Wording['paragraphs'] {
  const notes = events.flatMap(({ type, alert: { held, note } }) =>
    type === 'opened' && held && note ? note : [],
  );
  return [...new Set(notes)]
    .slice(-MAX_NOTES)
    .map((note) => ({ lines: ['A note for the sender:', '', ...note.split('\n').map(oneLine)] }));
}

function wordingOf(events: SentEvent[]): Wording {
  if (events.length === 1) {
    const [event] = events;
    return {
      title: titleOf(event),
      paragraphs: [{ lines: detailsOf(event), url: event.url }, ...notesOf(events)],
    };
  }
  const opened = events.filter(({ type }) => type === 'opened').length;
  const feeds = new Set(events.map(({ feed }) => feed));
  const where = feeds.size === 1 ? events[0].feed : counted(feeds.size, 'feed');
  const title = `${counted(opened, 'alert')} opened and ${events.length - opened} cleared in ${where}`;
  // Each feed's latest event goes first, so that one noisy feed does not hide the others.
  const latest = new Map(events.map((event) => [event.feed, event])).values();
  const listed = new Set([...new Set([...latest, ...[...events].reverse()])].slice(0, MAX_LISTED));
  const paragraphs: Wording['paragraphs'] = events
    .filter((event) => listed.has(event))
    .map((event) => ({ lines: [titleOf(event), ...detailsOf(event)], url: event.url }));
  const unlisted = events.length - listed.size;
  if (unlisted > 0) {
    paragraphs.push({ lines: [`And ${unlisted} more. The dashboard shows all open alerts.`] });
  }
  paragraphs.push(...notesOf(events.filter((event) => listed.has(event))));
  return { title: oneLine(title), paragraphs };
}

/** The events are given oldest first. */
export function messageAbout(given: SentEvent[], publicUrl?: string): Message {
  const events = given.map((event) => ({
    ...event,
    url: publicUrl && pageOf(event.feed, publicUrl),
  }));
  const [first, last] = [events[0].id, events[events.length - 1].id];
  const id = first === last ? first : `${first}_${last}`;
  return { id, data: { events }, wording: wordingOf(events) };
}
