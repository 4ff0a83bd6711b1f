import type { Delivery } from './delivery.js';
import { keyOf, type Fault } from './fault.js';

/** Half a year of daily deliveries, in about 15 kB. */
const MAX_REMEMBERED = 200;
/** 64 bits of the hash tell that many files apart. */
const HASH_DIGITS = 16;

interface Fingerprint {
  file: string;
  hash: string;
  span: string | null;
}

export interface Seen {
  deliveries: Fingerprint[];
  /** What this feed repeats as a matter of course, such as the span when several plants report on the same day. */
  repeats: { content: boolean; span: boolean };
}

function fingerprintOf({ file, sha256, span }: Delivery): Fingerprint {
  // Spectra share a numeric axis, so only a span of time counts.
  const times = span?.kind === 'time' ? `${span.start}/${span.end}` : null;
  return {
    file,
    hash: sha256.slice(0, HASH_DIGITS / 2) + sha256.slice(-HASH_DIGITS / 2),
    span: times,
  };
}

function originalsOf(
  seen: Seen,
  delivery: Delivery,
): { content?: Fingerprint; span?: Fingerprint } {
  // Files without rows are all alike.
  if (delivery.rows === 0) return {};
  const { file, hash, span } = fingerprintOf(delivery);
  const others = seen.deliveries.filter((other) => other.file !== file);
  const content = others.find((other) => other.hash === hash);
  return content
    ? { content }
    : { span: others.find((other) => span !== null && other.span === span) };
}

export function duplicateFault(seen: Seen, delivery: Delivery): Fault | undefined {
  const { content, span } = originalsOf(seen, delivery);
  if (content && !seen.repeats.content) {
    const description = `The delivery has the same content as ${content.file}. Usually each one is new.`;
    return { kind: 'duplicate', key: keyOf('duplicate', 'content'), description };
  }
  // One delivery does not show that the span moves on.
  if (!span || seen.repeats.span || seen.deliveries.length < 2) return undefined;
  const description = `The delivery covers the same time span as ${span.file}. Usually each one covers a new span.`;
  return { kind: 'duplicate', key: keyOf('duplicate', 'span'), description };
}

/** Remembers a delivery that is no duplicate, or an accepted one. Whatever it repeats is normal from now on. */
export function withSeen(seen: Seen, delivery: Delivery): Seen {
  const { content, span } = originalsOf(seen, delivery);
  const others = seen.deliveries.filter(({ file }) => file !== delivery.file);
  return {
    deliveries: [...others, fingerprintOf(delivery)].slice(-MAX_REMEMBERED),
    repeats: {
      content: seen.repeats.content || content !== undefined,
      span: seen.repeats.span || span !== undefined,
    },
  };
}
