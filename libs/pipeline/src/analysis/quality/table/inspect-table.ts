// The quality of the table as a whole: duplicate rows, dependencies and combinations of values.
import type { TableContext, TableAdditions } from '../../context/context.js';
import { combinationsOf } from './combinations.js';
import { findDependencies } from './dependencies.js';
import { findDuplicateRows } from './duplicate-rows.js';
import { findRisingColumn } from './rising.js';

const BY_FINGERPRINTS = 'Rows count as duplicates if their 64-bit fingerprints are equal.';

export function inspectTable({ workspace, profile: table, lineOf }: TableContext): TableAdditions {
  const { folder, settings } = workspace;
  const chosen = settings.together;
  const key = findRisingColumn(folder, table);
  const duplicateRows = key ? { count: 0, examples: [] } : findDuplicateRows(folder, table, lineOf);
  const { dependencies, notes } = findDependencies(
    folder,
    { ...table, columns: table.columns.filter((column) => column !== key) },
    lineOf,
  );
  if (duplicateRows.count > 0) notes.push(BY_FINGERPRINTS);
  const { together, warnings = [] } = chosen ? combinationsOf(folder, table, chosen, lineOf) : {};
  return { quality: { duplicateRows, dependencies, together, notes }, warnings };
}
