// Matches a feed's remedies and schema fields to the columns of one file.
import type { Field, FileSettings, Remedy } from '@csvmill/settings';
import { unitInName } from '../../core/vocabulary/unit-names.js';
import { RowReader } from '../rows/row-reader.js';
import type { Plan } from '../plan/plan.js';
import type { Warning } from '../../core/profile/table.js';
import { orderOf, patternOf } from '../schema/cast-datetime.js';
import { decimalOf, hasUsualMarks } from '../schema/cast-number.js';
import { typeRulesOf } from '../schema/field-types.js';
import { columnsOfFields, fieldNamesOf } from '../schema/match-fields.js';
import { namesOf, type BoundRules, type RuledColumn } from '../plan/bound-rules.js';

/** The order in which the remedies of one entry apply. */
const KINDS = ['lookup', 'case', 'map', 'pad', 'scale', 'clamp', 'rename'] as const;

/** Adds an entry's steps; or says why it does not fit the file, and adds none. */
function bindEntry(
  { columns, steps }: BoundRules,
  remedy: Remedy,
  entry: number,
): string | undefined {
  const { column: name, lookup, rename } = remedy;
  const indexOf = (wanted: string): number => columns.findIndex((found) => found.name === wanted);
  const absent = (lookup?.on ?? [name]).find((used) => indexOf(used) < 0);
  if (absent !== undefined) return `the file has no column "${absent}"`;
  const given = [lookup && name, rename !== name ? rename : undefined];
  const taken = given.find((fresh) => fresh !== undefined && indexOf(fresh) >= 0);
  if (taken !== undefined) return `the file already has a column "${taken}"`;

  const keys = lookup?.on.map(indexOf);
  if (lookup) columns.push({ name, field: -1 });
  const column = indexOf(name);
  for (const kind of KINDS) {
    if (remedy[kind] !== undefined) steps.push({ entry, kind, column, keys });
  }
  columns[column].name = rename ?? name;
  return undefined;
}

function declaredBy(field: Field): Partial<RuledColumn> {
  const decimal = hasUsualMarks(field) ? decimalOf(field) : '.';
  return {
    type: typeRulesOf(field).column,
    decimal: decimal as RuledColumn['decimal'],
    dateOrder: orderOf(patternOf(field)),
  };
}

/**
 * Sets each column's unit. Scaling makes the old unit wrong, so only a new name can then give one.
 */
function takeUnits({ columns, steps }: BoundRules, plan: Plan): void {
  const names = namesOf(plan);
  columns.forEach((column, at) => {
    const [before, now] = [unitInName(names.at(at) ?? ''), unitInName(column.name)];
    const isScaled = steps.some((step) => step.kind === 'scale' && step.column === at);
    if (isScaled) column.unit = now === before ? undefined : now;
    else column.unit = plan.head.units.at(at) || (now ?? before);
  });
}

type Guess = (plan: Plan, settings: FileSettings) => Plan;

/**
 * Arithmetic must know the decimal mark before the whole file is read, and writes its results with
 * that mark. So the first rows fix it, and cells with the other mark are invalid.
 */
function fixNotation(rules: BoundRules, plan: Plan, settings: FileSettings, guess: Guess): void {
  const computed = rules.steps.filter(({ kind }) => kind === 'scale' || kind === 'clamp');
  if (computed.length === 0) return;
  const inputs = namesOf(plan).filter((_, at) => computed.some(({ column }) => column === at));
  const type = Object.fromEntries(inputs.map((name) => [name, 'number' as const]));
  const { conversions } = guess(plan, { ...settings, type });
  for (const { column: index } of computed) {
    const [column, found] = [rules.columns[index], conversions.at(index)];
    if (found?.kind === 'number')
      column.found = { unit: found.unit, sentinels: found.sentinels, affixes: found.affixes };
    column.decimal ??= found?.kind === 'number' ? found.decimal : '.';
  }
}

/** The plan with the rules bound to its columns, whose types are then still to be guessed. */
export function bindRules(plan: Plan, settings: FileSettings, guess: Guess): Plan {
  const { schema, remedies = [] } = settings;
  const columns = namesOf(plan).map((name) => ({ name, field: -1 }));
  const rules: BoundRules = { columns, inputColumns: columns.length, steps: [] };
  const warnings = remedies.flatMap((remedy, entry): Warning[] => {
    const obstacle = bindEntry(rules, remedy, entry);
    const message = `The entry remedies[${entry}] was not applied, because ${obstacle}. Check the name in the settings.`;
    return obstacle ? [{ code: 'remedy-not-applied', message }] : [];
  });
  if (schema?.dialect && !plan.stated) {
    const message =
      "The dialect's header and comment rows were not applied, because the table is not delimited text. If the header looks wrong, use --skip-lines and --header.";
    warnings.push({ code: 'dialect-not-applied', message });
  }
  takeUnits(rules, plan);
  if (schema) {
    const names = namesOf({ ...plan, rules });
    const fieldNames = fieldNamesOf(schema);
    columnsOfFields(schema, names, plan.dialect.headerRows > 0).forEach((column, field) => {
      if (column < 0) return;
      const declared = declaredBy(schema.fields[field]);
      const { unit = schema.fields[field].unit } = rules.columns[column];
      rules.columns[column] = { name: fieldNames[field], field, unit, ...declared };
    });
  }
  for (const { kind, column } of rules.steps)
    if (kind === 'pad') rules.columns[column].type ??= 'text';
  fixNotation(rules, plan, settings, guess);
  return {
    ...plan,
    rules,
    conversions: rules.columns.map(() => ({ kind: 'text', naIsValue: false })),
    warnings: [...plan.warnings, ...warnings],
  };
}

/** Whether a header was taken for a row, as may happen above columns of text. The schema can tell. */
export function startsWithFieldNames(plan: Plan, settings: FileSettings): boolean {
  const { schema, header } = settings;
  if (!schema || header !== undefined || plan.dialect.headerRows > 0) return false;
  const { dataStart, names } = plan.head;
  const block = new RowReader(
    plan,
    [dataStart, Math.min(dataStart + 1, plan.text.size)],
    settings,
  ).read();
  if (!block?.rows) return false;
  const { bytes, cells } = block;
  const known = new Set(fieldNamesOf(schema));
  const named = names.filter((_, column) =>
    known.has(bytes.toString('utf8', cells[2 * column], cells[2 * column + 1]).trim()),
  );
  return 2 * named.length > names.length;
}
