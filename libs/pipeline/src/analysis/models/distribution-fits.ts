import { presentValues } from '../../stats/arrays/present-values.js';
import { radixSort } from '../../stats/arrays/radix-sort.js';
import { FIT_SAMPLE, fitSampleName, fitSampleOf } from '../../stats/arrays/sample.js';
import { canBeFitted, fitsOf } from '../../stats/distributions/fits.js';
import { readSharedArray } from '../../store/shared-array.js';
import type { ColumnContext } from '../context/context.js';
import { modelAnalyzer } from './model-analyzer.js';

/** The statistics leave the sample of a long column, which spares sorting it again. */
function sortedSample(context: ColumnContext): Float64Array {
  const { column, index, table } = context;
  const shared =
    column.count > FIT_SAMPLE && readSharedArray(table.workspace, fitSampleName(index));
  if (shared) return new Float64Array(shared);
  // Not `sorted()`, which would write over the times that all columns of the table share.
  return fitSampleOf(radixSort(presentValues(context.values(), context.spareBuffer())));
}

export const analyzeFits = modelAnalyzer({ fits: [] }, (context, stats) => {
  const { column } = context;
  if (!canBeFitted(stats, column.count)) return { fits: [] };
  if (!context.isFullyModelled) return { fits: [], skipped: ['fits'] };
  return { fits: fitsOf(sortedSample(context), column.count, column) };
});
