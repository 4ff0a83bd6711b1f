// The columns, alone or together, that could be a table's axis. Whether the rows follow them is
// decided in choose-axis.ts.
import type { AxisPart } from '../../core/profile/structure.js';
import type { TableColumn } from '../../core/profile/table.js';
import type { Workspace } from '../../store/workspace.js';
import type { Candidate } from './candidate.js';
import { numberCandidates } from './number-candidates.js';
import { timeCandidates } from './time-candidates.js';

/** The likeliest first. */
export function axisCandidates(workspace: Workspace, all: TableColumn[]): Candidate[] {
  const columns = all.filter(({ count }) => count > 0);
  return [...timeCandidates(workspace, columns), ...numberCandidates(workspace.folder, columns)];
}

/** The axis that `--axis` names. Columns whose names say nothing are taken as year, month, day and so on. */
export function chosenCandidate(
  workspace: Workspace,
  columns: TableColumn[],
): Candidate | undefined {
  const whole = timeCandidates(workspace, columns, true).find(
    (candidate) => candidate.columns.length === columns.length,
  );
  if (whole) return whole;
  const [first, second] = columns;
  if (columns.length === 1) {
    const isUsable = first.array !== null;
    return isUsable ? { kind: 'number', columns: [{ column: first, part: 'number' }] } : undefined;
  }
  const parts: AxisPart[] =
    first.type === 'datetime'
      ? ['instant', second.type === 'time' ? 'clock' : 'hour', 'minute', 'second']
      : ['year', 'month', 'day', 'hour', 'minute', 'second'];
  if (columns.length > parts.length) return undefined;
  return { kind: 'time', columns: columns.map((column, at) => ({ column, part: parts[at] })) };
}
