// Status records as a person reads them.
import { counted, placeOfResults, STAGES } from '@csvmill/pipeline';
import { STATES, type FileStatus, type Member } from '@csvmill/queue';
import type { RecipeChange } from '@csvmill/settings';

type ShownStatus = FileStatus & { outdated: RecipeChange | null };

/** A longer cell is printed whole, but does not widen its column in the other rows. */
const MAX_PADDED_WIDTH = 60;
const PRUNED = 'results pruned';
const UNITS = [
  ['d', 86_400],
  ['h', 3600],
  ['min', 60],
] as const;

/** Replaces control characters, with which a file name could send commands to the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, '?');
}

export const timeOf = (time: number | null): string =>
  time === null ? '-' : `${new Date(time).toISOString().slice(0, 19)}Z`;

function ageOf(time: number): string {
  const seconds = Math.max(0, (Date.now() - time) / 1000);
  const [unit, length] = UNITS.find(([, length]) => seconds >= length) ?? ['s', 1];
  return `${Math.floor(seconds / length)} ${unit}`;
}

function stateOf({ state, growing }: FileStatus): string {
  return growing ? `${state} (growing)` : state;
}

function detailOf(record: ShownStatus): string {
  const { state, stage, progress, summary, error, results, outdated, prunedAt } = record;
  if (state === 'waiting') return 'still being written';
  if (state === 'running') return `${stage}, ${Math.floor(100 * progress)}%`;
  if (state === 'removed') return results ? 'its results stay' : prunedAt ? PRUNED : '';
  if (error) return `${error.code}${error.line ? `, line ${error.line}` : ''}: ${error.message}`;
  if (!summary) return '';
  const parts = [counted(summary.rows, 'row'), counted(summary.columns, 'column')];
  if (summary.drift?.driftedCount) parts.push(`${summary.drift.driftedCount} drifted`);
  if (summary.rejectedRows > 0) parts.push(counted(summary.rejectedRows, 'rejected row'));
  if (summary.warningCount > 0) parts.push(counted(summary.warningCount, 'warning'));
  if (outdated) parts.push('outdated');
  if (prunedAt) parts.push(PRUNED);
  return parts.join(', ');
}

function driftOf({ summary }: FileStatus): string | undefined {
  if (!summary?.drift) return undefined;
  const { against, old, drifted, driftedCount } = summary.drift;
  const more = driftedCount > drifted.length ? [`${driftedCount - drifted.length} more`] : [];
  const since = against === 'feed' ? old : 'the file that it replaced';
  return `${[...drifted, ...more].join(', ') || 'none'} (since ${since})`;
}

export function align(rows: string[][]): string[] {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) =>
    cells.reduce(
      (widest, row) => Math.max(widest, Math.min(row[column].length, MAX_PADDED_WIDTH)),
      0,
    ),
  );
  return cells.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]))
      .join('  ')
      .trimEnd(),
  );
}

/** While Redis refuses writes, no role can report, so `refusal` is shown in their place. */
function footerOf(records: FileStatus[], members: Member[], refusal?: string): string {
  const counts = STATES.map(
    (state) => [records.filter((each) => each.state === state).length, state] as const,
  );
  const files = counts.filter(([count]) => count > 0).map((pair) => pair.join(' '));
  const roles = (['watcher', 'worker'] as const).map((role) => {
    const live = members.filter((member) => member.role === role).length;
    const command = role === 'watcher' ? 'watch' : 'work';
    return live > 0 ? `${counted(live, role)}.` : `No ${role} runs: start "csvmill ${command}".`;
  });
  return [`${files.join(', ') || 'No files yet'}.`, refusal ?? roles.join(' ')].join(' ');
}

export function statusTable(records: ShownStatus[], members: Member[], refusal?: string): string {
  const rows = records.flatMap((record) => [
    [record.file, stateOf(record), ageOf(record.since), detailOf(record)],
    ...(record.state === 'failed' && record.error ? [['', '', '', record.error.remedy]] : []),
  ]);
  const table = rows.length > 0 ? [...align([['FILE', 'STATE', 'FOR', ''], ...rows]), ''] : [];
  return [...table, footerOf(records, members, refusal)].join('\n');
}

export function statusDetails(record: ShownStatus, out: string): string {
  const { error, results, summary, sha256, prunedAt } = record;
  const place = results ? placeOfResults(out, results) : undefined;
  const times = STAGES.filter((stage) => stage in record.stageMilliseconds).map(
    (stage) => `${stage} ${record.stageMilliseconds[stage]} ms`,
  );
  const lines: [string, string | null | undefined][] = [
    ['file', record.file],
    ['state', `${stateOf(record)} for ${ageOf(record.since)}`],
    [error ? 'error' : 'detail', detailOf(record)],
    ['remedy', error?.remedy],
    ['drift', driftOf(record)],
    place?.report ? ['report', place.report] : ['results', place?.folder],
    ['results', prunedAt ? `pruned ${ageOf(prunedAt)} ago; a rerun makes them again` : undefined],
    ['sha256', sha256],
    ['time', times.join(', ')],
    ...(summary?.warnings ?? []).map(({ code, message }): [string, string] => [
      'warning',
      `${code}: ${message}`,
    ]),
    ...record.earlierRuns.map(({ state, code, endedAt }): [string, string] => [
      'earlier',
      `${state}${code ? ` (${code})` : ''} ${ageOf(endedAt)} ago`,
    ]),
  ];
  return align(lines.filter((line): line is [string, string] => Boolean(line[1]))).join('\n');
}
