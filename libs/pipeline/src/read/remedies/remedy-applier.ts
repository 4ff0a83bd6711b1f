// Applies the user's remedies (map, pad, scale and so on) to rows before they are converted, so
// that a changed cell is typed, counted and written like any other.
import type { FileSettings, Lookup } from '@csvmill/settings';
import { lookupKey } from '@csvmill/settings/light';
import { SPACE } from '../../core/bytes/bytes.js';
import { ByteSink } from '../../core/bytes/byte-sink.js';
import type { RowBlock } from '../rows/row-reader.js';
import type { Issue } from '../plan/plan.js';
import type { ColumnConventions } from '../schema/cast.js';
import { spanOf } from '../schema/cell-texts.js';
import { missingTest } from '../schema/field-types.js';
import type { BoundRules, RemedyStep } from '../plan/bound-rules.js';
import { maxRespelledBytes, respellingOf } from './declared-notation.js';
import { changeOf, describeRemedy } from './remedies.js';

/** Called for each cell that a step changes or fills. `after` is undefined if a look-up fails. */
export type RemedyObserver = (step: number, line: number, before: string, after?: string) => void;

type Action = (line: number, row: number) => void;

/** Cached by the SHA-256 of their entries. */
const lookupTables = new Map<string, Map<string, string>>();

function tableOf({ sha256, entries }: Lookup): Map<string, string> {
  const table = lookupTables.get(sha256) ?? new Map(entries);
  lookupTables.set(sha256, table);
  return table;
}

const isVisible = (byte: number): boolean => byte > SPACE && byte < 0x80;

export class RemedyApplier {
  /** For each column, the rows of the last block whose cell was changed or added. */
  changedRows: number[][] = [];
  private readonly actions: Action[];
  private readonly width: number;
  private readonly memory = new ByteSink();
  private cells = new Int32Array(0);
  private issues: Issue[] = [];

  /** With an observer, cells are left in the schema's notation, to be checked against it. */
  constructor(
    private readonly rules: BoundRules,
    private readonly settings: FileSettings,
    private readonly observe?: RemedyObserver,
  ) {
    this.width = rules.columns.length;
    this.actions = [
      ...rules.steps.map((step, index) => this.remedyAction(step, index)),
      ...rules.columns.map((_, column) => (observe ? undefined : this.respellAction(column))),
    ].filter((action) => action !== undefined);
  }

  /** The block with its cells changed and added, and an issue for each change. Valid until the next. */
  apply(block: RowBlock): RowBlock {
    if (this.actions.length === 0) return block;
    this.copy(block);
    this.issues = block.issues;
    this.changedRows = this.rules.columns.map(() => []);
    for (let row = 0; row < block.rows; row++) {
      for (const action of this.actions) action(block.lines[row], row);
    }
    return { ...block, bytes: this.memory.view(), span: undefined, cells: this.cells };
  }

  private copy(block: RowBlock): void {
    const { bytes, cells, rows } = block;
    const slots = 2 * this.rules.inputColumns;
    const [from, to] = spanOf(block, this.rules.inputColumns);
    this.memory.length = 0;
    if (to > from) this.memory.length = bytes.copy(this.memory.reserve(to - from), 0, from, to);
    if (this.cells.length < 2 * this.width * rows)
      this.cells = new Int32Array(2 * this.width * rows);
    this.cells.fill(0);
    for (let row = 0; row < rows; row++) {
      for (let slot = 0; slot < slots; slot++)
        this.cells[2 * this.width * row + slot] = cells[row * slots + slot] - from;
    }
  }

  private get(row: number, column: number): string {
    const slot = 2 * (row * this.width + column);
    return this.memory.bytes.toString('utf8', this.cells[slot], this.cells[slot + 1]).trim();
  }

  private set(row: number, column: number, text: string): void {
    const slot = 2 * (row * this.width + column);
    this.changedRows[column].push(row);
    this.cells[slot] = this.memory.length;
    this.memory.write(text);
    this.cells[slot + 1] = this.memory.length;
    // As in the input, something that is no digit follows each cell.
    this.memory.writeLine('');
  }

  private usageOf(column: number): ColumnConventions {
    const { timezone = 'UTC', dateFormats } = this.settings;
    return { decimal: this.rules.columns[column].decimal, timezone, dateFormats };
  }

  private remedyAction(step: RemedyStep, index: number): Action | undefined {
    const { kind, column } = step;
    const remedy = this.settings.remedies?.[step.entry];
    if (!remedy || kind === 'rename') return undefined;
    if (kind === 'lookup') return remedy.lookup && this.lookupAction(remedy.lookup, step, index);

    const { decimal = '.', field, found } = this.rules.columns[column];
    const { unit = '', sentinels = [], affixes } = found ?? {};
    const change = changeOf(kind, remedy, { decimal, unit, sentinels, affixes }, this.settings);
    const { schema } = this.settings;
    const isMissing =
      schema && field >= 0 && kind !== 'map'
        ? missingTest(schema.fields[field], schema, this.usageOf(column))
        : undefined;
    const description = describeRemedy(kind, remedy);
    const emptied = kind === 'map' ? description : `stands for no value, so not ${description}`;
    return (line, row) => {
      const text = this.get(row, column);
      const after = isMissing?.(text) ? text : change(text);
      if (after === text) return;
      this.set(row, column, after);
      const reason = `changed: ${after ? `${description}, now "${after}"` : `${emptied}, now empty`}`;
      this.issues.push({ line, column, reason, text });
      this.observe?.(index, line, text, after);
    };
  }

  private lookupAction(lookup: Lookup, { column, keys = [] }: RemedyStep, index: number): Action {
    const table = tableOf(lookup);
    const reason = `unmatched: no entry in ${lookup.file}`;
    return (line, row) => {
      const key = keys.map((keyColumn) => this.get(row, keyColumn));
      const value = table.get(lookupKey(key));
      this.set(row, column, value ?? lookup.otherwise ?? '');
      if (value === undefined) this.issues.push({ line, column, reason, text: key.join(', ') });
      this.observe?.(index, line, key.join(', '), value);
    };
  }

  private respellAction(column: number): Action | undefined {
    const { schema } = this.settings;
    const { field } = this.rules.columns[column];
    if (!schema || field < 0) return undefined;
    const respell = respellingOf(schema.fields[field], schema, this.usageOf(column));
    if (!respell) return undefined;
    const maxBytes = maxRespelledBytes(schema.fields[field], schema, this.usageOf(column));
    return (_, row) => {
      // Most cells are ruled out by their length, which spares making a string of them.
      const slot = 2 * (row * this.width + column);
      const [start, end] = [this.cells[slot], this.cells[slot + 1]];
      const { bytes } = this.memory;
      if (end - start > maxBytes && isVisible(bytes[start]) && isVisible(bytes[end - 1])) return;
      const text = this.get(row, column);
      const after = respell(text);
      if (after !== text) this.set(row, column, after);
    };
  }
}
