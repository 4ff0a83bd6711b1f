// The names and types that a dataset's columns have in PostgreSQL.
import { createHash } from 'node:crypto';
import type { DatasetType } from '@csvmill/datasets';
import { cutToBytes } from '@csvmill/pipeline';

/** As `format_type` spells them. */
export const POSTGRES_TYPES: Record<DatasetType, string> = {
  int64: 'bigint',
  int128: 'numeric(38,0)',
  number: 'double precision',
  time: 'double precision',
  datetime: 'timestamp with time zone',
  date: 'date',
  boolean: 'boolean',
  text: 'text',
};

/** PostgreSQL cuts a longer name short without an error. */
const MAX_NAME_BYTES = 63;
/** Among 1,600 names that begin alike, two share so many digits once in a million tables. */
const DIGEST_DIGITS = 10;
const LOOKS_SHORTENED = new RegExp(`~[\\da-f]{${DIGEST_DIGITS}}$`);
/** Every table has these columns. `xmin_` moves aside too, to make room for `xmin`. */
const SYSTEM_NAME = /^(tableoid|xmin|cmin|xmax|cmax|ctid)_*$/;

/** It depends on no other column, so it never changes, and no two names give the same. */
export function columnNameOf(name: string): string {
  const plain = SYSTEM_NAME.test(name) ? `${name}_` : name;
  const fits = plain !== '' && Buffer.byteLength(plain) <= MAX_NAME_BYTES;
  if (fits && !plain.includes('\0') && !LOOKS_SHORTENED.test(plain)) return plain;
  const end = `~${createHash('sha256').update(name).digest('hex').slice(0, DIGEST_DIGITS)}`;
  return cutToBytes(plain.replaceAll('\0', ''), MAX_NAME_BYTES - end.length) + end;
}
