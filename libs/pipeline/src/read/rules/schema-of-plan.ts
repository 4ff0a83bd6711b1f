import type { FileSettings, TableSchema } from '@csvmill/settings';
import type { BoundRules } from '../plan/bound-rules.js';
import { zoneOf } from '../plan/conversion.js';
import type { Plan } from '../plan/plan.js';
import { compileSchema, type CompiledSchema } from '../schema/compile-schema.js';

/** Compiles a schema for one file. What the schema leaves open is taken as the plan has found it. */
export function compileForPlan(
  schema: TableSchema,
  { conversions }: Plan,
  rules: BoundRules,
  { timezone, dateFormats }: FileSettings,
): CompiledSchema {
  const conversionsByField = new Map(
    rules.columns.map(({ field }, column) => [field, conversions[column]]),
  );
  return compileSchema(schema, (field) => {
    const conversion = conversionsByField.get(field);
    const number = conversion?.kind === 'number' ? conversion : undefined;
    const reading = conversion?.kind === 'datetime' ? conversion : undefined;
    const { decimal, affixes } = number ?? {};
    return {
      decimal,
      affixes,
      reading,
      numbers: reading?.numbers,
      timezone: zoneOf(conversion, { timezone }),
      dateFormats,
    };
  });
}
