// What recipients get when alerts open and clear.
import type { Message, Wording } from '@csvmill/destinations';
import type { AlertEvent, AlertKind } from './feed.js';
import { counted } from './wording.js';

/** A summary lists this many events, which fills about a screen. */
const MAX_LISTED = 10;
/** Names from files can have any length, and Slack cuts a message at 40,000 characters. */
const MAX_LINE_LENGTH = 1000;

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

/** A line break in a name must not start what looks like another line of ours. */
function oneLine(text: string): string {
  const line = text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
  return line.length > MAX_LINE_LENGTH ? `${line.slice(0, MAX_LINE_LENGTH)}…` : line;
}

function titleOf({ type, feed, alert }: SentEvent): string {
  return oneLine(`${type === 'opened' ? 'Alert' : 'Cleared'}: ${HEADINGS[alert.kind]} in ${feed}`);
}

function detailsOf({ type, alert: { message, file, column } }: SentEvent): string[] {
  const lines = [type === 'opened' ? message : `The alert was: ${message}`];
  if (file !== undefined) lines.push(`File: ${file}`);
  if (column !== undefined) lines.push(`Column: ${column}`);
  return lines.map(oneLine);
}

function wordingOf(events: SentEvent[]): Wording {
  if (events.length === 1) {
    const [event] = events;
    return { title: titleOf(event), paragraphs: [{ lines: detailsOf(event), url: event.url }] };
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
