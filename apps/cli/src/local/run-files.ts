import {
  analyseFile,
  checkRunSettings,
  type ThreadPool,
  withThreads,
  MAIN_FOLDER,
  oneLine,
  inParallel,
} from '@csvmill/pipeline';
import { settingsFor, type Settings } from '@csvmill/settings';
import { ProgressBar } from '../terminal/progress-bar.js';
import { alarmLines } from '../terminal/quality-summary.js';
import { headline, profileTable, warningLines } from '../terminal/table-summary.js';
import { placeOf, tablesText } from '../terminal/tables-text.js';
import { withLocalPath } from './bucket-inputs.js';
import { deliverResults, type Delivered } from './deliver-results.js';
import { reportFailure } from './failure.js';
import {
  checkDistinctDestinations,
  listInputs,
  resultsFolderOf,
  workloadOf,
  type InputFile,
} from './list-inputs.js';
import { checkLocation } from './check-location.js';

/** With more files than this, each gets a line instead of a table, which would scroll away. */
const MAX_TABLES = 5;

export function printSummary(
  { path }: Pick<InputFile, 'path'>,
  { summary, report: page, readProfile }: Delivered,
  inFull: boolean,
): void {
  const table = summary.tables?.find(({ folder }) => folder === MAIN_FOLDER)?.name;
  const tables = tablesText(summary);
  const title = headline(placeOf(path, { table }), summary, summary.columns);
  const warnings = [...warningLines(summary), ...alarmLines(summary.alarms)];
  const report = page ? `Report: ${oneLine(page)}` : `Results: ${oneLine(summary.folder)}`;
  if (!inFull) return console.log([title, ...warnings, tables].filter(Boolean).join('\n'));
  const blocks = [title, profileTable(readProfile()), warnings.join('\n'), tables, report];
  console.log(`${blocks.filter(Boolean).join('\n\n')}\n`);
}

export async function runFiles(paths: string[], settings: Settings, json = false): Promise<void> {
  await checkRunSettings(settings);
  const inputs = await listInputs(paths, settings);
  checkDistinctDestinations(inputs, (input) => resultsFolderOf(input, settings.out));
  if (settings.out) await checkLocation(settings.out, 'write', settings);
  const bar = new ProgressBar(inputs.reduce((sum, { bytes }) => sum + bytes, 0));
  const outcomes = new Array<object>(inputs.length);

  const runOne = async (input: InputFile, threads: ThreadPool): Promise<object> => {
    let shown = 0;
    const show = (done: number, stage: string): void => {
      bar.advance((done - shown) * input.bytes, stage);
      shown = done;
    };
    try {
      const delivered = await deliverResults(
        resultsFolderOf(input, settings.out),
        settings,
        (target) =>
          withLocalPath(input.path, settings, (localPath) =>
            analyseFile({
              ...target,
              input: localPath,
              settings: settingsFor(settings, input.name),
              threads,
              onProgress: ({ done, stage }) => show(done, stage),
            }),
          ),
      );
      if (!json) bar.print(() => printSummary(input, delivered, inputs.length <= MAX_TABLES));
      const { folder, failure, ...counts } = delivered.summary;
      if (failure) {
        const error = bar.print(() => reportFailure(input.path, failure));
        return { file: input.path, state: 'failed', error, results: folder, ...counts };
      }
      return { file: input.path, state: 'done', results: folder, ...counts };
    } catch (error) {
      const failure = bar.print(() => reportFailure(input.path, error));
      return { file: input.path, state: 'failed', error: failure };
    } finally {
      show(1, 'report');
    }
  };

  await withThreads({ ...workloadOf(settings, inputs), atOnce: true }, (threads) =>
    inParallel(
      [...inputs.keys()],
      async (at) => (outcomes[at] = await runOne(inputs[at], threads)),
      // One file more than there are cores, so that none waits while a result is published.
      threads.count === 1 ? 1 : threads.count + 1,
    ),
  );
  bar.stop();
  if (json) console.log(JSON.stringify(outcomes, null, 2));
}
