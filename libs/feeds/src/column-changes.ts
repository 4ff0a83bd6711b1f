// How the columns of a delivery differ from the usual ones in name, type and unit.
import type { DeliveryColumn } from './delivery.js';
import { keyOf, type Fault } from './fault.js';
import { pairColumns } from './match-columns.js';

export interface ColumnShape {
  name: string;
  /** Null until the column has had a value. */
  type: string | null;
  unit: string | null;
}

export type ShapeChange = 'type' | 'unit';

/** A column of numbers may happen to hold only whole ones. */
const familyOf = (type: string): string => (type === 'integer' ? 'number' : type);

export const hasValues = (column: DeliveryColumn, rows: number): boolean =>
  rows > 0 && column.missingShare < 1;

/** A column without values has neither a type nor a unit for certain. */
export function changeOfShape(
  usual: ColumnShape,
  column: DeliveryColumn,
  rows: number,
): ShapeChange | undefined {
  if (usual.type === null || !hasValues(column, rows)) return undefined;
  if (familyOf(usual.type) !== familyOf(column.type)) return 'type';
  return usual.unit === column.unit ? undefined : 'unit';
}

/** For each column, the usual one that it goes on. A new column in the position of a lost one counts as renamed. */
export function formerColumns<Usual extends ColumnShape>(
  usual: Usual[],
  columns: DeliveryColumn[],
): (Usual | undefined)[] {
  const { pairs, removed } = pairColumns(usual, columns);
  const [former, lost] = [new Map(pairs.map(([old, now]) => [now, old])), new Set(removed)];
  return columns.map(
    (column, at) => former.get(column) ?? (lost.has(usual[at]) ? usual[at] : undefined),
  );
}

export function columnFault(column: string, change: string, ...details: string[]): Fault {
  const key = keyOf('columns', column, change, ...details);
  return { kind: 'columns', column, key, description: `"${column}" ${change}` };
}

export function shapeFault(
  usual: ColumnShape | undefined,
  column: DeliveryColumn,
  change?: ShapeChange,
): Fault | undefined {
  const { name, type, unit } = column;
  if (!usual) return columnFault(name, 'is new');
  if (change === 'type') {
    const description = `"${name}" has the type ${type}, where ${usual.type} is usual`;
    return { ...columnFault(name, 'type', familyOf(type)), description };
  }
  if (change === 'unit') {
    const seen = unit === null ? 'no unit' : `the unit ${unit}`;
    return columnFault(name, `has ${seen}, where ${usual.unit ?? 'none'} is usual`);
  }
  if (usual.name === name) return undefined;
  return { ...columnFault(name, 'name'), description: `"${usual.name}" is renamed to "${name}"` };
}
