// What operators do to a feed. Each decision takes effect at once, and is kept beside the results too.
import type { QueueClient } from '@csvmill/queue';
import type { RecordStorage } from '@csvmill/queue';
import type { Decision } from './entry.js';
import { FeedChange, type ChangeAccess } from './feed-change.js';
import { FeedFolder } from './feed-folder.js';
import { LATE_SUBJECT } from './lateness.js';
import type { Ledger } from './ledger.js';
import { findDecision } from './standing.js';

export class FeedDecisions {
  private readonly access: ChangeAccess;

  /** Without the results' storage, a decision is stored there when a worker next looks. */
  constructor(client: QueueClient, out?: RecordStorage) {
    this.access = { keyspace: client, folder: out && new FeedFolder(out, client.name) };
  }

  /** Marks an open alert as known. False if there is none with that id. */
  acknowledge(feed: string, alertId: string, by: string): Promise<boolean> {
    return this.decide(feed, by, ({ standing, late, lines }) => {
      const open = Object.entries({ ...standing.alerts, [LATE_SUBJECT]: late });
      const subject = open.find(([, alert]) => alert?.id === alertId)?.[0];
      return subject === undefined ? undefined : { subject, entryId: lines.at(-1)?.id ?? '' };
    });
  }

  /** Makes the last delivery under a file's name the new normal. False if the history has none. */
  accept(feed: string, file: string, by: string): Promise<boolean> {
    return this.decide(feed, by, ({ lines }) => {
      const line = lines.findLast((one) => one.file === file);
      return line && { entryId: line.id };
    });
  }

  private async decide(
    feed: string,
    by: string,
    find: (ledger: Ledger) => Pick<Decision, 'entryId' | 'subject'> | undefined,
  ): Promise<boolean> {
    for (;;) {
      const change = await FeedChange.open(this.access, feed);
      const target = change && find(change.ledger);
      if (!target) return false;
      if (findDecision(change.ledger.decisions, target.entryId, target.subject)) return true;
      change.decide({ ...target, by, at: Date.now() });
      if (await change.commit()) return true;
    }
  }
}
