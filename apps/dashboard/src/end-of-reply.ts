import type { FastifyReply } from 'fastify';

/** Aborts once the reply has been sent or its caller has gone, which may be the case already. */
export function endOf({ raw, request }: FastifyReply): AbortSignal {
  const ended = new AbortController();
  // A reply that waits behind another on its connection is not told when that closes.
  const { socket } = request.raw;
  const end = (): void => {
    socket.off('close', end);
    ended.abort();
  };
  raw.once('close', end);
  socket.once('close', end);
  if (socket.destroyed) end();
  return ended.signal;
}
