// Which columns the numeric ones are grouped by. A long table's are read once for all tasks.
import type { ColumnProfile } from '../../core/profile/profile.js';
import { isNumeric, isPlottable, type Table, type Warning } from '../../core/profile/table.js';
import type { Workspace } from '../../store/workspace.js';
import { budgetOf } from '../budget/budget.js';
import type { TableContext, TableAdditions } from '../context/context.js';
import { MIN_SHARED_ROWS, sharedRows } from '../context/shared-rows.js';
import { isQualityName } from '../structure/column-names.js';
import { readCategory, type Category } from './categories.js';

/** A table of more groups is hard to read, so such a column is used only when asked for. */
const MAX_AUTOMATIC_LEVELS = 20;
/** Bounds the size of the profile, which holds each numeric column's mean for each level. */
const MAX_CHOSEN_LEVELS = 500;

interface Categories {
  categories: Category[];
  warnings: Warning[];
}

function namedCategories(folder: string, table: Table, names: string[]): Categories {
  const found: Categories = { categories: [], warnings: [] };
  for (const name of new Set(names.filter((name) => name !== ''))) {
    const column = table.columns.find((column) => column.name === name);
    const category = column && readCategory(folder, column, table.rows, MAX_CHOSEN_LEVELS);
    if (category) found.categories.push(category);
    else {
      const cause = column ? `it has over ${MAX_CHOSEN_LEVELS} levels` : 'there is no such column';
      const message = `Nothing is grouped by "${name}": ${cause}. Give --group-by the name of a category column.`;
      found.warnings.push({ code: 'group-by-ignored', message });
    }
  }
  return found;
}

function automaticCategories(folder: string, table: Table, limit: number): Categories {
  const numeric = table.columns.filter(isNumeric).length;
  const categories: Category[] = [];
  for (const column of numeric === 0 ? [] : table.columns) {
    if (isPlottable(column) || column.count < 4) continue;
    const maxLevels = Math.min(MAX_AUTOMATIC_LEVELS, column.count / 2);
    const category = readCategory(folder, column, table.rows, maxLevels);
    if (!category || category.levels.length < 2) continue;
    if (categories.length === limit) {
      const message = `Numeric columns are grouped by the first ${limit} category columns only. Choose others with --group-by.`;
      return { categories, warnings: [{ code: 'groupings-limited', message }] };
    }
    categories.push(category);
  }
  return { categories, warnings: [] };
}

/** The last run's categories, held weakly for its next column or task. */
let last: { folder: string; found: WeakRef<Categories> } | undefined;

export function chooseCategories(workspace: Workspace, table: Table): Categories {
  const { folder } = workspace;
  const { groupBy } = workspace.settings;
  const find = (): Categories =>
    groupBy
      ? namedCategories(folder, table, groupBy)
      : automaticCategories(folder, table, budgetOf(table, workspace.settings).categories);
  const kept = last?.folder === folder ? last.found.deref() : undefined;
  const found = kept ?? sharedRows(workspace, table, 'categories', find, (all) => all.categories);
  last = { folder, found: new WeakRef(found) };
  return found;
}

/** Numbers that stand for categories, such as flags of 0 and 1. It needs the purposes of all columns. */
function codeCategories(
  { workspace, profile, structure }: TableContext,
  limit: number,
): Category[] {
  const isCode = (column: ColumnProfile): boolean => {
    const { name, type, purpose, stats, count } = column;
    if (!isNumeric(column) || purpose !== 'category' || !stats) return false;
    // In a series, most other codes are parts of dates or marks of quality.
    const isFlag = type === 'integer' && stats.distinct === 2 && !isQualityName(name);
    return (
      (structure.isUnordered || isFlag) &&
      stats.distinct <= Math.min(MAX_AUTOMATIC_LEVELS, count / 2)
    );
  };
  return profile.columns
    .filter(isCode)
    .slice(0, limit)
    .flatMap(
      (column) =>
        readCategory(workspace.folder, column, profile.rows, MAX_AUTOMATIC_LEVELS + 1) ?? [],
    );
}

const codesByTable = new WeakMap<TableContext, Category[]>();

/** The chosen categories, and the numeric codes for which they leave room. */
export function groupingCategories(table: TableContext): Category[] {
  const { workspace, profile } = table;
  const { categories } = chooseCategories(workspace, profile);
  if (workspace.settings.groupBy) return categories;
  const codes =
    codesByTable.get(table) ?? codeCategories(table, table.budget.categories - categories.length);
  codesByTable.set(table, codes);
  return [...categories, ...codes];
}

/** Reads them a stage early. Otherwise the first tasks of `model`, which start together, each would. */
export function prepareCategories({ workspace, profile }: TableContext): TableAdditions {
  if (profile.rows >= MIN_SHARED_ROWS) chooseCategories(workspace, profile);
  return {};
}
