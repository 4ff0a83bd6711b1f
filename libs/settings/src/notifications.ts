// Who gets the alerts of feeds. These settings shape no result, and most of them are secrets.
import { DESTINATIONS, emailAddress, smtpUrl, type DestinationName } from '@csvmill/destinations';
import { z } from 'zod';

const publicUrl = z
  .url({ protocol: /^https?$/, error: 'expected an http or https URL', abort: true })
  .refine((text) => !/[?#]/.test(text) && !new URL(text).username && !new URL(text).password, {
    error: 'expected a URL without a user, password, ? or #, since it is put into every message',
  });

/** An entry of `files` may have these too. Its recipients are added to the general ones. */
export const recipientSettings = Object.fromEntries(
  Object.entries(DESTINATIONS).map(([name, { address, description }]) => [
    name,
    z.array(address).default([]).describe(description),
  ]),
) as Record<DestinationName, z.ZodDefault<z.ZodArray<z.ZodType<string, string>>>>;

export const notificationSettings = {
  ...recipientSettings,
  smtp: smtpUrl.optional().describe('mail server, as smtp://USER:PASSWORD@HOST:PORT'),
  emailFrom: emailAddress.optional().describe('sender of the emails'),
  publicUrl: publicUrl.optional().describe("the dashboard's address, for links in messages"),
};

/** For an entry of `files` that is about to be stored or shown. */
export function withoutRecipients<Rule extends object>(rule: Rule): Rule {
  const others = Object.entries(rule).filter(([name]) => !(name in recipientSettings));
  return Object.fromEntries(others) as Rule;
}
