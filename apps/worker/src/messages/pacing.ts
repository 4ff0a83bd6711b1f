// Decides what a recipient's next message holds, and when it may be sent.
import type { SentEvent } from '@csvmill/feeds';
import type { Batch } from '@csvmill/queue';

/** Messages in a row: enough for one bad delivery's alerts and their clearing, and few enough to read. */
const ALLOWANCE = 10;
/** One message of the allowance comes back in this time, so no event is held back for longer. */
const RESTORE_MILLISECONDS = 60_000;

/** Stored with a recipient's position. */
export interface Pacing {
  /** The message under way. It is stored before it is sent, so every attempt sends the same. */
  message: { events: SentEvent[] };
  /** When the recipient's whole allowance of messages is free again. */
  restoredAt: number;
}

/**
 * Takes the next message from the events that concern the recipient: the first event alone if the
 * allowance covers them all, else all of them together.
 */
export function withNextMessage(
  { position, entries, now }: Batch<Pacing>,
  wanted: SentEvent[],
): Batch<Pacing>['position'] {
  const cursor = entries[entries.length - 1].id;
  if (wanted.length === 0) return { ...position, cursor };
  const restoredAt = Math.max(position.restoredAt ?? 0, now);
  const free = ALLOWANCE - Math.ceil((restoredAt - now) / RESTORE_MILLISECONDS);
  if (free < 1)
    return { ...position, notBefore: restoredAt - (ALLOWANCE - 1) * RESTORE_MILLISECONDS };
  const isAlone = wanted.length <= free;
  return {
    cursor: isAlone ? wanted[0].id : cursor,
    message: { events: isAlone ? [wanted[0]] : wanted },
    restoredAt: restoredAt + RESTORE_MILLISECONDS,
  };
}
