import type { PartPlace } from '../convert/part-file.js';
import type { Issue } from '../plan/plan.js';
import type { ColumnOrigin } from './describe-table.js';

export const CONVERTED_PARTS = 'converted-parts';

/** What the tasks that write the columns need to know of the parts. */
export interface ConvertedParts {
  round: number;
  places: PartPlace[];
  firstLines: number[];
  firstRows: number[];
  origins: ColumnOrigin[];
  skippedAbove: Issue[];
  /** The lines that were only counted, since the next table begins with the first of them. */
  rest?: { line: number; lines: number };
}
