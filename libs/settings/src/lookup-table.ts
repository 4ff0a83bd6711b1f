// A lookup file is read once, with the settings, and stored in them. So every task of a run, on
// any host, sees the same entries.
import { createHash } from 'node:crypto';
import { readFileSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import type * as CsvParse from 'csv-parse/sync';
import { lookupKey } from './lookup-key.js';

/** The entries are held in memory and copied to every thread and worker, so the size is limited. */
const MAX_BYTES = 32 << 20;
const DELIMITERS = [',', ';', '\t', '|'];

export interface LookupSource {
  file: string;
  /** The key columns: by one name in both files, or as `{ours: theirs}`. */
  on: string | string[] | Record<string, string>;
  take: string;
  otherwise?: string;
}

export interface Lookup extends LookupSource {
  /** Without its folder, which differs from host to host. */
  file: string;
  /** The key columns of the table that is being read. */
  on: string[];
  entries: [key: string, value: string][];
  /** Of the entries. */
  sha256: string;
}

function textOf(file: string): string {
  if (statSync(file).size > MAX_BYTES) throw new Error('it is larger than 32 MiB');
  const bytes = readFileSync(file);
  const encoding = bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new Error('it is not UTF-8; "csvmill read" converts it');
  }
}

/** Picks the delimiter that finds most of the wanted names in the header, then the most fields. */
function recordsOf(text: string, wanted: string[]): string[][] {
  const { parse } = createRequire(import.meta.url)('csv-parse/sync') as typeof CsvParse;
  const options = { skip_empty_lines: true, relax_quotes: true, record_delimiter: ['\r\n', '\n'] };
  const scores = DELIMITERS.map((delimiter) => {
    const [header = []] = parse(text, { ...options, delimiter, to: 1 });
    return header.filter((name) => wanted.includes(name.trim())).length + 1 - 1 / header.length;
  });
  const best = Math.max(0, scores.indexOf(Math.max(...scores)));
  return parse(text, { ...options, delimiter: DELIMITERS[best] });
}

/** An error's message is written to follow "cannot use FILE: ". */
export function loadLookup({ file, on, take, otherwise }: LookupSource): Lookup {
  const pairs =
    typeof on === 'string' || Array.isArray(on)
      ? [on].flat().map((name) => [name, name])
      : Object.entries(on);
  if (pairs.length === 0) throw new Error('"on" names no key column');
  const wanted = [take, ...pairs.map(([, theirs]) => theirs)];
  const [header = [], ...rows] = recordsOf(textOf(file), wanted);
  const [valueColumn, ...keyColumns] = wanted.map((name) => {
    const column = header.findIndex((found) => found.trim() === name);
    if (column < 0) throw new Error(`it has no column "${name}", only ${header.join(', ')}`);
    return column;
  });
  const values = new Map<string, string>();
  for (const row of rows) {
    const key = lookupKey(keyColumns.map((column) => row[column]));
    const value = row[valueColumn].trim();
    if ((values.get(key) ?? value) !== value)
      throw new Error(`it has two values for the key "${key.replaceAll('\0', ', ')}"`);
    values.set(key, value);
  }
  const entries = [...values];
  const sha256 = createHash('sha256').update(JSON.stringify(entries)).digest('hex');
  return {
    file: basename(file),
    on: pairs.map(([ours]) => ours),
    take,
    otherwise,
    entries,
    sha256,
  };
}
