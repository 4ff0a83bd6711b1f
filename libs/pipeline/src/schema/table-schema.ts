// schema.json: the input as a Frictionless Table Schema.
import type { ColumnType, Table, TableColumn } from '../profile/table.js';

interface Field {
  name: string;
  type: string;
  unit?: string;
}

export interface TableSchema {
  fields: Field[];
  missingValues: string[];
}

const FIELD_TYPES: Record<ColumnType, string> = {
  integer: 'integer',
  number: 'number',
  datetime: 'datetime',
  time: 'time',
  boolean: 'boolean',
  text: 'string',
};

function fieldOf({ name, type, unit }: TableColumn): Field {
  return { name, type: FIELD_TYPES[type], ...(unit === null ? {} : { unit }) };
}

export function tableSchemaOf({ columns }: Table): TableSchema {
  const markers = columns.flatMap(({ notation }) => notation.missingMarkers);
  return { fields: columns.map(fieldOf), missingValues: [...new Set(['', ...markers])] };
}
