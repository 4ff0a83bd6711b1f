import type { History, Line } from './history.js';
import { inFeedOrder, type Version } from './order/feed-order.js';

/** How long an entry waits for an earlier file. Longer delays alerts; that file is still put in its place. */
const MAX_WAIT_MILLISECONDS = 60_000;

/** Takes out the waiting entries that no earlier file holds up any longer. Those too old to be checked are counted. */
function takeWaiting(history: History, now: number): Line[] {
  const { lines, waiting, unfinished, checkpoint } = history;
  if (waiting.length === 0) return [];
  const awaited = unfinished.filter(({ awaitedUntil = Infinity }) => awaitedUntil > now);
  const all = [checkpoint.last ?? [], lines, waiting, awaited].flat();
  const ranks = new Map(inFeedOrder(all).map(({ item }, at) => [item, at]));
  const rankOf = (version?: Version): number => (version && ranks.get(version)) ?? -1;
  const firstAwaited = Math.min(...awaited.map(rankOf));
  const lastFree = waiting
    .sort((a, b) => rankOf(a) - rankOf(b))
    .findLastIndex(
      (line) => rankOf(line) < firstAwaited || now - line.waitsSince >= MAX_WAIT_MILLISECONDS,
    );
  const { last } = checkpoint;
  return waiting.splice(0, lastFree + 1).filter((line) => {
    const isLast = line.file === last?.file && line.arrivedAt === last.arrivedAt;
    if (rankOf(line) > rankOf(last) && !isLast) return true;
    if (line.rows !== undefined && !line.isRerun) checkpoint.deliveries++;
    return false;
  });
}

/** Puts the lines in the feed's order, with those of the waiting entries whose turn has come. Gives these. */
export function placeLines(history: History, now: number): Line[] {
  const added = takeWaiting(history, now);
  history.lines = inFeedOrder([...history.lines, ...added]).map(
    ({ item, time, isNamed, earlier, isReplaced }) =>
      Object.assign(item, {
        time,
        isNamed: isNamed || undefined,
        replaces: earlier.length > 0 ? earlier.map(({ id }) => id) : undefined,
        isReplaced: isReplaced || undefined,
      }),
  );
  return added;
}
