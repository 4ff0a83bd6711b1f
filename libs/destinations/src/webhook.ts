// Any part of a webhook's URL may be a secret, so none appears in an error.
import { createHmac } from 'node:crypto';
import { LastingError, type Destination } from './destination.js';
import { webhookUrl } from './webhook-url.js';

/** A receiver that takes longer holds up other calls, so it is tried again later. */
const ANSWER_MILLISECONDS = 10_000;
/** Bad request, too large, unprocessable: the answers that concern the body. */
const REFUSALS = new Set([400, 413, 422]);

/** The message of a network error names the host; its code does not. */
function reasonOf(error: Error): string {
  const { code, message } = (error.cause ?? error) as { code?: unknown; message: string };
  return typeof code === 'string' ? code : message;
}

/** Posts `data` as JSON. `secret` signs the body. */
export async function callWebhook(
  { url, secret }: { url: string; secret?: string },
  data: object,
  stopped: AbortSignal,
): Promise<void> {
  const [target, body] = [new URL(url), JSON.stringify(data)];
  const headers = new Headers({ 'content-type': 'application/json', 'user-agent': 'csvmill' });
  if (secret) {
    const signature = createHmac('sha256', secret).update(body).digest('hex');
    headers.set('x-csvmill-signature', `sha256=${signature}`);
  }
  if (target.username || target.password) {
    const credentials = decodeURIComponent(`${target.username}:${target.password}`);
    headers.set('authorization', `Basic ${Buffer.from(credentials).toString('base64')}`);
    target.username = target.password = '';
  }
  const cutOff = new AbortController();
  const abort = (): void => cutOff.abort(new Error('no answer in time'));
  const timer = setTimeout(abort, ANSWER_MILLISECONDS);
  stopped.addEventListener('abort', abort);
  const { signal } = cutOff;
  const request = { method: 'POST', headers, body, signal, redirect: 'manual' } as const;
  const response = await fetch(target, request)
    .catch((error: Error) => {
      throw new Error(reasonOf(error));
    })
    .finally(() => {
      clearTimeout(timer);
      stopped.removeEventListener('abort', abort);
    });
  await response.body?.cancel();
  const { ok, status } = response;
  if (!ok) throw new (REFUSALS.has(status) ? LastingError : Error)(`it answered ${status}`);
}

export const webhook: Destination = {
  description: "URLs that get feeds' alerts as JSON",
  address: webhookUrl,
  open:
    (url, { webhookSecret: secret }) =>
    ({ id, data }, stopped) =>
      callWebhook({ url, secret }, { format: 1, id, ...data }, stopped),
};
