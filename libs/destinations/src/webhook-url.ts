// Finds the webhook addresses that no call could ever reach, from their text alone. An address may
// hold a secret in any part, so no message quotes it.
import { z } from 'zod';

/** The "bad ports" of the Fetch Standard, which belong to other protocols. `fetch` refuses them. */
const BLOCKED_PORTS = new Set([
  1, 7, 9, 11, 13, 15, 17, 19, 20, 21, 22, 23, 25, 37, 42, 43, 53, 69, 77, 79, 87, 95, 101, 102,
  103, 104, 109, 110, 111, 113, 115, 117, 119, 123, 135, 137, 139, 143, 161, 179, 389, 427, 465,
  512, 513, 514, 515, 526, 530, 531, 532, 540, 548, 554, 556, 563, 587, 601, 636, 989, 990, 993,
  995, 1719, 1720, 1723, 2049, 3659, 4045, 4190, 5060, 5061, 6000, 6566, 6665, 6666, 6667, 6668,
  6669, 6679, 6697, 10080,
]);
/** 224.0.0.0/4, 255.255.255.255 and ff00::/8, as `URL` spells them. TCP cannot connect to these. */
const MULTICAST_HOST = /^((22[4-9]|23\d)(\.\d+){3}|255(\.255){3}|\[ff[\da-f]{2}:.*)$/;

function canDecode(text: string): boolean {
  try {
    decodeURIComponent(text);
    return true;
  } catch {
    return false;
  }
}

/** What keeps a URL of any protocol from being reached. */
export function addressFaultOf({
  username,
  password,
  hostname,
  port,
  hash,
}: URL): string | undefined {
  if (!canDecode(`${username}:${password}`)) {
    return 'its user or password has a % that is not percent-encoded UTF-8; write a % as %25';
  }
  if (hash.includes('@')) return 'a # ends it before the host; write a # in a password as %23';
  if (port === '0') return 'nothing can listen on port 0; give the port of the receiver';
  if (MULTICAST_HOST.test(hostname)) {
    return 'its host is a multicast or broadcast address; give the address of one machine';
  }
  return undefined;
}

function faultOf(url: URL): string | undefined {
  const blocked =
    "its port belongs to another protocol, and Node's fetch refuses it; move the receiver to another port, such as 8080";
  return addressFaultOf(url) ?? (BLOCKED_PORTS.has(Number(url.port)) ? blocked : undefined);
}

export const webhookUrl = z
  .url({
    protocol: /^https?$/,
    error:
      'expected an http or https URL, with special characters in the user and password percent-encoded',
    abort: true,
  })
  .superRefine((text, context) => {
    const fault = faultOf(new URL(text));
    if (fault) context.addIssue(`this URL can never be called: ${fault}`);
  });
