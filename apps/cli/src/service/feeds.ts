import type { Feed } from '@csvmill/feeds';
import { SERVICE_FOLDER } from '@csvmill/pipeline';
import {
  DecisionError,
  FeedDecisions,
  type Target,
  readDeliveries,
  readFeed,
  readFeeds,
} from '@csvmill/feed-store';
import { UsageError, type Settings } from '@csvmill/settings';
import { feedDetails, feedsTable } from '../terminal/feeds-text.js';
import type { Service } from './open-service.js';
import { withService } from './with-service.js';

/** A fault that lasts gives each delivery nearly the same note. */
const MAX_NOTES = 3;

export interface FeedFlags {
  json?: boolean;
  acknowledge?: string;
  accept?: string;
  undo?: string;
}

async function findFeed({ client }: Service, name: string): Promise<Feed> {
  const feed = await readFeed(client, name);
  if (feed) return feed;
  throw new Error(
    `There is no feed named ${name}. "csvmill feeds" lists them; put the name in quotes.`,
  );
}

const targetOf = (given: string): Target =>
  /^[a-z]+-[\da-f]{16}$/.test(given) ? { alert: given } : { file: given };

async function decide(
  service: Service,
  name: string,
  { acknowledge, accept, undo }: FeedFlags,
): Promise<void> {
  const { client, storage } = service;
  // On a host without the results, only Redis is changed; a worker updates the disk.
  const isHere = storage.out.isMounted(SERVICE_FOLDER);
  const decisions = new FeedDecisions(client, isHere ? storage.out : undefined);
  const by = process.env.USER ?? process.env.USERNAME ?? 'command line';
  try {
    if (acknowledge !== undefined) await decisions.acknowledge(name, acknowledge, by);
    if (accept !== undefined) await decisions.accept(name, targetOf(accept), by);
    if (undo !== undefined) await decisions.undo(name, targetOf(undo), by);
  } catch (error) {
    if (!(error instanceof DecisionError) || error.code === 'not-acceptable') throw error;
    throw new Error(`${error.message} "csvmill feeds NAME" shows the ids and the files.`, {
      cause: error,
    });
  }
}

/** Makes the decisions that the flags ask for, then prints the feed, or all of them. */
export async function showFeeds(
  settings: Settings,
  name: string | undefined,
  flags: FeedFlags,
): Promise<void> {
  if (name === undefined && (flags.acknowledge ?? flags.accept ?? flags.undo) !== undefined) {
    throw new UsageError(
      'Name the feed too: csvmill feeds NAME --acknowledge ID, --accept ID or --undo ID.',
    );
  }
  const { feeds, notes = [] } = await withService(settings, async (service) => {
    if (name === undefined) return { feeds: await readFeeds(service.client) };
    await findFeed(service, name);
    await decide(service, name, flags);
    const feed = await findFeed(service, name);
    const recent = await readDeliveries(service.client, name, { limit: feed.recent.length });
    return { feeds: [feed], notes: recent.flatMap(({ note }) => note ?? []).slice(-MAX_NOTES) };
  });
  if (flags.json) console.log(JSON.stringify(feeds, null, 2));
  else console.log(name === undefined ? feedsTable(feeds) : feedDetails(feeds[0], notes));
}
