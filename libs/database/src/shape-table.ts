// Gives a table the columns of its dataset. It is altered in place, so users' grants, indexes and views stay.
import { sqlName, type Dataset } from '@csvmill/datasets';
import { LastingError } from '@csvmill/destinations';
import { columnNameOf, POSTGRES_TYPES } from './columns.js';
import { markOf, type Loaded, type Table } from './table.js';

/** PostgreSQL's limit. */
const MAX_COLUMNS = 1600;

export function columnsOf({ name, columns }: Dataset): Loaded['columns'] {
  if (columns.length > MAX_COLUMNS) {
    throw new LastingError(
      `The dataset ${name} has ${columns.length} columns, and a table of PostgreSQL at most ${MAX_COLUMNS}. Read it with csvmill query.`,
    );
  }
  return columns.map(({ name, type }) => [columnNameOf(name), POSTGRES_TYPES[type]]);
}

function alterations(table: Table, dataset: Dataset): string[] {
  const wanted = columnsOf(dataset);
  const names = new Set(wanted.map(([name]) => name));
  // Of a table that was handed over, the columns with the dataset's names count as csvmill's.
  const made = (table.loaded?.columns ?? wanted).map(([name]) => name);
  const own = new Set(made.filter((name) => table.columns.has(name)));
  const spare = new Set([...own].filter((name) => !names.has(name)));
  const changes = wanted.flatMap(([name, type], index) => {
    if (table.columns.has(name) && !own.has(name)) {
      throw new LastingError(
        `The dataset now has a column ${sqlName(name)}, and ${table.sql} has one that csvmill did not make. Rename that one.`,
      );
    }
    const formerNames = dataset.columns[index].formerNames.map(columnNameOf);
    const old = own.has(name) ? name : formerNames.find((former) => spare.has(former));
    if (old === undefined) return [`add ${sqlName(name)} ${type}`];
    spare.delete(old);
    return [
      ...(old === name ? [] : [`rename ${sqlName(old)} to ${sqlName(name)}`]),
      ...(table.columns.get(old) === type
        ? []
        : [`alter ${sqlName(name)} type ${type} using null`]),
    ];
  });
  return [...[...spare].map((name) => `drop ${sqlName(name)}`), ...changes];
}

/** The statements that leave the table empty and with the dataset's columns. None if it has those already. */
export function shapeTable(table: Table, dataset: Dataset): string[] {
  if (!table.exists) {
    const columns = columnsOf(dataset).map(([name, type]) => `${sqlName(name)} ${type}`);
    const mark = `constraint ${sqlName(markOf(table.name))} check (true)`;
    return [`create table ${table.sql} (${columns.join()}, ${mark})`];
  }
  const changes = alterations(table, dataset).map((change) => `alter table ${table.sql} ${change}`);
  // Altering makes readers wait anyway, so truncating costs them nothing more.
  return changes.length === 0 ? [] : [`truncate only ${table.sql}`, ...changes];
}
