// The form of a Frictionless Table Schema, versions 1 and 2. The pipeline interprets its formats
// and constraints.
import { readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { z } from 'zod';
import { dialectForm } from './table-dialect.js';
import { descriptorForm } from './descriptor-form.js';

const FIELD_TYPES = [
  ...['string', 'number', 'integer', 'boolean', 'date', 'time', 'datetime', 'year', 'yearmonth'],
  ...['duration', 'object', 'array', 'list', 'geopoint', 'geojson', 'any'],
] as const;
export type FieldType = (typeof FIELD_TYPES)[number];

type Labelled<Value> = Value | { value: Value; label?: string };

/** Built on first use: most commands never see a schema. */
const form = z.lazy(() => {
  const texts = z.array(z.string());
  const plain = z.union([z.string(), z.number()], { error: 'expected a number or a string' });
  const labelled = <Value>(value: z.ZodType<Value>): z.ZodType<Labelled<Value>[]> =>
    z.array(z.union([value, z.object({ value })], { error: 'expected a string or {"value": …}' }));
  const constraints = descriptorForm({
    ...{ required: z.boolean(), unique: z.boolean(), pattern: z.string() },
    ...{ minLength: z.int().min(0), maxLength: z.int().min(0), enum: z.array(z.unknown()).min(1) },
    ...{ minimum: plain, maximum: plain, exclusiveMinimum: plain, exclusiveMaximum: plain },
  });
  const field = descriptorForm({
    ...{ type: z.enum(FIELD_TYPES), format: z.string() },
    /** Not in the standard, which allows further properties. */
    unit: z.string(),
    ...{ decimalChar: z.string().min(1), groupChar: z.string(), bareNumber: z.boolean() },
    ...{ trueValues: texts, falseValues: texts },
    ...{ delimiter: z.string().min(1), itemType: z.enum(FIELD_TYPES) },
    missingValues: labelled(z.string()),
    categories: labelled(plain),
    constraints,
  });
  return z.object({
    fields: z.array(field.extend({ name: z.string() })).min(1),
    // One widespread tool writes this choice as a list of one.
    fieldsMatch: z
      .preprocess(
        (given) => (Array.isArray(given) && given.length === 1 ? (given[0] as unknown) : given),
        z.enum(['exact', 'equal', 'subset', 'superset', 'partial']),
      )
      .optional(),
    missingValues: labelled(z.string()).optional(),
    primaryKey: z.union([z.string(), texts], { error: 'expected field names' }).optional(),
    uniqueKeys: z.array(texts.min(1)).optional(),
    foreignKeys: z.array(z.unknown()).optional(),
    /** These two are taken from the data resource that holds the schema. */
    dialect: dialectForm.optional(),
    encoding: z.string().optional(),
  });
});
export type TableSchema = z.output<typeof form>;
export type Field = TableSchema['fields'][number];
export type Constraints = NonNullable<Field['constraints']>;

/** A descriptor is given in place, or as the path of a JSON file. */
function descriptorOf(given: unknown, folder: string): unknown {
  if (typeof given !== 'string') return given;
  try {
    return JSON.parse(readFileSync(resolve(folder, given), 'utf8').replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Error(`cannot read ${given} as JSON: ${(error as Error).message}`, { cause: error });
  }
}

/** Takes the schema out of a data resource, or out of a data package with one resource. */
function unwrapped(descriptor: unknown, folder: string): unknown {
  const outer = Object(descriptor) as Record<string, unknown>;
  const { fields, resources } = outer;
  const isPackage = !fields && Array.isArray(resources) && resources.length === 1;
  const resource = isPackage ? { ...outer, ...(Object(resources[0]) as object) } : outer;
  const { schema = resource, dialect, encoding } = resource;
  return {
    ...(Object(fields ? outer : descriptorOf(schema, folder)) as object),
    ...(dialect !== undefined && { dialect: descriptorOf(dialect, folder) }),
    ...(encoding !== undefined && { encoding }),
  };
}

/** Takes a file's path, or the schema itself. */
export function loadTableSchema(source: string | object, context: z.RefinementCtx): TableSchema {
  const isFile = typeof source === 'string';
  let descriptor: unknown;
  try {
    descriptor = unwrapped(descriptorOf(source, '.'), isFile ? dirname(source) : '.');
  } catch (error) {
    context.addIssue((error as Error).message);
    return z.NEVER;
  }
  const result = form.safeParse(descriptor);
  for (const { path, message } of result.error?.issues ?? []) {
    const inFile = `${String(source)} ${z.core.toDotPath(path)}: ${message}`;
    context.addIssue({ code: 'custom', ...(isFile ? { message: inFile } : { path, message }) });
  }
  return result.data ?? z.NEVER;
}
