import { email } from './email.js';
import { slack } from './slack.js';
import { webhook } from './webhook.js';

/** Where alerts can go. Each key becomes a setting, a flag and a variable that lists addresses. */
export const DESTINATIONS = {
  alertWebhook: webhook,
  alertSlack: slack,
  alertEmail: email,
};

export type DestinationName = keyof typeof DESTINATIONS;
