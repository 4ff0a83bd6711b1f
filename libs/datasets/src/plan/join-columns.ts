// The columns of a dataset, and which column of each delivery goes into which.
import { bareName, columnKeys } from '@csvmill/feeds';
import type { Dataset, DatasetColumn, DatasetDelivery, Shape } from '../dataset.js';
import { findRenames, levelRatioOf, type Occurrence } from './renames.js';
import { commonTypeOf, conversionOf, isNumber, type Source } from './values.js';

/** Values without a unit are taken to have the known one, unless their level differs as much as a prefix would make it. */
const MAX_LEVEL_RATIO_WITHOUT_UNIT = 10;
/** The dataset's own columns. */
const RESERVED_NAMES = ['_file', '_line', '_date', '_source'];

export interface JoinedColumn extends DatasetColumn {
  /** By shape. `index` is the column's place in it. */
  sources: Map<number, Source & { index: number }>;
}

type Placed = Occurrence & { shape: number; index: number };
type Warnings = Dataset['warnings'];

/** Adds a number to a name that is taken, in any letter case. */
export function uniqueNamer(reserved: string[]): (name: string) => string {
  const taken = new Set(reserved);
  return (name) => {
    const plain = name.replaceAll('\0', ' ');
    let unique = plain;
    for (let number = 2; taken.has(unique.toLowerCase()); number++) unique = `${plain}_${number}`;
    taken.add(unique.toLowerCase());
    return unique;
  };
}

/** For each shape, the latest first, its columns. Those that are one column have one id. */
function identify(
  deliveries: DatasetDelivery[],
  shapes: Shape[],
  keepApart: string[],
  warnings: Warnings,
): Placed[][] {
  const latest = new Map(deliveries.map((delivery) => [delivery.shape, delivery]));
  const used = [...new Set(deliveries.map(({ shape }) => shape).reverse())];
  const keys = columnKeys(used.map((shape) => shapes[shape].columns));
  const tables = new Map(
    used.map((shape, at): [number, Placed[]] => [
      shape,
      shapes[shape].columns.map((column, index) => {
        const level = latest.get(shape)?.levels[index] ?? 0;
        return { ...column, id: keys[at][index], level, shape, index };
      }),
    ]),
  );
  const columnsOf = ({ shape, levels }: DatasetDelivery): Occurrence[] =>
    (tables.get(shape) ?? []).map((column, at) => ({ ...column, level: levels[at] }));
  for (const [at, delivery] of deliveries.entries()) {
    if (at === 0 || delivery.shape === deliveries[at - 1].shape) continue;
    for (const { old, now, isCertain } of findRenames(
      columnsOf(deliveries[at - 1]),
      columnsOf(delivery),
    )) {
      const found = [...tables.values()].map((all) =>
        all.filter(({ id }) => id === old.id || id === now.id),
      );
      // Columns that any delivery has side by side are two.
      if (found.some(({ length }) => length > 1)) continue;
      if (keepApart.includes(old.name) || keepApart.includes(now.name)) continue;
      for (const column of found.flat()) column.id = old.id;
      if (isCertain) continue;
      warnings.push({
        code: 'renamed-column',
        message: `"${now.name}" in ${delivery.file} is taken for the former "${old.name}", by its place and its values. If it is another column, name it in "keepApart".`,
      });
    }
  }
  return [...tables.values()];
}

interface Unified {
  /** The one that gives the name, and the one that gives the unit. */
  named: Placed;
  measured: Placed;
  sources: JoinedColumn['sources'];
}

/** Undefined if the occurrence does not belong into that column. */
function sourceIn({ measured }: Unified, column: Placed): (Source & Placed) | undefined {
  if (column.unit === measured.unit || !isNumber(column.type)) return column;
  if (column.unit === null || measured.unit === null) {
    return levelRatioOf(column, measured) < MAX_LEVEL_RATIO_WITHOUT_UNIT ? column : undefined;
  }
  const conversion = conversionOf(column.unit, measured.unit);
  const isSame = conversion?.factor === 1 && conversion.offset === 0;
  return conversion && (isSame ? column : { ...column, conversion });
}

/** The occurrences of one column, the latest first, make one column for each unit that does not convert. */
function byUnit(occurrences: Placed[], warnings: Warnings): Unified[] {
  // A column without numbers has no unit, even if its name states one.
  const stated = new Map(
    occurrences.filter((one) => bareName(one) !== one.name).map(({ name, unit }) => [name, unit]),
  );
  const columns: Unified[] = [];
  for (const given of occurrences.toSorted((a, b) => Number(!a.type) - Number(!b.type))) {
    const column = { ...given, unit: given.unit ?? stated.get(given.name) ?? null };
    const into = columns.find((unified) => sourceIn(unified, column));
    const source = (into && sourceIn(into, column)) ?? column;
    if (into) into.sources.set(column.shape, source);
    else
      columns.push({ named: column, measured: column, sources: new Map([[column.shape, source]]) });
    if (into?.measured.unit === null && isNumber(column.type)) into.measured = column;
  }
  for (const { named, measured, sources } of columns) {
    if (
      measured.unit !== null &&
      [...sources.values()].some(({ unit, type }) => !unit && isNumber(type))
    ) {
      const message = `Some deliveries give no unit for "${named.name}". Their values are taken to be in ${measured.unit}. The setting "unit" overrides that.`;
      warnings.push({ code: 'unit-assumed', message });
    }
    if (named === columns[0].named) continue;
    const [from, to] = [measured, columns[0].measured].map(({ unit }) => unit ?? 'no unit');
    const message = `Values of "${named.name}" cannot be converted from ${from} to ${to}, so they have a column of their own.`;
    warnings.push({ code: 'unit-not-converted', message });
  }
  return columns;
}

/** In the order in which they first came. `deliveries` are in the feed's order. */
export function joinColumns(
  deliveries: DatasetDelivery[],
  shapes: Shape[],
  keepApart: string[],
  warnings: Warnings,
): JoinedColumn[] {
  const tables = identify(deliveries, shapes, keepApart, warnings);
  const byShape = new Map(tables.map((columns) => [columns[0]?.shape, columns]));
  const byId = new Map<string, Placed[]>();
  for (const shape of new Set(deliveries.map((delivery) => delivery.shape))) {
    for (const { id } of byShape.get(shape) ?? []) byId.set(id, []);
  }
  for (const column of tables.flat()) byId.get(column.id)?.push(column);
  const uniqueName = uniqueNamer(RESERVED_NAMES);
  return [...byId.values()].flatMap((occurrences) =>
    byUnit(occurrences, warnings).map(({ named, measured: { unit }, sources }, at) => {
      const lacksUnit = at > 0 && unit !== null && bareName(named) === named.name;
      const name = uniqueName(lacksUnit ? `${named.name} (${unit})` : named.name);
      const all = [...sources.values()];
      const formerNames = [...new Set(all.map((source) => source.name))].filter(
        (one) => one !== name,
      );
      return { name, type: commonTypeOf(all), unit, formerNames, sources };
    }),
  );
}
