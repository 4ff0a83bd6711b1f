import { expect, it } from 'vitest';
import { withNextMessage } from './pacing.js';

it('tells a steady stream of alerts in 10 messages and then one a minute, and loses none', () => {
  const stream = Array.from({ length: 300 }, (_, second) => ({ id: second + 1 }));
  const messages = [];
  let outbox = { cursor: 0 };
  for (let second = 1; second <= 400; second++) {
    const events = stream.slice(outbox.cursor, second);
    const now = second * 1000;
    if (events.length === 0 || outbox.notBefore > now) continue;
    const { message, ...sent } = withNextMessage(
      { position: outbox, entries: events, now },
      events,
    );
    if (message) messages.push(message.events);
    outbox = sent;
  }
  expect(messages.flat()).toEqual(stream);
  expect(messages.map(({ length }) => length)).toEqual([...Array(10).fill(1), 51, 60, 60, 60, 59]);
});
