import type { Destination, Wording } from './destination.js';
import { callWebhook } from './webhook.js';
import { webhookUrl } from './webhook-url.js';

/**
 * Slack needs only `&`, `<` and `>` escaped. Compatible services also act on a bare `@channel`, a bare
 * URL and a Markdown link, so a zero-width space is put into those.
 */
function escaped(text: string): string {
  return text
    .replaceAll('&', '&amp;')
    .replaceAll('<', '&lt;')
    .replaceAll('>', '&gt;')
    .replace(/@|:(?=\/\/)|\](?=\()|\bwww(?=\.)/gi, '$&\u200b');
}

function bodyOf({ title, paragraphs }: Wording): object {
  const texts = paragraphs.map(({ lines, url }) =>
    [...lines.map(escaped), ...(url ? [`<${url}>`] : [])].join('\n'),
  );
  const text = `${escaped(title)}\n${texts.join('\n\n')}`;
  return { text, mrkdwn: false, parse: 'none', unfurl_links: false };
}

export const slack: Destination = {
  description: "Slack webhooks that get feeds' alerts",
  address: webhookUrl,
  open: (url) => (message, stopped) => callWebhook({ url }, bodyOf(message.wording), stopped),
};
