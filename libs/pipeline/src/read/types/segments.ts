// The final lines and values of one column, part by part.
import { ByteSink } from '../../core/bytes/byte-sink.js';
import { LF } from '../../core/bytes/bytes.js';
import { linesSegment, valuesSegment, type PartFiles } from '../convert/part-file.js';
import { amend } from './amendments.js';
import type { ColumnOrigin } from './describe-table.js';

export class Segments {
  private readonly lineMemory = new ByteSink();
  private readonly valueMemory = new ByteSink();

  constructor(
    private readonly files: PartFiles,
    private readonly firstRows: number[],
  ) {}

  /** Valid until the next call. Invalid cells are still marked as such. */
  values({ column, amendment }: ColumnOrigin, part: number): Float64Array {
    const values = this.files.values(part, valuesSegment(column), this.valueMemory);
    if (amendment) amend(values, amendment, part, this.firstRows[part]);
    return values;
  }

  /** Valid until the next call. */
  lines(origin: ColumnOrigin, part: number): Buffer {
    const lines = this.files.bytes(part, linesSegment(origin.column), this.lineMemory);
    if (!origin.amendment) return lines;

    // Only the amended rows are printed anew; the others keep their digits.
    const before = this.files.values(part, valuesSegment(origin.column));
    const after = this.values(origin, part);
    const amended = new ByteSink();
    for (let row = 0, start = 0; row < after.length; row++) {
      const end = lines.indexOf(LF, start) + 1;
      if (Object.is(before[row], after[row]))
        amended.length += lines.copy(amended.reserve(end - start), amended.length, start, end);
      else amended.writeNumberLine(after[row]);
      start = end;
    }
    return amended.view();
  }
}
