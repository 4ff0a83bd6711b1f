// The PostgreSQL server that gets the datasets. Its address may hold a password, so no message quotes it.
import { addressFaultOf } from '@csvmill/destinations';
import { z } from 'zod';

function faultOf(url: URL): string | undefined {
  // The rest of such a password would be taken for a host or a database, and named in errors.
  if ((url.pathname + url.search).includes('@')) {
    return 'it has an @ after its host; write a / in a password as %2F, a ? as %3F and an @ as %40';
  }
  return addressFaultOf(url) ?? (url.hash ? 'it has a #; write that as %23' : undefined);
}

const databaseUrl = z
  .url({
    protocol: /^postgres(ql)?$/,
    error:
      'expected postgres://USER:PASSWORD@HOST:PORT/DATABASE, with special characters in the user and password percent-encoded',
    abort: true,
  })
  .superRefine((text, context) => {
    const fault = faultOf(new URL(text));
    if (fault) context.addIssue(`this database can never be reached: ${fault}`);
  });

export const databaseSettings = {
  database: databaseUrl
    .optional()
    .describe('keep a table equal to each dataset, in postgres://USER:PASSWORD@HOST/DATABASE'),
};
