// Turns what the driver throws into an error that says what to do, whether it may pass, and no password.
import { unescape } from 'node:querystring';
import { LastingError } from '@csvmill/destinations';
import pg from 'pg';

/**
 * The classes of SQLSTATE that waiting does not cure: unsupported, bad data, a constraint, a login, dependent objects,
 * no such database or schema, access, a limit, and an exception in a user's trigger.
 */
const LASTING_STATES = /^(0A|22|23|28|2B|3D|3F|42|54|P0)/;
/** What the driver and Node say of a login or of TLS that is set up wrongly. */
const LASTING_TEXTS = /SASL|certificate|does not support SSL/i;
/** An object of a user's depends on a column. The details of other errors may quote cells, and are left out. */
const BLOCKED_STATES = /^(0A000|2BP01)/;

const REMEDIES: [state: RegExp, remedy: string][] = [
  [
    BLOCKED_STATES,
    "The dataset's columns have changed. Drop what depends on the table, let csvmill load it, and then create that again.",
  ],
  [/^(28|3D)/, 'Check the user, the password and the name in the setting "database".'],
  [/^42501/, 'The user needs the right to create tables in the schema, and must own them.'],
  [/^23/, 'Drop that constraint or index: the dataset does not keep to it.'],
  [/^54000/, 'The dataset is too wide for a table, or a value too long for an index of yours.'],
  [/^54011/, 'Columns that were dropped count too. Drop the table, and csvmill makes it again.'],
  [/^55P03/, 'Another session is holding the table.'],
];

function passwordsOf(url: string): string[] {
  const { password, search, searchParams } = new URL(url);
  const inQuery = [...search.matchAll(/password=([^&]*)/g)].map(([, value]) => value);
  const written = [password, ...inQuery];
  const all = [...written, ...written.map(unescape), ...searchParams.getAll('password')];
  return [...all, process.env.PGPASSWORD ?? ''].filter(Boolean).sort((a, b) => b.length - a.length);
}

/** The result has no `cause`, since that could be printed. */
export function explain(error: unknown, url: string): Error {
  const { message, code = '', name } = error as NodeJS.ErrnoException;
  const state = error instanceof pg.DatabaseError ? code : '';
  const detail = BLOCKED_STATES.test(state) && (error as pg.DatabaseError).detail;
  const said = (message || code || name) + (detail ? ` (${detail.replaceAll('\n', '; ')})` : '');
  const safe = passwordsOf(url).reduce((text, secret) => text.replaceAll(secret, '***'), said);
  const remedy = REMEDIES.find(([pattern]) => pattern.test(state))?.[1];
  const text = [`PostgreSQL: ${safe}.`, remedy].filter(Boolean).join(' ');
  const isLasting = state ? LASTING_STATES.test(state) : LASTING_TEXTS.test(said);
  return isLasting ? new LastingError(text) : new Error(text);
}
