// What operators do to a feed. Each decision takes effect at once, and is kept beside the results too.
import { digestOf, openAlertsOf } from '@csvmill/feeds';
import type { Decision, History, OpenAlert, Signature } from '@csvmill/feeds';
import type { QueueClient, RecordStorage } from '@csvmill/queue';
import { FeedChange, type FeedAccess } from './change-feed.js';
import { readEntries } from './in-redis.js';
import { FeedFolder } from './on-disk.js';

/** The id of an alert, or the path of a file in the inbox. */
export interface Target {
  alert?: string;
  file?: string;
}

export class DecisionError extends Error {
  override readonly name = 'DecisionError';

  constructor(
    readonly code: 'unknown-alert' | 'unknown-delivery' | 'unknown-decision' | 'not-acceptable',
    message: string,
  ) {
    super(message);
  }
}

type Unsigned = Omit<Decision, keyof Signature>;

function findAlert(history: History, id: string): OpenAlert {
  const alert = openAlertsOf(history).find((one) => one.id === id);
  if (alert) return alert;
  throw new DecisionError('unknown-alert', `${history.name} has no open alert ${id}.`);
}

function aboutAlert(action: Decision['action'], { id, entryIds, faults }: OpenAlert): Unsigned {
  const seen = faults.map(({ key, size }) => ({ key, size }));
  return { id: digestOf(action, id, entryIds), action, entryIds, faults: seen, alert: id };
}

function requireResults({ lines }: History, entryIds: string[]): void {
  const line = lines.find(({ id }) => id === entryIds.at(-1));
  if (line?.rows !== undefined) return;
  throw new DecisionError(
    'not-acceptable',
    line
      ? `${line.file} could not be analysed, so nothing can be learnt from it. Acknowledge the alert, or have the file sent again.`
      : 'The delivery is too old to be accepted. Acknowledge the alert.',
  );
}

/** Each method throws a `DecisionError` if it cannot do as asked. */
export class FeedDecisions {
  private readonly access: FeedAccess;

  /** Without the results' storage, a decision is stored there when a worker next looks. */
  constructor(client: QueueClient, out?: RecordStorage) {
    this.access = { keyspace: client, folder: out && new FeedFolder(out, client.name) };
  }

  /** Marks an open alert as known. */
  acknowledge(feed: string, id: string, by: string): Promise<void> {
    return this.decide(feed, (history) => {
      const alert = findAlert(history, id);
      // The alert has only these faults since its last entry.
      const decision = aboutAlert('acknowledge', { ...alert, entryIds: alert.entryIds.slice(-1) });
      return alert.acknowledged ? [] : [{ ...decision, by, at: Date.now() }];
    });
  }

  /** Makes one alert's faults, or all those of a file's last version, the new normal. */
  accept(feed: string, { alert: id, file }: Target, by: string): Promise<void> {
    return this.decide(feed, async (history) => {
      const decision =
        id === undefined
          ? await this.aboutFile(history, file)
          : aboutAlert('accept', findAlert(history, id));
      if (id?.startsWith('late')) {
        throw new DecisionError(
          'not-acceptable',
          'Lateness cannot be accepted. Acknowledge the alert, or set expectEvery.',
        );
      }
      requireResults(history, decision.entryIds);
      const isMade = history.decisions.some((one) => one.id === decision.id && !one.undone);
      return isMade || decision.faults.length === 0 ? [] : [{ ...decision, by, at: Date.now() }];
    });
  }

  /** Takes back the last decision about an alert, or each acceptance of a file. */
  undo(feed: string, { alert, file }: Target, by: string): Promise<void> {
    return this.decide(feed, ({ decisions, lines, name }) => {
      const ids = lines.filter((line) => line.file === file).map(({ id }) => id);
      const inForce = decisions.filter(({ undone }) => !undone).sort((a, b) => a.at - b.at);
      const found =
        alert === undefined
          ? inForce.filter(
              ({ action, entryIds }) =>
                action === 'accept' && entryIds.some((id) => ids.includes(id)),
            )
          : inForce.filter((decision) => decision.alert === alert).slice(-1);
      if (found.length > 0) return found.map((one) => ({ ...one, undone: { by, at: Date.now() } }));
      throw new DecisionError(
        'unknown-decision',
        `${name} has no decision about ${alert ?? file} to undo.`,
      );
    });
  }

  private async aboutFile({ name, lines }: History, file?: string): Promise<Unsigned> {
    const line = lines.findLast((one) => one.file === file && !one.isReplaced);
    if (!line) {
      throw new DecisionError('unknown-delivery', `${name} has no delivery ${file}.`);
    }
    const [entry] = await readEntries(this.access.keyspace, name, [line.id]);
    return {
      id: digestOf(line.id, undefined),
      action: 'accept',
      entryIds: [line.id],
      faults: entry?.faults ?? [],
    };
  }

  private async decide(
    feed: string,
    find: (history: History) => Decision[] | Promise<Decision[]>,
  ): Promise<void> {
    for (;;) {
      const change = await FeedChange.open(this.access, feed);
      if (!change) throw new DecisionError('unknown-alert', `There is no feed named ${feed}.`);
      for (const decision of await find(change.history)) change.record(decision);
      if (await change.commit()) return;
    }
  }
}
