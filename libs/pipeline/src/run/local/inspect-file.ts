import type { FileSettings } from '@csvmill/settings';
import { statsOfSummary } from '../../read/convert/conversion-result.js';
import type { Inspection } from '../../core/profile/inspection.js';
import { isPlottable } from '../../core/profile/table.js';
import type { ThreadPool } from '../threads/thread-pool.js';

/** A file's dialect, types, counts and moments, from every row. No results are written. */
export async function inspectFile(
  input: string,
  settings: FileSettings,
  threads: ThreadPool,
): Promise<Inspection> {
  const { surveyFile } = await import('./survey-file.js');
  const { tables, close } = await surveyFile(input, settings, threads);
  close();
  const redaction = settings.redact && (await import('../../analysis/redact/redact-profile.js'));
  const [main, ...otherTables] = tables.map(({ table, origins, listed }): Inspection => {
    const columns = table.columns.map((column, at) =>
      isPlottable(column) ? { ...column, stats: statsOfSummary(origins[at].summary) } : column,
    );
    const inspection = { ...table, columns };
    return listed(redaction ? redaction.redactProfile(inspection) : inspection);
  });
  return otherTables.length > 0 ? { ...main, otherTables } : main;
}
