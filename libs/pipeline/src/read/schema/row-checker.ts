// Checks rows against a schema, in the order of the file. Only the values of keys are kept in
// memory.
import type { RuledColumn } from '../plan/bound-rules.js';
import type { RowBlock } from '../rows/row-reader.js';
import type { Violation } from '../../core/profile/rules.js';
import type { FieldValue } from './cast.js';
import { cellTextsOf, type CellTexts } from './cell-texts.js';
import type { CompiledSchema, Key, Reference } from './compile-schema.js';
import { FirstLines } from './first-lines.js';

export class RowChecker {
  /** The current row, by field. Null is missing; undefined is not of the type. */
  private readonly values: (FieldValue | null | undefined)[] = [];
  private readonly texts: string[] = [];
  private readonly names: string[] = [];
  /** The fields that the file has, in the order of its columns. */
  private readonly present: { field: number; column: number; isKept: boolean }[];
  private readonly keys: (Key & { seen: FirstLines })[];
  private readonly references: (Reference & { known: FirstLines })[];
  private readonly width: number;

  constructor(
    private readonly schema: CompiledSchema,
    columns: RuledColumn[],
  ) {
    this.width = columns.length;
    const kept = new Set([
      ...schema.keys.flatMap(({ fields }) => fields),
      ...schema.references.flatMap(({ targets }) => targets),
    ]);
    this.present = columns.flatMap(({ field }, column) =>
      field < 0 ? [] : [{ field, column, isKept: kept.has(field) }],
    );
    for (const { field, column } of this.present) this.names[field] = columns[column].name;
    const has = (fields: number[]): boolean => fields.every((field) => field in this.names);
    this.keys = schema.keys
      .filter(({ fields }) => has(fields))
      .map((key) => ({ ...key, seen: new FirstLines() }));
    this.references = schema.references
      .filter(({ fields, targets }) => has(fields) && has(targets))
      .map((reference) => ({ ...reference, known: new FirstLines() }));
  }

  /** A row may refer to a later one, so all rows must then be shown to `learn` before `check`. */
  get looksAhead(): boolean {
    return this.references.length > 0;
  }

  learn(block: RowBlock): void {
    const textAt = cellTextsOf(block, this.width);
    for (let row = 0; row < block.rows; row++) {
      this.take(textAt, row);
      for (const { targets, known } of this.references) {
        const key = this.keyOf(targets);
        if (key !== undefined) known.getOrAdd(key, 0);
      }
    }
  }

  /** `firstLine` is the line from which those of the block count. */
  check(block: RowBlock, firstLine: number, suspects?: Set<number>): Violation[] {
    const found: Violation[] = [];
    let textAt: CellTexts | undefined;
    let line = 0;
    const add = (fields: number[], rule: string, message: string): void => {
      const column = fields.map((field) => this.names[field]).join(', ');
      const value = fields.map((field) => this.texts[field]).join(', ');
      found.push({ line, column, value, rule, message });
    };
    for (let row = 0; row < block.rows; row++) {
      if (suspects && !suspects.has(block.lines[row])) continue;
      line = firstLine + block.lines[row];
      this.take((textAt ??= cellTextsOf(block, this.width)), row);
      this.checkCells(add);
      this.checkKeys(line, add);
    }
    return found;
  }

  private take(textAt: CellTexts, row: number): void {
    for (const { field, column, isKept } of this.present) {
      const text = textAt(2 * (row * this.width + column), isKept);
      const compiled = this.schema.fields[field];
      this.texts[field] = text;
      this.values[field] = compiled.isMissing(text) ? null : compiled.cast(text);
    }
  }

  private checkCells(add: Add): void {
    for (const { field } of this.present) {
      const { required, typeMessage, tests } = this.schema.fields[field];
      const value = this.values[field];
      if (value === undefined) add([field], 'type', typeMessage);
      else if (value !== null) {
        for (const test of tests)
          if (!test.passes(value, this.texts[field])) add([field], test.rule, test.message);
      } else if (required) add([field], 'required', 'is missing');
    }
  }

  private checkKeys(line: number, add: Add): void {
    for (const { rule, fields, seen } of this.keys) {
      const key = this.keyOf(fields);
      const earlier = key === undefined ? undefined : seen.getOrAdd(key, line);
      if (earlier !== undefined) add(fields, rule, `is not unique: line ${earlier} has it too`);
      if (key !== undefined || rule !== 'primaryKey') continue;
      for (const field of fields) {
        if (this.values[field] === null && !this.schema.fields[field].required)
          add([field], rule, 'is missing, but required as part of the key');
      }
    }
    for (const { fields, targets, known } of this.references) {
      const key = this.keyOf(fields);
      if (key === undefined || known.get(key) !== undefined) continue;
      const names = targets.map((field) => this.names[field]);
      add(fields, 'foreignKeys', `is in no row's ${names.join(', ')}`);
    }
  }

  /** Undefined unless each field has a value. */
  private keyOf(fields: number[]): FieldValue | undefined {
    if (fields.length === 1) return this.values[fields[0]] ?? undefined;
    const values = fields.map((field) => this.values[field] ?? undefined);
    return values.includes(undefined) ? undefined : JSON.stringify(values.map(String));
  }
}

type Add = (fields: number[], rule: string, message: string) => void;
