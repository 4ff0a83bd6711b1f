// Keys that are lost, added or spelt otherwise, and how each is put into words.
import type { DeliveryKeys } from '../delivery.js';
import { keyOf, type Fault } from '../fault.js';
import { linesText, onLines } from '../lines.js';
import { counted, listed } from '../wording.js';

/** More changes than this make one fault, which bounds what an alert stores. */
export const MAX_SINGLE_FAULTS = 12;

export type Key = [id: number, name: string | null];

export interface Change {
  lost?: Key;
  added?: DeliveryKeys['series'][number];
  /** They differ only in case, accents, spaces or punctuation. */
  isSameWord?: boolean;
}

const lettersOf = (name: string | null): string =>
  (name ?? '')
    .normalize('NFKD')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');

/** A lost key and an added one are one change if they have the same letters, or one has a word more. */
export function pairUp(lost: Key[], added: DeliveryKeys['series']): Change[] {
  const unpaired = new Map(lost.map((key) => [key, lettersOf(key[1])]));
  const byLetters = new Map([...unpaired].map(([key, letters]) => [letters, key]));
  const isFew = lost.length + added.length <= 2 * MAX_SINGLE_FAULTS;
  const isPart = (part: string, whole: string): boolean =>
    /\p{L}{3}$/u.test(part) && whole.includes(part);
  const changes = added.map((series): Change => {
    const letters = lettersOf(series[1]);
    const same = letters ? byLetters.get(letters) : undefined;
    if (same && unpaired.delete(same)) return { added: series, lost: same, isSameWord: true };
    const [like] =
      (isFew ? [...unpaired] : []).find(
        ([, old]) => isPart(old, letters) || isPart(letters, old),
      ) ?? [];
    if (like) unpaired.delete(like);
    return { added: series, lost: like };
  });
  return [...changes, ...[...unpaired.keys()].map((key) => ({ lost: key }))];
}

const quoted = (names: string[]): string => names.map((name) => `"${name}"`).join(' and ');

export function faultOf({ lost, added }: Change, keys: DeliveryKeys): Fault {
  const columns = quoted(keys.columns);
  const [old, now] = [lost?.[1], added?.[1]].map((name) =>
    name == null ? 'A value' : `"${name}"`,
  );
  const description = !added
    ? `${old} of ${columns} is missing, though it usually comes.`
    : lost
      ? `${old} of ${columns} is now written ${now}.`
      : `${now} of ${columns} is new.`;
  const key = keyOf('keys', added ? 'new' : 'lost', String((added ?? lost)?.[0]));
  return { kind: 'keys', key, description, where: onLines(added?.[2]) };
}

/** Of many changes, or of those that the sample does not show. */
export function overallFault(changes: Change[], usualCount: number, keys: DeliveryKeys): Fault {
  const namesOf = (side: 'lost' | 'added', heading: string): string => {
    const names = changes.flatMap((change) => change[side]?.[1] ?? []);
    return names.length > 0 ? ` ${heading} ${listed(names.map((name) => `"${name}"`))}.` : '';
  };
  const firstLines = changes.flatMap(({ added }) => (added?.[2] ? parseInt(added[2]) : []));
  const count = counted(keys.count, 'different value');
  return {
    kind: 'keys',
    key: keyOf('keys', 'many'),
    size: Math.max(1, changes.length),
    description:
      `The delivery has ${count} of ${quoted(keys.columns)}, which are not the usual ${usualCount.toLocaleString('en-US')}.` +
      namesOf('lost', 'Among the missing:') +
      namesOf('added', 'Among the new:'),
    where: onLines(
      linesText(
        firstLines.sort((a, b) => a - b),
        true,
      ),
    ),
  };
}
