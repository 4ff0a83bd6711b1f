// The address of a mail server. It may hold a password, so no message quotes it.
import { z } from 'zod';
import { addressFaultOf } from './webhook-url.js';

function faultOf(url: URL): string | undefined {
  if (url.hostname === '') return 'it names no host';
  if (url.pathname.length > 1) return 'it has a path; write a / in a password as %2F';
  if (url.search !== '' && url.search !== '?tls=off') {
    return 'the only option is ?tls=off; write a ? in a password as %3F';
  }
  if (url.search !== '' && url.protocol === 'smtps:') return 'smtps always uses TLS; use smtp';
  return addressFaultOf(url);
}

export const smtpUrl = z
  .url({
    protocol: /^smtps?$/,
    error:
      'expected smtp://USER:PASSWORD@HOST:PORT or smtps://…, with special characters in the user and password percent-encoded',
    abort: true,
  })
  .superRefine((text, context) => {
    const fault = faultOf(new URL(text));
    if (fault) context.addIssue(`this mail server can never be reached: ${fault}`);
  });
