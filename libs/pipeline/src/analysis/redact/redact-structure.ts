import type { Axis, Structure } from '../../core/profile/structure.js';
import { describeWithoutCells } from '../structure/describe.js';
import { roundToDigits } from './round-figures.js';

/** The ends of the axis and of its gaps are cells, and so are the keys of series. All are left out. */
export function redactStructure(structure: Structure, rows: number): Structure {
  const { series, seriesCount, isUnordered, gapCount, clocks, notes } = structure;
  const { kind, across, columns, parts, step } = structure.axis;
  // On an axis that starts at 0, the step is the second cell.
  const shownStep = kind === 'number' && step !== null ? roundToDigits(step, 2) : step;
  const axis =
    kind === 'row' ? structure.axis : ({ kind, across, columns, parts, step: shownStep } as Axis);
  const kept = { axis, series, seriesCount, isUnordered, gaps: [], gapCount, clocks, notes };
  return { description: describeWithoutCells(kept, rows), ...kept };
}
