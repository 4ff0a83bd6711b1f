// Files with like names that are too few for a feed.
import { script, type Keyspace } from '@csvmill/queue';
import { stemOf } from './in-redis.js';

/** Two files with like names may be chance. */
export const MIN_NUMBERED_FILES = 3;
/** How long fewer are remembered: long enough for quarterly deliveries. */
export const CANDIDATE_SECONDS = 100 * 86_400;

/** Input: a feed's stem, and files to remember and to forget. Output: all that are remembered. */
const remember = script<{ stem: string; added: string[]; gone: string[] }, string[]>(
  { key: ({ stem }) => `${stem}:candidates` },
  `
for _, file in ipairs(args.gone) do call('SREM', key, file) end
for _, file in ipairs(args.added) do call('SADD', key, file) end
call('EXPIRE', key, ${CANDIDATE_SECONDS})
return call('SMEMBERS', key)
`,
);

/** Remembers files with like names that are no feed yet, and returns all that are known. */
export function rememberCandidates(
  keyspace: Keyspace,
  name: string,
  added: string[],
  gone: string[] = [],
): Promise<string[]> {
  return remember(keyspace, {
    stem: stemOf(name),
    added: added.slice(0, MIN_NUMBERED_FILES),
    gone,
  });
}
