// Which columns of several tables are the same column.

/** East Asian keyboards type the full-width forms. */
const IN_BRACKETS = /(?<!\s)\s*[([（［]([^()[\]（）［］]+)[)\]）］]/g;

interface Named {
  name: string;
  unit: string | null;
}

/** The name without the unit that it states: `mass` for `mass (kg)`, `mass / kg` and `mass_kg`. */
export function bareName({ name, unit }: Named): string {
  if (unit === null) return name;
  const endings = [', ', ' / ', ' in ', '_'].map((lead) => lead + unit);
  const ending = endings.find((text) => name.endsWith(text));
  const bare = ending
    ? name.slice(0, -ending.length)
    : name.replace(IN_BRACKETS, (all, inner: string) => (inner.trim() === unit ? '' : all));
  return bare.trim() || name;
}

/** Equal for names that differ only in their unit, in letter case or in how words are joined. */
function looseName(column: Named): string {
  const bare = bareName(column).normalize('NFC');
  // In a symbol the case counts: T is a temperature and t a time.
  return bare.length <= 2 && !/^id$/i.test(bare)
    ? bare
    : bare.toLowerCase().replace(/[\s_]+/g, ' ');
}

/**
 * For each table, a key for each column: equal keys are one column. Names must be equal, or differ
 * only as `looseName` allows while no table has two columns that are so alike.
 */
export function columnKeys(tables: Named[][]): string[][] {
  const loose = tables.map((columns) => columns.map(looseName));
  // A name may give its unit in one table and not in another, where the column is text or empty.
  const looseByName = new Map<string, string>();
  tables.forEach((columns, table) => {
    columns.forEach(({ name, unit }, at) => {
      if (unit !== null || !looseByName.has(name)) looseByName.set(name, loose[table][at]);
    });
  });
  const keyOf = ({ name }: Named): string => looseByName.get(name) ?? name;
  const ambiguous = new Set<string>();
  for (const columns of tables) {
    const seen = new Set<string>();
    for (const key of columns.map(keyOf)) (seen.has(key) ? ambiguous : seen).add(key);
  }
  return tables.map((columns) =>
    columns.map((column) =>
      ambiguous.has(keyOf(column)) ? `=${column.name}` : `~${keyOf(column)}`,
    ),
  );
}

/** The columns that both have, in the new order, and those that only one has. */
export function pairColumns<Old extends Named, New extends Named>(
  old: Old[],
  now: New[],
): { pairs: [Old, New][]; added: New[]; removed: Old[] } {
  const [oldKeys, newKeys] = columnKeys([old, now]);
  const unpaired = new Map(oldKeys.map((key, at) => [key, old[at]]));
  const [pairs, added]: [[Old, New][], New[]] = [[], []];
  now.forEach((column, at) => {
    const before = unpaired.get(newKeys[at]);
    if (before) pairs.push([before, column]);
    else added.push(column);
    unpaired.delete(newKeys[at]);
  });
  return { pairs, added, removed: [...unpaired.values()] };
}
