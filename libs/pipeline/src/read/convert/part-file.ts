// What `clean` writes of one part, and `split` reads: a sequence of segments. In the service they make
// one file for each part. Threads of one process instead append each segment to a file of its own,
// which then becomes a column file or an array without being copied.
import { closeSync } from 'node:fs';
import { ByteSink } from '../../core/bytes/byte-sink.js';
import { csvRecord } from '../../core/text/csv-text.js';
import { partReportName, type Issue } from '../plan/plan.js';
import { readFully } from '../../core/bytes/read-fully.js';
import { takePlaces } from '../../store/append-order.js';
import { npyHeader } from '../../store/npy.js';
import { nameLineOf } from '../../store/stored-columns.js';
import { openRange } from '../../store/file-range.js';
import type { Workspace } from '../../store/workspace.js';
import { ColumnBuffers } from './column-buffers.js';
import type { PartReport, Recorder } from './read-part.js';

/** The segments before those of the columns, which have two each: lines, then values. */
export const ROW_LINES = 0;
export const ISSUE_TEXTS = 1;
/** For each issue, its line and the end of its text. */
export const ISSUE_INDEX = 2;
export const linesSegment = (column: number): number => 3 + 2 * column;
export const valuesSegment = (column: number): number => 4 + 2 * column;

export const partFileName = (round: number, part: number): string =>
  `${partReportName(round, part)}.bin`;

const segmentFileName = (round: number, segment: number): string => `segment-${round}-${segment}`;

export interface PartPlace {
  /** Where each segment starts in the part, and the last one ends. */
  offsets: number[];
  /** If the segments have files of their own: where each starts in its file. */
  starts?: number[];
}

export interface PartMetadata extends PartPlace {
  report: PartReport;
}

/** An issue as a line of issues.csv, but for its line number, which a part does not know. */
export function issueFields(
  { column, reason, text }: Issue,
  names: string[],
  guard: boolean,
): string {
  return csvRecord([names[column] ?? '', reason, text], guard);
}

/** A thread records one part at a time, so this buffer is reused. */
const rowLines = new ColumnBuffers();

export class PartRecorder implements Recorder {
  private readonly issues = new ColumnBuffers();

  constructor(
    private readonly names: string[],
    private readonly guard: boolean,
  ) {
    rowLines.clear();
  }

  addRows(lines: Int32Array): void {
    rowLines.append(lines);
  }

  addIssues(found: Issue[]): void {
    const { issues } = this;
    issues.reserve(2 * found.length);
    for (const issue of found) {
      issues.lines.write(issueFields(issue, this.names, this.guard));
      issues.values[issues.rows++] = issue.line;
      issues.values[issues.rows++] = issues.lines.length;
    }
  }

  save(
    workspace: Workspace,
    round: number,
    part: number,
    report: PartReport,
    columns: ColumnBuffers[],
  ): PartMetadata {
    const segments = [
      rowLines.view(),
      ...[this.issues, ...columns].flatMap((column) => [column.lines.view(), column.view()]),
    ];
    const lengths = segments.map(({ byteLength }) => byteLength);
    const offsets = [0];
    for (const length of lengths) offsets.push(offsets[offsets.length - 1] + length);
    const { appendOrder } = workspace.run;
    const starts = appendOrder && takePlaces(appendOrder, part, lengths, this.headerLengths());
    if (starts) {
      segments.forEach((data, segment) =>
        workspace.writeScratchAt(segmentFileName(round, segment), starts[segment], data),
      );
    } else {
      workspace.writeScratch(partFileName(round, part), (append) =>
        segments.forEach((data) => append(data)),
      );
    }
    return { report, offsets, starts };
  }

  /** The room to leave at the start of each segment's file. */
  private headerLengths(): number[] {
    const ofArray = npyHeader(0).length;
    const ofColumns = this.names.flatMap((name) => [nameLineOf(name).length, ofArray]);
    return [...new Array<number>(linesSegment(0)).fill(0), ...ofColumns];
  }
}

/**
 * A wide table's segments are so short that opening the file costs more than reading one. They are
 * asked for in order, so this much is read at once, and kept for each part.
 */
const READ_AHEAD_BYTES = 1 << 16;

/** Reads the segments of one round's parts. What it returns lives in `memory` until that is used again. */
export class PartFiles {
  /** By part. */
  private readonly ahead = new Map<number, { start: number; end: number; bytes: Buffer }>();

  constructor(
    private readonly workspace: Workspace,
    private readonly round: number,
    private readonly places: PartPlace[],
  ) {}

  bytes(part: number, segment: number, memory = new ByteSink()): Buffer {
    const { offsets, starts } = this.places[part];
    const [start, length] = [(starts ?? offsets)[segment], offsets[segment + 1] - offsets[segment]];
    memory.length = 0;
    const bytes = memory.reserve(length).subarray(0, length);
    if (starts) this.read(segmentFileName(this.round, segment), start, length, bytes);
    else if (length > READ_AHEAD_BYTES / 4)
      this.read(partFileName(this.round, part), start, length, bytes);
    else bytes.set(this.readAhead(part, start, length));
    return bytes;
  }

  private readAhead(part: number, start: number, length: number): Buffer {
    let kept = this.ahead.get(part);
    if (!kept || start < kept.start || start + length > kept.end) {
      const bytes = kept?.bytes ?? Buffer.allocUnsafeSlow(READ_AHEAD_BYTES);
      const end = start + this.read(partFileName(this.round, part), start, length, bytes);
      this.ahead.set(part, (kept = { start, end, bytes }));
    }
    return kept.bytes.subarray(start - kept.start, start - kept.start + length);
  }

  /** Reads at least `length` bytes, and as many as fit `into`. Returns how many. */
  private read(name: string, start: number, length: number, into: Buffer): number {
    const path = this.workspace.scratchPath(name);
    const [descriptor, position] = openRange(path, [start, start + length]);
    try {
      const count = readFully(descriptor, into, position);
      if (count < length) throw new Error('A scratch file is cut short.');
      return count;
    } finally {
      closeSync(descriptor);
    }
  }

  /** Makes a segment's file a file of the results, under this header. False if it has to be copied. */
  linkResult(segment: number, header: Buffer, name: string): boolean {
    const { places, workspace, round } = this;
    if (places[0].starts?.[segment] !== header.length || !places.every(({ starts }) => starts))
      return false;
    workspace.writeScratchAt(segmentFileName(round, segment), 0, header);
    return workspace.linkResult(segmentFileName(round, segment), name);
  }

  values(part: number, segment: number, memory?: ByteSink): Float64Array {
    const { buffer, byteOffset, length } = this.bytes(part, segment, memory);
    return new Float64Array(buffer, byteOffset, length / 8);
  }
}
