import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { readColumns } from '../tables/read-columns.js';
import { InputChangedError, InputError } from '../../core/errors.js';
import { allFinished, type ThreadPool } from '../threads/thread-pool.js';
import type { Disagreement } from '../../core/profile/combined.js';
import { disagreement, hasCells, piecesByName, type Member, type Source } from './member.js';
import { RECONCILIATIONS, type Reconciliation } from './reconcile.js';

export interface Combining {
  sources: Source[];
  threads: ThreadPool;
  /** Called for each file that cannot be read. */
  onFailure?: (source: Source, error: unknown) => void;
  /** Called for each file that has been read for the first time. */
  onRead?: (source: Source) => void;
}

export interface Members {
  members: Member[];
  /** How many files could not be read. */
  failures: number;
  disagreements: Disagreement[];
}

/** Keeps every core busy, without having all files open at once. */
async function forEachOnThreads<Item>(
  items: Item[],
  { count }: ThreadPool,
  work: (item: Item) => Promise<void>,
): Promise<void> {
  const waiting = items.values();
  const drain = async (): Promise<void> => {
    for (const item of waiting) await work(item);
  };
  await allFinished(Array.from({ length: count }, drain));
}

/** Reads each file into a folder of its own in `scratch`, and again if the others correct a guess. */
export async function readMembers(combining: Combining, scratch: string): Promise<Members> {
  const { sources, threads, onFailure, onRead } = combining;
  let readings = 0;
  const read = async ({ name, input, settings }: Source): Promise<Member> => {
    const reading = { input, settings, scratch: join(scratch, `member-${readings++}`) };
    const [main] = await readColumns(reading, threads);
    return { name, input, settings, ...main };
  };

  const outcomes = new Map<Source, Member | 'empty'>();
  await forEachOnThreads(sources, threads, async (source) => {
    try {
      const member = await read(source);
      const { code, message = '', remedy = '' } = member.table.rules?.failure ?? {};
      if (code) throw new InputError(code, message, remedy);
      outcomes.set(source, member);
    } catch (error) {
      if (error instanceof InputError && error.code === 'empty-file') outcomes.set(source, 'empty');
      else if (onFailure) onFailure(source, error);
      else throw error;
    }
    onRead?.(source);
  });
  const members = sources
    .map((source) => outcomes.get(source))
    .filter((m) => typeof m === 'object');
  const empty = sources.filter((source) => outcomes.get(source) === 'empty');
  const disagreements =
    empty.length > 0
      ? [disagreement('empty', empty, (files) => `There is nothing in ${files}.`)]
      : [];

  const withOthers = members.filter(
    ({ table: { tables = [], passedOver = [] } }) =>
      tables.length > 1 || passedOver.some(({ code }) => code),
  );
  if (withOthers.length > 0) {
    const sentence = (files: string): string =>
      `Only the main table of ${files} was taken. To combine another, name it with --table.`;
    disagreements.push(disagreement('tables', withOthers, sentence));
  }

  for (const reconcile of RECONCILIATIONS) {
    const found: Reconciliation = { overrides: new Map(), disagreements };
    for (const pieces of piecesByName(members)) reconcile(pieces.filter(hasCells), found);
    await forEachOnThreads([...found.overrides], threads, async ([member, overrides]) => {
      await rm(dirname(member.folder), { recursive: true });
      const again = await read({ ...member, settings: { ...member.settings, ...overrides } });
      if (again.table.source.sha256 !== member.table.source.sha256) throw new InputChangedError();
      Object.assign(member, again);
    });
  }
  return { members, failures: sources.length - outcomes.size, disagreements };
}
