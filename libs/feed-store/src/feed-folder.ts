// What a feed's history needs and no results folder holds is kept beside the results, one small file for
// each record. A record's name follows from its content, so writing it twice does no harm.
import { readRecords, RECORDS_FOLDER, type RecordStorage } from '@csvmill/queue';
import { digestOf, entryIdOf, type Decision, type Entry } from './entry.js';

export interface DiskRecord {
  decision?: Decision;
  /** A file that failed without results, or whose results a later file of its name has replaced. */
  entry?: Entry;
  /** When a feed that has yet to deliver was first known. */
  since?: number;
}

function nameOf({ decision, entry }: DiskRecord): string {
  if (decision) return `decision-${digestOf(decision.entryId, decision.subject)}.json`;
  return entry ? `entry-${entryIdOf(entry)}.json` : 'since.json';
}

/** A torn record, or one in a later format, counts as none. */
function parseRecord(text: string): DiskRecord[] {
  try {
    const { format, ...record } = JSON.parse(text) as DiskRecord & { format: number };
    return format === 1 ? [record] : [];
  } catch {
    return [];
  }
}

export class FeedFolder {
  constructor(
    private readonly out: RecordStorage,
    /** The service's prefix. */
    private readonly name: string,
  ) {}

  async write(feed: string, records: DiskRecord[]): Promise<void> {
    for (const record of records) {
      const json = `${JSON.stringify({ format: 1, feed, ...record })}\n`;
      await this.out.write(this.folderOf(feed) + nameOf(record), json);
    }
  }

  async read(feed: string): Promise<DiskRecord[]> {
    return [...(await readRecords(this.out, this.folderOf(feed))).values()].flatMap(parseRecord);
  }

  private folderOf(feed: string): string {
    return `${RECORDS_FOLDER}/feeds-${encodeURIComponent(this.name)}/${digestOf(feed)}/`;
  }
}
