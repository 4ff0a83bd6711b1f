// Pages of file names for an operator: what is under way or wrong first, the latest first in each state.
import type { Keyspace } from '../script.js';
import { listFiles, readBacklog } from './queries.js';
import type { State } from './record.js';

const BY_URGENCY: State[] = ['running', 'waiting', 'queued', 'failed', 'done', 'removed'];
const SCAN_COUNT = 5000;

export interface Search {
  state?: State;
  /** Part of the path, in any letter case. */
  search?: string;
  offset: number;
  limit: number;
}

export interface Found {
  total: number;
  files: string[];
}

/** Redis's patterns work on bytes, so only the longest run of ASCII letters and digits goes there. */
function sieveFor(text: string): string {
  const longest = text.split(/[^a-z0-9]+/).reduce((a, b) => (b.length > a.length ? b : a));
  return `*${longest.replace(/[a-z]/g, (letter) => `[${letter}${letter.toUpperCase()}]`)}*`;
}

/** Scans in steps, so that Redis serves the workers in between. */
async function scan({ redis, prefix }: Keyspace, state: State, text: string): Promise<string[]> {
  const [key, sieve] = [`${prefix}:files:${state}`, sieveFor(text)];
  const since = new Map<string, number>();
  let cursor = '0';
  do {
    const [next, pairs] = await redis.zscan(key, cursor, 'MATCH', sieve, 'COUNT', SCAN_COUNT);
    for (let i = 0; i < pairs.length; i += 2) {
      if (pairs[i].toLowerCase().includes(text)) since.set(pairs[i], Number(pairs[i + 1]));
    }
    cursor = next;
  } while (cursor !== '0');
  return [...since].sort(([a, x], [b, y]) => y - x || (a < b ? 1 : -1)).map(([file]) => file);
}

/** Without a text to search for, the cost does not grow with the number of files. */
export async function searchFiles(keyspace: Keyspace, search: Search): Promise<Found> {
  const { offset, limit, search: text } = search;
  const states = search.state ? [search.state] : BY_URGENCY;
  if (text) {
    const lists = await Promise.all(states.map((one) => scan(keyspace, one, text.toLowerCase())));
    const files = lists.flat();
    return { total: files.length, files: files.slice(offset, offset + limit) };
  }
  const { counts } = await readBacklog(keyspace);
  const found: Found = { total: 0, files: [] };
  for (const state of states) {
    const page = { state, offset: Math.max(0, offset - found.total) };
    const room = limit - found.files.length;
    if (room > 0) found.files.push(...(await listFiles(keyspace, { ...page, limit: room })));
    found.total += counts[state];
  }
  // A file that changes its state meanwhile may be listed under both.
  return { total: found.total, files: [...new Set(found.files)] };
}
