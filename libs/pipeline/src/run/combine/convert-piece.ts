import { closeSync, openSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { convertUnit } from '../../core/vocabulary/units.js';
import { InputError } from '../../core/errors.js';
import { npyHeader } from '../../store/npy.js';
import { linesOf, readLineChunks } from '../../store/stored-columns.js';
import { writeFully } from '../../store/workspace.js';
import type { Piece } from './member.js';

/** Rewrites a piece's column file and array in another unit of the same dimension. */
export function convertPiece({ member, column }: Piece, from: string, to: string): Piece {
  const { folder, table, name } = member;
  const values = new Float64Array(table.rows);
  let row = 0;
  // From the digits, so that 1.1 kg becomes 1100 g exactly.
  const convert = (line: string): number => {
    const value = line === 'NaN' ? NaN : (convertUnit(line, from, to) ?? Infinity);
    if (Math.abs(value) !== Infinity) return (values[row++] = value);
    const cause = `In ${name}, a value of "${column.name}" is too large to be given in ${to}.`;
    throw new InputError('unit-overflow', cause, 'Give the column the type text with --type.');
  };
  const draft = join(folder, 'converting');
  const descriptor = openSync(draft, 'w');
  try {
    writeFully(descriptor, '\n');
    for (const chunk of readLineChunks(folder, column)) {
      writeFully(descriptor, `${linesOf(chunk).map(convert).join('\n')}\n`);
    }
  } finally {
    closeSync(descriptor);
  }
  renameSync(draft, join(folder, column.file));
  const array = join(folder, column.array ?? '');
  writeFileSync(array, npyHeader(table.rows));
  writeFileSync(array, values, { flag: 'a' });
  const isWhole = values.every((value) => Number.isInteger(value) || Number.isNaN(value));
  return { member, column: { ...column, unit: to, type: isWhole ? 'integer' : 'number' } };
}
