// A feed's rules, bound to the columns of one file. It is part of the plan, and so plain JSON.
import type { FileSettings } from '@csvmill/settings';
import type { DateOrder } from '../cells/dates/date-layout.js';
import type { RemedyKind } from '../../core/profile/rules.js';
import type { ColumnType } from '../../core/profile/table.js';
import type { Affixes } from '../../core/vocabulary/affixes.js';
import { columnNames } from './column-names.js';

export interface RuledColumn {
  name: string;
  /** The index of its field in the schema, or -1. */
  field: number;
  /** What the header says, or else the schema. */
  unit?: string;
  /** What the rules state, which is then not guessed. */
  type?: ColumnType;
  decimal?: '.' | ',';
  dateOrder?: DateOrder;
  /** Of a column that is scaled or clamped: what its first rows showed before that. */
  found?: { unit: string; sentinels: number[]; affixes?: Affixes };
}

export interface RemedyStep {
  /** The index of its entry in the setting `remedies`. */
  entry: number;
  kind: RemedyKind;
  column: number;
  /** Of a lookup: its key columns. */
  keys?: number[];
}

export interface BoundRules {
  /** The input's columns, then those that lookups add. */
  columns: RuledColumn[];
  inputColumns: number;
  steps: RemedyStep[];
}

export function hasRules({ schema, remedies, maxBadRows }: FileSettings): boolean {
  return (schema ?? remedies ?? maxBadRows) !== undefined;
}

export function withoutRules(settings: FileSettings): FileSettings {
  return { ...settings, schema: undefined, remedies: undefined, maxBadRows: undefined };
}

/** The final name of each column. */
export function namesOf({
  rules,
  head,
}: {
  rules?: BoundRules;
  head: { names: string[] };
}): string[] {
  return rules?.columns.map(({ name }) => name) ?? columnNames(head.names);
}

/** The stated type, if any. The setting `type` takes precedence over the rules. */
export function forcedType(
  name: string,
  ruled: RuledColumn | undefined,
  { type }: FileSettings,
): ColumnType | undefined {
  return Object.hasOwn(type, name) ? type[name] : ruled?.type;
}
