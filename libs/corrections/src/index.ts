// Corrections are kept beside the results only, as numbered entries that never change: one for each
// correction that is saved, and one for each that is undone. An entry is written only if its number
// is free, so two dashboards that save at once need no lock.
import { readJson, SERVICE_FOLDER, type ResultsStore } from '@csvmill/pipeline';
import { correctionRuleSchema, type CorrectionsInForce } from '@csvmill/settings';
import { z } from 'zod';

const FOLDER = `${SERVICE_FOLDER}/corrections/`;
const ENTRY_NAME = /^(\d{6})\.json$/;

const signature = z.object({
  by: z.string().describe('the role of the token'),
  at: z.number().describe('milliseconds since 1970'),
});
const saving = signature.extend({
  scope: z.enum(['file', 'feed']),
  name: z.string().describe('of the file or the feed'),
  rule: correctionRuleSchema,
});
const format = z.literal(1);
const entrySchema = z.union([
  z.strictObject({ format, ...saving.shape }),
  z.strictObject({ format, ...signature.shape, undoes: z.int() }),
]);
type Entry = z.output<typeof entrySchema>;

export const correctionSchema = saving.extend({ version: z.int(), undone: signature.nullable() });
export type Correction = z.output<typeof correctionSchema>;

export interface StoredCorrections {
  /** Oldest first, undone ones included. */
  all: Correction[];
  inForce: CorrectionsInForce;
  /** The names of entries that are not applied: damaged, of a later format, or with other settings. */
  unreadable: string[];
}

const NONE: StoredCorrections = { all: [], inForce: { version: 0, rules: [] }, unreadable: [] };

const keyOf = (version: number): string => `${FOLDER}${String(version).padStart(6, '0')}.json`;

async function readAll(out: ResultsStore): Promise<StoredCorrections> {
  const names: string[] = [];
  for await (const { key } of out.list(FOLDER)) names.push(key.slice(FOLDER.length));
  const corrections = new Map<number, Correction>();
  const unreadable: string[] = [];
  let version = 0;
  for (const name of names.filter((each) => ENTRY_NAME.test(each)).sort()) {
    const found = await readJson(out, FOLDER + name);
    if (!found) continue;
    version = Number.parseInt(name, 10);
    const entry = entrySchema.safeParse(found.value).data;
    if (!entry) unreadable.push(name);
    else if ('rule' in entry)
      corrections.set(version, { ...saving.parse(entry), version, undone: null });
    else {
      const correction = corrections.get(entry.undoes);
      if (correction) correction.undone ??= { by: entry.by, at: entry.at };
    }
  }
  const all = [...corrections.values()];
  const rules = all
    .filter(({ undone }) => !undone)
    .map(({ scope, name, rule }) => ({ scope, name, rule }));
  return { all, inForce: { version, rules }, unreadable };
}

let last:
  { location: string; stamp: string; stored: StoredCorrections; isLogged?: true } | undefined;

/** The corrections as they are now. While none changes, this takes one listing. */
export async function readCorrections(
  out: ResultsStore,
  log?: { error(details: object, message: string): void },
): Promise<StoredCorrections> {
  const { location } = out;
  const stamp = await out.stampOf(FOLDER);
  if (stamp === '') return NONE;
  let known = last?.location === location && last.stamp === stamp ? last : undefined;
  known ??= last = { location, stamp, stored: await readAll(out) };
  const { unreadable } = known.stored;
  if (log && unreadable.length > 0 && !known.isLogged) {
    known.isLogged = true;
    log.error(
      { folder: `${location}/${FOLDER}`, unreadable },
      'some corrections cannot be read, and are not applied',
    );
  }
  return known.stored;
}

/** Gives the entry's number. */
async function append(out: ResultsStore, entry: Entry): Promise<number> {
  const json = `${JSON.stringify(entrySchema.parse(entry), null, 2)}\n`;
  let version = (await readCorrections(out)).inForce.version + 1;
  while (!(await out.write(keyOf(version), json, { ifVersion: null }))) version++;
  return version;
}

/** Gives the correction's version. */
export function saveCorrection(
  out: ResultsStore,
  correction: Pick<Correction, 'scope' | 'name' | 'rule' | 'by'>,
): Promise<number> {
  return append(out, { format: 1, at: Date.now(), ...correction });
}

export async function undoCorrection(
  out: ResultsStore,
  version: number,
  by: string,
): Promise<void> {
  await append(out, { format: 1, at: Date.now(), by, undoes: version });
}
