// Emails are plain text, so nothing that a file holds can become markup.
import { Socket } from 'node:net';
import { hostname } from 'node:os';
import { z } from 'zod';
import { LastingError } from './destination.js';
import type { Destination, Send, SharedSettings, Wording } from './destination.js';

/** For each step of the exchange. Mail servers may pause on purpose before they greet. */
const ANSWER_MILLISECONDS = 30_000;
const LOOPBACK_HOST = /^(localhost|127(\.\d+){3}|::1)$/i;

/** The browsers' pattern, which also allows a host without a dot, as in `root@localhost`. */
export const emailAddress = z.email({
  pattern: z.regexes.html5Email,
  error: 'expected a bare email address, such as ops@example.org',
});

function transportOptionsOf(url: URL): object {
  const host = url.hostname.replace(/^\[|\]$/g, '');
  const secure = url.protocol === 'smtps:';
  const [user, pass] = [url.username, url.password].map(decodeURIComponent);
  const [isLocal, ignoreTLS] = [LOOPBACK_HOST.test(host), url.searchParams.get('tls') === 'off'];
  return {
    host,
    port: Number(url.port) || (secure ? 465 : 587),
    secure,
    auth: user ? { user, pass } : undefined,
    ignoreTLS,
    // A password crosses a network only encrypted. A server on this machine seldom has a valid certificate.
    requireTLS: Boolean(user) && !isLocal && !ignoreTLS,
    tls: { rejectUnauthorized: !isLocal },
    connectionTimeout: ANSWER_MILLISECONDS,
    greetingTimeout: ANSWER_MILLISECONDS,
    socketTimeout: ANSWER_MILLISECONDS,
  };
}

function contentOf({ title, paragraphs }: Wording): { subject: string; text: string } {
  const texts = paragraphs.map(({ lines, url }) => [...lines, ...(url ? [url] : [])].join('\n'));
  return {
    // A mail program would decode `=?…?=` in a name as an encoded word.
    subject: `[csvmill] ${title.replaceAll('=?', '=\u200b?')}`,
    text: `${[title, ...texts].join('\n\n')}\n`,
  };
}

const REASONS: Record<string, string> = {
  EAUTH: 'the mail server refused the login',
  EDNS: "the mail server's name was not found",
  EENVELOPE: 'the mail server refused the sender or the recipient',
  EMESSAGE: 'the mail server refused the message',
  ESOCKET: 'no connection to the mail server, or its certificate is not trusted',
  ETIMEDOUT: 'the mail server did not answer in time',
  ETLS: 'the mail server offers no working TLS',
};

/** A server's answers quote addresses, so only their codes are passed on. */
function failureOf(error: unknown): Error {
  const { code = 'no code', responseCode = 0 } = error as { code?: string; responseCode?: number };
  const reason = REASONS[code] ?? `the exchange with the mail server failed: ${code}`;
  const text = responseCode ? `${reason}, with ${responseCode}` : reason;
  return code === 'EMESSAGE' && responseCode >= 500 ? new LastingError(text) : new Error(text);
}

function open(to: string, { smtp = '', emailFrom }: SharedSettings, recipientId: string): Send {
  const url = new URL(smtp);
  const user = decodeURIComponent(url.username);
  const sender = emailFrom ?? (user.includes('@') ? user : `csvmill@${hostname()}`);
  return async (message, stopped) => {
    const { createTransport } = await import('nodemailer');
    stopped.throwIfAborted();
    // Nodemailer cannot cancel a message, but it connects a socket that it is given.
    const socket = new Socket();
    const cutOff = (): void => void socket.destroy();
    stopped.addEventListener('abort', cutOff);
    try {
      await createTransport({ ...transportOptionsOf(url), socket }).sendMail({
        from: { name: 'csvmill', address: sender },
        to: { name: '', address: to },
        messageId: `<${message.id}.${recipientId}@csvmill.invalid>`,
        headers: { 'Auto-Submitted': 'auto-generated' },
        ...contentOf(message.wording),
      });
    } catch (error) {
      throw failureOf(error);
    } finally {
      stopped.removeEventListener('abort', cutOff);
    }
  };
}

export const email: Destination = {
  description: "email addresses that get feeds' alerts",
  address: emailAddress,
  problemWith: ({ smtp }) =>
    smtp ? undefined : 'email needs a mail server; set --smtp or CSVMILL_SMTP',
  open,
};
