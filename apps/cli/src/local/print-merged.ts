import { counted, oneLine, REPORT_FILE } from '@csvmill/pipeline';
import type { Settings } from '@csvmill/settings';
import { ProgressBar } from '../terminal/progress-bar.js';
import { printFailure } from './failure.js';
import { mergeWith, type Merged } from './merge-files.js';

function textOf(merged: Merged, out: string | undefined): string {
  const { name, folder, rows, mode, reason, warnings, removed, deliveries } = merged;
  const count = deliveries.filter(({ held, error }) => !held && !error).length;
  const unusual = deliveries.flatMap(({ file, held, alerts }) =>
    held || alerts.length > 0
      ? [
          held ? `${file} is held back` : file,
          ...alerts.map(({ kind, message }) => `  ${kind}: ${message}`),
        ]
      : [],
  );
  const notes = deliveries
    .flatMap(({ held, note }) => (held && note ? note : []))
    .slice(-1)
    .map((note) => [
      'A note for the sender of the last held file (--json has one for each):',
      ...note.split('\n').map((line) => line && `  ${line}`),
    ]);
  const report = merged.isReportCurrent
    ? `Report:  ${folder}/${REPORT_FILE}`
    : 'The report is of earlier rows. A later merge makes it again.';
  const blocks = [
    [`${name}: ${counted(rows, 'row')} from ${counted(count, 'file')}, mode ${mode}`, reason],
    warnings.map(({ message }) => `Warning: ${message}`),
    removed.length > 0
      ? [
          `Warning: The rows of ${counted(removed.length, 'earlier file')}, such as ${removed[0]}, are gone. To keep them, give all of the feed's files.`,
        ]
      : [],
    unusual,
    ...notes,
    [
      `Dataset: ${folder}`,
      ...(rows > 0 ? [report] : []),
      ...(merged.database ? [`Table:   ${merged.database.table} in PostgreSQL`] : []),
      `Query:   csvmill query 'from "${name}"'${out === undefined ? '' : ` --out ${JSON.stringify(out)}`}`,
    ],
  ];
  // The indent of an alert stays.
  const lineOf = (text: string): string =>
    (text.startsWith('  ') ? '  ' : '') + oneLine(text.trim());
  return blocks
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.map(lineOf).join('\n'))
    .join('\n\n');
}

export async function printMerged(
  paths: string[],
  settings: Settings,
  json = false,
): Promise<void> {
  let bar: ProgressBar | undefined;
  let ended = 0;
  const merged = await mergeWith(paths, settings, ({ bytes }, all) => {
    bar ??= new ProgressBar(all.reduce((sum, input) => sum + input.bytes, 0));
    bar.advance(bytes, 'analyse');
    if (++ended === all.length) bar.stop();
  }).finally(() => bar?.stop());
  for (const { file, error } of merged.deliveries) if (error) printFailure(file, error);
  if (merged.databaseProblem) {
    console.error(oneLine(`csvmill: The dataset is not loaded. ${merged.databaseProblem}`));
    process.exitCode = 1;
  }
  console.log(json ? JSON.stringify(merged, null, 2) : textOf(merged, settings.out));
}
