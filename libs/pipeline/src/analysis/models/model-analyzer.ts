import type { Stats } from '../../core/profile/analysis.js';
import { isPlottable } from '../../core/profile/table.js';
import type { ColumnContext, ColumnAdditions } from '../context/context.js';

/**
 * Makes an analyzer that runs `model` on measurements only. Other plottable columns, such as dates
 * and identifiers, get the fields of `empty`; text columns get none.
 */
export function modelAnalyzer(
  empty: ColumnAdditions,
  model: (context: ColumnContext, stats: Stats) => ColumnAdditions,
): (context: ColumnContext) => ColumnAdditions {
  return (context) => {
    const { column } = context;
    if (!isPlottable(column)) return {};
    return column.notModelled || !column.stats ? empty : model(context, column.stats);
  };
}
