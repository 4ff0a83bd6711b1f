import type { Settings } from '@csvmill/settings';
import { UsageError } from '@csvmill/settings/light';

/**
 * Refuses a schema that is well-formed but makes no sense, such as a date field whose minimum is
 * not a date. What cannot be checked is refused too, unless the caller reports it
 * (`namesUnsupported`).
 */
export async function checkRules(
  settings: Pick<Settings, 'schema' | 'files'>,
  { namesUnsupported = false } = {},
): Promise<void> {
  const problems: string[] = [];
  for (const [at, { schema }] of [settings, ...settings.files].entries()) {
    if (!schema) continue;
    const place = at === 0 ? 'schema' : `files[${at - 1}].schema`;
    const { compileSchema } = await import('../schema/compile-schema.js');
    const { faults, unsupported } = compileSchema(schema);
    const refused = unsupported.map((line) => `${line}; take it out, as it cannot be checked`);
    problems.push(
      ...[...faults, ...(namesUnsupported ? [] : refused)].map((line) => `${place} ${line}`),
    );
  }
  if (problems.length > 0) throw new UsageError(problems.join('\n'));
}
