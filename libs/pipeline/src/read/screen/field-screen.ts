// Finds the cells of one field that may break the schema. A cell is cleared by the value that a
// kernel has made of it, or by having passed before. Any other is cast as the exact check does it.
import type { Field } from '@csvmill/settings';
import { SPACE } from '../../core/bytes/bytes.js';
import type { KernelValues } from '../convert/read-part.js';
import type { Conversion } from '../plan/conversion.js';
import type { RowBlock } from '../rows/row-reader.js';
import { decimalOf, hasUsualMarks } from '../schema/cast-number.js';
import type { FieldValue } from '../schema/cast.js';
import type { CompiledField } from '../schema/compile-schema.js';
import { hashOfValue } from './key-hashes.js';
import { PassedTexts } from './passed-texts.js';

/** Two times that differ in every part, and whose day could be no month. */
const PROBES = ['2013-11-23T17:45:56', '1998-07-14T08:31:29'];
const DAY_LENGTH = 10;

export interface ScreenedField {
  field: Field;
  compiled: CompiledField;
  conversion: Conversion;
  missingValues: string[];
  isInUtc: boolean;
  isInKey: boolean;
  isInPrimaryKey: boolean;
}

export class FieldScreen {
  /** Of a field in a key: the hash of each cell in the last block. */
  hashes = new Float64Array(0);
  private readonly passed = new PassedTexts();
  private readonly isRequired: boolean;
  private readonly trustsKernels: boolean;
  private readonly markers: number[];
  /** For each form of ISO date met so far, whether the field reads it as the kernel does. */
  private readonly dateForms = new Map<number, boolean>();

  constructor(
    private readonly of: ScreenedField,
    private readonly column: number,
    private readonly width: number,
  ) {
    const { field, compiled, conversion, missingValues } = of;
    this.isRequired = compiled.required || of.isInPrimaryKey;
    this.markers = missingValues
      .filter((text) => /\d/.test(text))
      .map((text) => Number(text.replace(',', '.')));
    const isNumber =
      conversion.kind === 'number' &&
      (field.type === 'number' || field.type === 'integer') &&
      hasUsualMarks(field) &&
      (decimalOf(field) ?? conversion.decimal) === conversion.decimal;
    const isDate =
      conversion.kind === 'datetime' &&
      (field.type === 'date' || field.type === 'datetime') &&
      of.isInUtc &&
      !this.markers.includes(NaN);
    this.trustsKernels =
      (isNumber || isDate) && compiled.tests.every(({ rule }) => rule !== 'pattern');
  }

  /** Whether any text at all would pass. */
  get isFree(): boolean {
    const {
      field: { type = 'any', format = 'default' },
      compiled,
      isInKey,
    } = this.of;
    const isText = type === 'any' || (type === 'string' && format === 'default');
    return isText && !this.isRequired && !isInKey && compiled.tests.length === 0;
  }

  /** Adds the lines of the suspect cells. */
  see(block: RowBlock, suspects: Set<number>, kernel: KernelValues): void {
    if (this.of.isInKey && this.hashes.length < block.rows)
      this.hashes = new Float64Array(block.lines.length);
    const rows = this.trustsKernels ? this.unclearedRows(block, kernel) : undefined;
    for (let at = 0; at < (rows?.length ?? block.rows); at++) {
      const row = rows ? rows[at] : at;
      if (!this.passesByText(block, row)) suspects.add(block.lines[row]);
    }
  }

  private unclearedRows(block: RowBlock, { values, leftRows }: KernelValues): number[] {
    const { field, compiled, conversion, isInKey } = this.of;
    const [isWhole, isDate] = [field.type === 'integer', conversion.kind === 'datetime'];
    const hasTests = compiled.tests.length + this.markers.length > 0;
    const blankPasses = !this.isRequired && compiled.isMissing('');
    const rows: number[] = [];
    for (let row = 0, left = 0; row < block.rows; row++) {
      if (left < leftRows.length && leftRows[left] === row) {
        rows.push(leftRows[left++]);
        continue;
      }
      const value = values[row];
      const passes = Number.isNaN(value)
        ? blankPasses
        : (!isWhole || Number.isSafeInteger(value)) &&
          (!isDate || this.hasKnownForm(block, row)) &&
          (!hasTests || this.passesByValue(value));
      if (!passes) rows.push(row);
      else if (isInKey) this.hashes[row] = value + 0;
    }
    return rows;
  }

  private passesByValue(value: number): boolean {
    return !this.markers.includes(value) && this.passesTests(value, '');
  }

  private passesTests(value: FieldValue, text: string): boolean {
    return this.of.compiled.tests.every((test) => test.passes(value, text));
  }

  /** The kernel's forms differ in their length, in what follows the day, and in a last Z. */
  private hasKnownForm({ bytes, cells }: RowBlock, row: number): boolean {
    const slot = 2 * (row * this.width + this.column);
    const [start, length] = [cells[slot], cells[slot + 1] - cells[slot]];
    if (bytes[start] <= SPACE || bytes[start + length - 1] <= SPACE) return false;
    const form = 256 * length + (length > DAY_LENGTH ? bytes[start + DAY_LENGTH] : 0);
    let isKnown = this.dateForms.get(form);
    if (isKnown === undefined) {
      const text = bytes.toString('latin1', start, start + length);
      isKnown = PROBES.every((probe) => {
        const alike = text.replace(/\d/g, (digit, at: number) => probe[at] ?? digit);
        const utc = `${probe.slice(0, text.replace('Z', '').length)}${length > DAY_LENGTH ? 'Z' : ''}`;
        return this.of.compiled.cast(alike) === Date.parse(utc) / 1000;
      });
      this.dateForms.set(form, isKnown);
    }
    return isKnown;
  }

  private passesByText({ bytes, cells }: RowBlock, row: number): boolean {
    const { compiled, isInKey } = this.of;
    const slot = 2 * (row * this.width + this.column);
    const [start, end] = [cells[slot], cells[slot + 1]];
    if (!isInKey && this.passed.has(bytes, start, end)) return true;
    const text = bytes.toString('utf8', start, end).trim();
    const value = compiled.isMissing(text) ? null : compiled.cast(text);
    const passes =
      value === null ? !this.isRequired : value !== undefined && this.passesTests(value, text);
    if (isInKey)
      this.hashes[row] = value === null || value === undefined ? NaN : hashOfValue(value);
    else if (passes) this.passed.add(bytes, start, end);
    return passes;
  }
}
