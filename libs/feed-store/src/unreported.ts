// The feeds whose datasets need a new report. All share one pause, which bounds the workers' time for reports.
import { script } from '@csvmill/queue';
import { stemOf } from './in-redis.js';

const KEYS = { feeds: 'unreported', pause: 'report-pause' };

export const reportedKeyOf = (name: string): string => `${stemOf(name)}:reported`;

/** Input: the names of feeds, and how long their reports may wait. One that is due earlier stays so. */
export const requestReports = script<{ names: string[]; delayMilliseconds?: number }, undefined>(
  KEYS,
  `
local due = now() + (args.delayMilliseconds or 0)
for _, name in ipairs(args.names) do
  call('ZADD', feeds, math.min(due, tonumber(call('ZSCORE', feeds, name) or due)), name)
end
`,
);

/** Output: the feed that has been due for longest, or none during the pause. */
export const listUnreportedFeeds = script<object, string[]>(
  KEYS,
  `return call('EXISTS', pause) == 1 and {} or call('ZRANGEBYSCORE', feeds, '-inf', now(), 'LIMIT', 0, 1)`,
);

/** Input: a feed's name. A change to its dataset from now on requests another report. */
export const beginReport = script<{ name: string }, undefined>(
  KEYS,
  `call('ZREM', feeds, args.name)`,
);

/** Input: a feed's name, when its report was made if it has one, and the pause before any other. */
export const noteReport = script<
  { name: string; endedAt?: number; pauseMilliseconds?: number },
  undefined
>(
  { ...KEYS, reported: ({ name }) => reportedKeyOf(name) },
  `
if args.endedAt then call('SET', reported, string.format('%d', args.endedAt)) else call('DEL', reported) end
if (args.pauseMilliseconds or 0) > 0 then call('SET', pause, 1, 'PX', args.pauseMilliseconds) end
`,
);
