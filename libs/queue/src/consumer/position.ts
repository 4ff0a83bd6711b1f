// How far a consumer has come in its stream. A position never expires: after an outage of any length,
// the consumer goes on where it stopped.
import { REQUIRE_LOCK, type Lock } from '../lock.js';
import { script, type Keyspace } from '../script.js';

export interface Stream {
  name: string;
  /** At least so many of its last entries are kept. */
  kept: number;
}

/** A consumer may store more beside these. */
export interface Position {
  /** The last entry that was dealt with. */
  cursor: string;
  /** Attempts that have failed in a row. */
  failures?: number;
  /** Nothing is done before this time. */
  notBefore?: number;
}

export interface Batch<Stored> {
  position: Position & Partial<Stored>;
  /** The next ones after the cursor. An id is unique and ascending: `<milliseconds>-<n>`. */
  entries: { id: string; fields: Record<string, string> }[];
  /** The stream has dropped its entries up to the cursor, so some after it may be gone too. */
  hasGap: boolean;
  /** On Redis's clock. */
  now: number;
}

/** `key` holds the position. */
export interface Source {
  key: string;
  stream: Stream;
  batchSize: number;
}

/** Comes before every id of a stream. */
const BEGINNING = '0-0';
const KEYS = { key: ({ key }: Source) => key, stream: ({ stream }: Source) => stream.name };

/** Input: a source. Output: none. A missing position is set to the latest entry; a stored one loses any time limit. */
export const openPosition = script<Source, null>(
  KEYS,
  `
local last = call('XREVRANGE', stream, '+', '-', 'COUNT', 1)[1]
call('SET', key, call('GET', key) or cjson.encode({ cursor = last and last[1] or '${BEGINNING}' }))
`,
);

/** Input: a source. Output: the position, the entries after it, 1 if there is a gap, and the time; nil if it must wait. */
const read = script<Source, [string, [string, string[]][], 1 | null, number] | null>(
  KEYS,
  `
-- Without a position Redis has been emptied, and every entry in it is new.
local json = call('GET', key) or '${BEGINNING}'
-- Format 1 stored the webhook's position as a bare id.
if string.sub(json, 1, 1) ~= '{' then json = cjson.encode({ cursor = json }) end
local position = cjson.decode(json)
if (position.notBefore or 0) > now() then return nil end
local entries = call('XRANGE', stream, '(' .. position.cursor, '+', 'COUNT', args.batchSize)
local hasGap = #entries > 0 and #call('XRANGE', stream, '-', position.cursor, 'COUNT', 1) == 0
  and (position.cursor ~= '${BEGINNING}' or call('XLEN', stream) >= args.stream.kept)
return { json, entries, hasGap, now() }
`,
);

export async function readBatch<Stored>(
  keyspace: Keyspace,
  source: Source,
): Promise<Batch<Stored> | undefined> {
  const reply = await read(keyspace, source);
  if (!reply) return undefined;
  const [json, found, hasGap, now] = reply;
  const entries = found.map(([id, flat]) => {
    const pairs = flat.flatMap((name, at) => (at % 2 ? [] : [[name, flat[at + 1]] as const]));
    return { id, fields: Object.fromEntries(pairs) };
  });
  return {
    position: JSON.parse(json) as Batch<Stored>['position'],
    entries,
    hasGap: !!hasGap,
    now,
  };
}

/** Input: a position's key and JSON, and the consumer's lock. A worker that was suspended cannot move it back. */
export const writePosition = script<{ key: string; json: string; lock: Lock }, null>(
  { key: ({ key }) => key, lock: ({ lock }) => `lock:${lock.name}` },
  `${REQUIRE_LOCK}
call('SET', key, args.json)
`,
);
