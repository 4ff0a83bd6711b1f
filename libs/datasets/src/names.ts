// Each dataset has a name that SQL takes as it is. A small record claims it, so it stays with its feed.
import { cutToBytes, readJson, SERVICE_FOLDER, type Storage } from '@csvmill/pipeline';

const CLAIMS = `${SERVICE_FOLDER}/datasets/`;
/** PostgreSQL takes 63 bytes. This leaves room for a number, and for `_revisions`. */
const MAX_NAME_BYTES = 48;
/** Windows allows no folder of these names. */
const DEVICES = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** `plant/Day-*.csv` gives `plant_day`. */
function plainNameOf(feed: string): string {
  const words = feed
    .replace(/(\.[a-z][a-z\d]{0,6}){1,2}$/i, '')
    .normalize('NFC')
    .toLowerCase()
    .match(/[\p{L}\p{M}\d]+/gu);
  const joined = words?.join('_') ?? 'feed';
  const name = /^\d/.test(joined) || DEVICES.test(joined) ? `feed_${joined}` : joined;
  return cutToBytes(name, MAX_NAME_BYTES);
}

/** The name of a feed's dataset. A feed whose name another has taken gets a number after it. */
export async function claimName(out: Storage, feed: string): Promise<string> {
  for (let number = 1; ; number++) {
    const name = plainNameOf(feed) + (number > 1 ? `_${number}` : '');
    const key = `${CLAIMS}${name}.json`;
    // In queries, such a name stands for another dataset's revisions.
    if (name.endsWith('_revisions')) continue;
    if (!(await out.stat(key))) {
      await out.write(key, `${JSON.stringify({ format: 1, feed })}\n`, { ifVersion: null });
    }
    if ((await readJson<{ feed: string }>(out, key))?.value?.feed === feed) return name;
  }
}

/** In order. A name may have no dataset yet, or no longer. */
export async function listNames(out: Storage): Promise<string[]> {
  const names: string[] = [];
  for await (const { key } of out.list(CLAIMS))
    names.push(key.slice(CLAIMS.length, -'.json'.length));
  return names.sort();
}
