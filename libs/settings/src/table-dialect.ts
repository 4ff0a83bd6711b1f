// The form of a Frictionless Table Dialect, and of CSV Dialect, its version 1.
import { z } from 'zod';
import { descriptorForm } from './descriptor-form.js';

/** One widespread tool writes the properties of delimited text inside a member `csv`. */
function flattened(given: unknown): unknown {
  if (typeof given !== 'object' || given === null || !('csv' in given)) return given;
  const { csv, ...rest } = given;
  return { ...rest, ...(Object(csv) as object) };
}

export const dialectForm = z.lazy(() => {
  const [rows, text, flag] = [z.array(z.int().min(1)), z.string(), z.boolean()];
  const form = descriptorForm({
    ...{ header: flag, headerRows: rows, headerJoin: text, caseSensitiveHeader: flag },
    ...{ commentRows: rows, commentChar: text.min(1), nullSequence: text },
    ...{ delimiter: text.min(1), lineTerminator: text, skipInitialSpace: flag },
    ...{ quoteChar: text.max(1), doubleQuote: flag, escapeChar: text.length(1) },
  });
  return z.preprocess(flattened, form);
});
export type TableDialect = z.output<typeof dialectForm>;
