// What `compare` prints.
import { CHANGE_NAMES, counted, notComparedSets, oneLine } from '@csvmill/pipeline';
import type { FileDrift } from '@csvmill/pipeline';
import { rowChangesText, rowsOutcome } from './row-changes-text.js';
import { placeOf } from './tables-text.js';
import { withSentences } from './text-table.js';

/** About as many column names as fit on a line. */
const MAX_NAMED = 8;

function named(columns: string[]): string {
  const more = columns.length - MAX_NAMED;
  return columns.slice(0, MAX_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

function driftText([old, now]: [string, string], drift: FileDrift): string {
  const { changes, drifted, rows, rowsNotCompared } = drift;
  const sides = `${old} (${counted(drift.old.rows, 'row')}) → ${now} (${counted(drift.new.rows, 'row')})`;
  const outcome = drifted.length > 0 ? `drift in ${counted(drifted.length, 'column')}` : 'no drift';
  const misplaced = changes.filter(({ kind }) => kind === 'misplaced');
  const table = withSentences(
    changes
      .filter((change) => !misplaced.includes(change))
      .map(({ column, kind, message }) => [column, CHANGE_NAMES[kind], message]),
  );
  // All such columns share one sentence.
  const ofMisplaced =
    misplaced.length > 0 &&
    `  ${oneLine(`${misplaced[0].message} Columns: ${named(misplaced.map(({ column }) => column))}.`)}`;
  const sets = notComparedSets(drift).map(([reason, columns]) => `${named(columns)} (${reason})`);
  const notes = [
    ...drift.notes,
    ...(sets.length > 0 ? [`Values not compared: ${sets.join('; ')}.`] : []),
    ...(rowsNotCompared ? [`Rows not compared: ${rowsNotCompared}`] : []),
  ];
  const blocks = [
    oneLine(`${sides}: ${outcome}${rowsOutcome(rows)}`),
    ofMisplaced,
    table,
    notes.map(oneLine).join('\n'),
    rows && rowChangesText(rows),
  ];
  return blocks.filter(Boolean).join('\n\n');
}

/** Each table of a file, then those that only one delivery has. */
export function fileDriftText([old, now]: [string, string], drift: FileDrift): string {
  const only = (file: string, names: string[] = []): string[] =>
    names.length > 0 ? [oneLine(`Tables only in ${file}: ${named(names)}`)] : [];
  return [
    ...[drift, ...(drift.otherTables ?? [])].map((each) =>
      driftText([old, placeOf(now, each)], each),
    ),
    ...only(old, drift.unmatchedTables?.old),
    ...only(now, drift.unmatchedTables?.new),
  ].join('\n\n');
}
