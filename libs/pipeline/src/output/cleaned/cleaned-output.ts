// The cleaned CSV is put together from the same lines as the column files, so the two cannot disagree.
import { ByteSink } from '../../core/bytes/byte-sink.js';
import { csvRecord, isFormula } from '../../core/text/csv-text.js';
import { FREE, CURSOR_BYTES } from '../../core/kernels/contract.js';
import { loadKernels, addressAfter } from '../../core/kernels/kernels.js';
import { isPlottable } from '../../core/profile/table.js';
import { layoutOf } from '../../store/layout.js';
import { linesOf, unescapeLine } from '../../store/stored-columns.js';
import type { Append } from '../../store/workspace.js';
import type { Output } from '../output.js';
import { isoRewriter } from './iso-times.js';

/** Large enough to make few writes, and small enough to stay in the processor's cache. */
const CHUNK_BYTES = 1 << 18;

interface ColumnLines {
  lines: Uint8Array;
  isText: boolean;
}

function withFormulasGuarded(lines: Buffer): Buffer {
  const guarded = new ByteSink();
  for (const line of linesOf(lines)) {
    guarded.write(isFormula(unescapeLine(line)) ? `'${line}\n` : `${line}\n`);
  }
  return guarded.view();
}

/** Copies each column's lines into WebAssembly memory, where a kernel joins them into CSV rows. */
function writeCsvRows(
  count: number,
  columnAt: (index: number) => ColumnLines,
  append: Append,
): void {
  const kernels = loadKernels();
  let [end, firstEnd] = [addressAfter(FREE, CURSOR_BYTES * count), 0];
  for (let index = 0; index < count; index++) {
    const { lines, isText } = columnAt(index);
    kernels.reserve(end + lines.length);
    kernels.integers.set([end, isText ? 1 : 0], (FREE + CURSOR_BYTES * index) / 4);
    kernels.bytes.set(lines, end);
    end += lines.length;
    if (index === 0) firstEnd = end;
  }
  // Room for a chunk and one more row, even if that row is the whole batch with every byte doubled.
  const target = addressAfter(end, 0);
  kernels.reserve(addressAfter(target, CHUNK_BYTES + 2 * end));
  for (
    let size;
    (size = kernels.call.writeCsvRows(FREE, count, firstEnd, target, CHUNK_BYTES)) > 0;
  ) {
    append(kernels.bytes.subarray(target, target + size));
  }
}

export const cleanedOutput: Output = {
  writeRows(batches, { profile, settings, writeFile }) {
    const { formulaGuard } = settings;
    const { columns } = profile;
    const names = columns.map(({ name }) => name);
    const toIso =
      settings.cleanedTimes === 'iso'
        ? columns.map((column) => isoRewriter(column, profile.dialect))
        : [];
    writeFile(layoutOf(profile).cleaned, (append) => {
      append(csvRecord(names, formulaGuard));
      for (const batch of batches) {
        const columnAt = (index: number): ColumnLines => {
          const { lines, mayHaveFormulas } = batch(index);
          const rewrite = toIso.at(index);
          if (rewrite) return { lines: rewrite(lines), isText: false };
          return {
            lines: formulaGuard && mayHaveFormulas ? withFormulasGuarded(lines) : lines,
            isText: !isPlottable(columns[index]),
          };
        };
        writeCsvRows(columns.length, columnAt, append);
      }
    });
  },
};
