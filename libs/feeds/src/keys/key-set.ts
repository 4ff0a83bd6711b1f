// Whether a delivery has the usual keys. In a feed whose keys stay, any change is a fault. Where they turn over, only a
// far larger change than usual is, or another spelling.
import type { Delivery, DeliveryKeys } from '../delivery.js';
import type { Fault } from '../fault.js';
import type { Place } from '../figures/calendar.js';
import {
  faultOf,
  MAX_SINGLE_FAULTS,
  overallFault,
  pairUp,
  type Change,
  type Key,
} from './key-changes.js';

/** The first check is the sixth delivery's, as for the other figures. */
const MIN_CHANGES = 4;
const MAX_CHANGES = 30;
/** Keys stay if at most this share of the deliveries changed them unremarked, and at most the next in any way. */
const MAX_QUIET_SHARE = 0.05;
const MAX_CHANGED_SHARE = 0.15;
/** So many changes may be faults, however young the feed. */
const MIN_ALLOWED_CHANGES = 2;
/** Where keys turn over, a change must be this many times the largest recent one, and this share of the keys. */
const MIN_TURNOVER_RATIO = 3;
const MIN_TURNOVER = 0.3;
/** Other columns must have been the key this often in a row, before what was known of the keys is given up. */
const MAX_OTHER_COLUMNS = 3;

export interface UsualKeys extends Pick<DeliveryKeys, 'columns' | 'count' | 'checksum'> {
  /** The sample with the lowest ids, and the id up to which it is complete. */
  keys: Key[];
  upTo?: number;
  /** Keys that have been absent without fault, and so may come and go. */
  occasional: number[];
  lastChecksum: number;
  /** For each recent delivery, the share of keys that it changed, and whether that was a fault. */
  changes: [share: number, wasFault?: true][];
  otherColumns?: number;
}

export interface KeysCheck {
  faults: Fault[];
  isChecked: boolean;
  learnt: (isOpen: (fault: Fault) => boolean) => UsualKeys | undefined;
}

const upToOf = ({ count, series }: DeliveryKeys): number | undefined =>
  count > series.length ? series[series.length - 1][0] : undefined;

function keysStay({ changes }: UsualKeys): boolean {
  const changed = changes.filter(([share]) => share > 0);
  return (
    changed.filter(([, wasFault]) => !wasFault).length <= MAX_QUIET_SHARE * changes.length &&
    changed.length <= Math.max(MIN_ALLOWED_CHANGES, MAX_CHANGED_SHARE * changes.length)
  );
}

function newUsual(keys: DeliveryKeys): UsualKeys {
  const { columns, count, checksum, series } = keys;
  const sample = series.map(([id, name]): Key => [id, name]);
  return {
    columns,
    count,
    checksum,
    keys: sample,
    upTo: upToOf(keys),
    occasional: [],
    lastChecksum: checksum,
    changes: [],
  };
}

/** The keys of `next`, but for the changes that nobody has accepted. */
function withoutChanges(before: UsualKeys, next: UsualKeys, open: Change[]): UsualKeys {
  const refused = new Set(open.map(({ added }) => added?.[0]));
  const upTo = Math.min(before.upTo ?? Infinity, next.upTo ?? Infinity);
  const keys = [
    ...next.keys.filter(([id]) => id <= upTo && !refused.has(id)),
    ...open.flatMap(({ lost }) => (lost ? [lost] : [])),
  ];
  return {
    ...next,
    count: before.count,
    checksum: before.checksum,
    keys,
    upTo: upTo < Infinity ? upTo : undefined,
  };
}

/** `isPartial`: the delivery has too few rows, which is why it lacks keys. */
export function checkKeys(
  usual: UsualKeys | undefined,
  { detail }: Delivery,
  { isPartial, ignore, place }: { isPartial: boolean; ignore: string[]; place: Place },
): KeysCheck {
  const keys = detail?.keys;
  const unchecked = (next?: UsualKeys): KeysCheck => ({
    faults: [],
    isChecked: false,
    learnt: () => next,
  });
  if (!keys) return unchecked(usual);
  if (keys.columns.some((name) => ignore.includes(name)))
    return { ...unchecked(), isChecked: true };
  if (!usual) return unchecked(newUsual(keys));
  const upTo = Math.min(usual.upTo ?? Infinity, upToOf(keys) ?? Infinity);
  const [had, has] = [usual.keys, keys.series].map((all) => new Set(all.map(([id]) => id)));
  const added = keys.series.filter(([id]) => id <= upTo && !had.has(id));
  const lost = usual.keys.filter(([id]) => id <= upTo && !has.has(id));
  // A key column that is only renamed still has its keys.
  if (usual.columns.join() !== keys.columns.join() && !keys.series.some(([id]) => had.has(id))) {
    const otherColumns = (usual.otherColumns ?? 0) + 1;
    const isGivenUp = otherColumns >= Math.min(MAX_OTHER_COLUMNS, usual.changes.length);
    return unchecked(isGivenUp ? newUsual(keys) : { ...usual, otherColumns });
  }

  const compared = usual.keys.filter(([id]) => id <= upTo).length + added.length;
  const isSame = keys.checksum === usual.checksum;
  const share = isSame ? 0 : Math.max(1, lost.length + added.length) / Math.max(1, compared);
  const occasional = new Set(usual.occasional);
  const all = pairUp(lost, added).filter((change) => {
    if (change.added) return !occasional.has(change.added[0]);
    return !isPartial && !occasional.has(change.lost?.[0] ?? NaN);
  });
  const isJudged =
    usual.changes.length >= MIN_CHANGES && !place.isNewKindOfDay && !detail.onlyTeaches;
  const largest = Math.max(...usual.changes.map(([one, wasFault]) => (wasFault ? 0 : one)));
  const isLarge = all.length / compared > Math.max(MIN_TURNOVER, MIN_TURNOVER_RATIO * largest);
  const stays = keysStay(usual);
  // Where most keys are new each time, two have the same letters by chance.
  const respelt = largest < MIN_TURNOVER ? all.filter(({ isSameWord }) => isSameWord) : [];
  const changes = !isJudged ? [] : stays || isLarge ? all : respelt;
  const isBeyondSample =
    isJudged &&
    stays &&
    !isSame &&
    !isPartial &&
    upTo < Infinity &&
    lost.length + added.length === 0;
  const isOverall = isBeyondSample || changes.length > MAX_SINGLE_FAULTS;
  const faults = isOverall
    ? [overallFault(changes, usual.count, keys)]
    : changes.map((change) => faultOf(change, keys));
  const learnt: KeysCheck['learnt'] = (isOpen) => {
    if (isPartial && faults.length === 0 && added.length === 0) return usual;
    const open = changes.filter((_, at) => isOpen(faults[isOverall ? 0 : at]));
    const next = faults.some(isOpen) ? withoutChanges(usual, newUsual(keys), open) : newUsual(keys);
    const absent = lost.filter((key) => !changes.some((one) => one.lost === key)).map(([id]) => id);
    const change: UsualKeys['changes'][number] =
      keys.checksum === usual.lastChecksum ? [0] : [+share.toPrecision(2)];
    if (change[0] > 0 && faults.length > 0) change[1] = true;
    return {
      ...next,
      occasional: [...new Set([...usual.occasional, ...absent])].slice(-keys.series.length),
      changes: [...usual.changes, change].slice(-MAX_CHANGES),
    };
  };
  return { faults, isChecked: !isPartial, learnt };
}
