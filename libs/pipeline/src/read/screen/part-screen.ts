// `validate` screens each part while it is first read, on all cores. That finds the few rows that may
// break the schema, and never misses one. Only those then go through the exact check, which words
// the violations, so each rule still exists once.
import type { FileSettings, TableSchema } from '@csvmill/settings';
import { ColumnBuffers } from '../convert/column-buffers.js';
import type { BlockListener, KernelValues } from '../convert/read-part.js';
import type { BoundRules } from '../plan/bound-rules.js';
import { zoneOf } from '../plan/conversion.js';
import type { Plan } from '../plan/plan.js';
import { RemedyApplier } from '../remedies/remedy-applier.js';
import type { RowBlock } from '../rows/row-reader.js';
import { compileForPlan } from '../rules/schema-of-plan.js';
import { missingValuesOf } from '../schema/field-types.js';
import { FieldScreen } from './field-screen.js';
import { hashOfPair, repeatedHashes } from './key-hashes.js';

/** Lines count from 0 at the start of the part. */
export interface ScreenedPart {
  suspects: Set<number>;
  /** For each key, the hash of each row. */
  keyHashes: Float64Array[];
  /** Of each row, if there is a key. */
  lines: Float64Array;
}

export class PartScreen implements BlockListener {
  private readonly suspects = new Set<number>();
  private readonly screens = new Map<number, FieldScreen>();
  private readonly keys: { screens: FieldScreen[]; hashes: ColumnBuffers }[];
  private readonly lines = new ColumnBuffers();
  private readonly remedies: RemedyApplier;

  constructor(schema: TableSchema, plan: Plan, rules: BoundRules, settings: FileSettings) {
    const compiled = compileForPlan(schema, plan, rules, settings);
    const byField = new Map<number, FieldScreen>();
    for (const [column, { field: index }] of rules.columns.entries()) {
      if (index < 0) continue;
      const field = schema.fields[index];
      const keys = compiled.keys.filter(({ fields }) => fields.includes(index));
      const screened = {
        field,
        compiled: compiled.fields[index],
        conversion: plan.conversions[column],
        missingValues: missingValuesOf(field, schema),
        isInUtc: zoneOf(plan.conversions[column], settings) === 'UTC',
        isInKey: keys.length > 0,
        isInPrimaryKey: keys.some(({ rule }) => rule === 'primaryKey'),
      };
      const screen = new FieldScreen(screened, column, rules.columns.length);
      byField.set(index, screen);
      if (!screen.isFree) this.screens.set(column, screen);
    }
    this.keys = compiled.keys
      .filter(({ fields }) => fields.every((index) => byField.has(index)))
      .map(({ fields }) => ({
        screens: fields.flatMap((index) => byField.get(index) ?? []),
        hashes: new ColumnBuffers(),
      }));
    this.remedies = new RemedyApplier(rules, settings, () => undefined);
  }

  onBlock(found: RowBlock, converted: (column: number) => KernelValues): void {
    const block = this.remedies.apply({ ...found, issues: [] });
    for (const [column, screen] of this.screens)
      screen.see(block, this.suspects, converted(column));
    if (this.keys.length > 0) this.addKeys(block);
  }

  finish(): ScreenedPart {
    const keyHashes = this.keys.map(({ hashes }) => hashes.view().slice());
    return { suspects: this.suspects, keyHashes, lines: this.lines.view().slice() };
  }

  private addKeys({ rows, lines }: RowBlock): void {
    this.lines.append(lines.subarray(0, rows));
    for (const {
      screens: [first, ...others],
      hashes,
    } of this.keys) {
      const from = hashes.rows;
      hashes.append(first.hashes.subarray(0, rows));
      const { values } = hashes;
      for (const other of others) {
        for (let row = 0; row < rows; row++)
          values[from + row] = hashOfPair(values[from + row], other.hashes[row]);
      }
    }
  }
}

/** Undefined without a schema, and for one with foreign keys, whose rows must all be compared. */
export function screenFor(plan: Plan, settings: FileSettings): PartScreen | undefined {
  const { schema } = settings;
  if (!schema || !plan.rules || schema.foreignKeys?.length) return undefined;
  return new PartScreen(schema, plan, plan.rules, settings);
}

/** The suspect lines of each part, with those of the rows that may share a key. */
export function suspectsOf(parts: ScreenedPart[]): Set<number>[] {
  for (const key of parts[0].keyHashes.keys()) {
    const repeated = repeatedHashes(parts.map(({ keyHashes }) => keyHashes[key]));
    if (repeated.size === 0) continue;
    for (const { suspects, keyHashes, lines } of parts) {
      keyHashes[key].forEach((hash, row) => repeated.has(hash) && suspects.add(lines[row]));
    }
  }
  return parts.map(({ suspects }) => suspects);
}
