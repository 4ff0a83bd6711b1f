// What `inspect --combine` and `run --combine` print.
import {
  counted,
  oneLine,
  rowTypeOf,
  type CombinedInspection,
  loadCombining,
} from '@csvmill/pipeline';
import { UsageError, type Settings } from '@csvmill/settings';
import { ProgressBar } from '../terminal/progress-bar.js';
import { inspectionText } from '../terminal/table-summary.js';
import { analyseTogether, checkName, withSources, listSources } from './combine-files.js';
import { reportFailure } from './failure.js';
import { sizeOf } from './list-inputs.js';
import { printSummary } from './run-files.js';

/** For the progress bar only: roughly the share of the time that goes into reading the files. */
const READING_SHARE = 0.5;

function combinedText(inspection: CombinedInspection): string {
  const { files = [], disagreements = [], overlap } = inspection.combined ?? {};
  // How each file was read is in --json; what differs between them follows the table.
  const dialect = { ...inspection.dialect, decisions: [] };
  const warnings = inspection.warnings.filter(({ code }) => code !== 'files-disagree');
  const table = inspectionText(counted(files.length, 'file'), { ...inspection, dialect, warnings });
  const lines = disagreements.map(({ message }) => `  ${oneLine(message)}`);
  const agreement = overlap ? 'The files overlap, but agree otherwise.' : 'The files agree.';
  const heading = lines.length > 0 ? 'Where the files disagree:' : agreement;
  return [table, '', heading, ...lines].join('\n');
}

export async function inspectCombined(
  paths: string[],
  settings: Settings,
  { json, types }: { json?: boolean; types?: boolean },
): Promise<void> {
  const inputs = await listSources(paths, { ...settings, out: undefined });
  try {
    const { inspectCombined: inspect } = await loadCombining();
    const inspection = await withSources(inputs, settings, (combining) =>
      inspect({ ...combining, onFailure: ({ input }, error) => reportFailure(input, error) }),
    );
    if (json) console.log(JSON.stringify(inspection, null, 2));
    else console.log(types ? rowTypeOf(inspection, new Set()) : combinedText(inspection));
  } catch (error) {
    if (error instanceof UsageError) throw error;
    reportFailure(paths.join(' '), error);
  }
}

export async function runCombined(
  name: string,
  paths: string[],
  settings: Settings,
  json = false,
): Promise<void> {
  checkName(name);
  const inputs = await listSources(paths, settings);
  const bar = new ProgressBar(inputs.reduce((sum, { bytes }) => sum + bytes, 0));
  const print = (outcome: object): void =>
    console.log(JSON.stringify([{ file: name, ...outcome }], null, 2));
  try {
    const delivered = await analyseTogether(name, inputs, settings, {
      onRead: ({ input }) => bar.advance(READING_SHARE * sizeOf(input), 'combine'),
      onFailure: ({ input }, error) => bar.print(() => reportFailure(input, error)),
    }).finally(() => bar.stop());
    const { folder, ...counts } = delivered.summary;
    if (json) print({ state: 'done', results: folder, ...counts });
    else printSummary({ path: `${name} (${counted(inputs.length, 'file')})` }, delivered, true);
  } catch (error) {
    if (error instanceof UsageError) throw error;
    const failure = reportFailure(name, error);
    if (json) print({ state: 'failed', error: failure });
  }
}
