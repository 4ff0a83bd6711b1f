// In a split-plot design, a treatment is applied to a whole part of a block at once, so the rows of that
// part are not independent. No column need say so, but the blocks then differ in that treatment's effect
// by more than the rows vary. Taking the blocks as subjects tests each treatment against that difference.
import { cellCountOf, rowsByCell } from '../../stats/experiments/factor.js';
import type { Design } from './find-design.js';
import { testResponse } from './test-response.js';

/** The usual level, divided among the treatments. Too low a level would keep tests that claim too much. */
const LEVEL = 0.05;
/** Two blocks would leave a two-level treatment one degree of freedom for its error. */
const MIN_BLOCKS = 3;

/** The design with its blocks as subjects, if any response shows split plots. */
export function allowingForSplitPlots(design: Design, responses: Float64Array[]): Design {
  const { treatments, blocks, subject } = design;
  if (subject || blocks.length !== 1 || blocks[0].levels.length < MIN_BLOCKS) return design;
  const block = { ...blocks[0], isBlock: false };
  const all = [block, ...treatments];
  if (rowsByCell(all).length < cellCountOf(all)) return design;
  const crossed = { ...design, treatments: all, blocks: [] };
  const isSplit = responses.some((values) =>
    testResponse('', values, crossed)?.effects.some(
      ({ columns, p }) =>
        columns.length > 1 && columns.includes(block.name) && p < LEVEL / treatments.length,
    ),
  );
  return isSplit ? { ...design, blocks: [], subject: block } : design;
}
