// What a feed's history needs and no results folder holds is kept beside the results, one small file for
// each record. A record's name follows from its content, so writing it twice does no harm.
import { digestOf, entryIdOf } from '@csvmill/feeds';
import { readRecords, RECORDS_FOLDER, type RecordStorage } from '@csvmill/queue';
import { recordFromFormat1 } from './format-1.js';
import type { FeedRecord } from './record.js';

function nameOf({ decision, entry }: FeedRecord): string {
  if (decision) return `decision-${decision.id}.json`;
  return entry ? `entry-${entryIdOf(entry)}.json` : 'since.json';
}

/** A torn record, or one in a later format, counts as none. */
function parseRecord(text: string): FeedRecord | [] {
  try {
    const { format, ...record } = JSON.parse(text) as { format: number };
    return format === 1 ? recordFromFormat1(record) : format === 2 ? record : [];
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

  async write(feed: string, records: FeedRecord[]): Promise<void> {
    for (const record of records) {
      const json = `${JSON.stringify({ format: 2, feed, ...record })}\n`;
      await this.out.write(this.folderOf(feed) + nameOf(record), json);
    }
  }

  async read(feed: string): Promise<FeedRecord[]> {
    return [...(await readRecords(this.out, this.folderOf(feed))).values()].flatMap(parseRecord);
  }

  private folderOf(feed: string): string {
    return `${RECORDS_FOLDER}/feeds-${encodeURIComponent(this.name)}/${digestOf(feed)}/`;
  }
}
