// The cleaned CSV is woven from the very lines of the column files, so the two cannot disagree.
import { ByteSink } from '../cells/byte-sink.js';
import { BACKSLASH, byteSet, COMMA, LF, QUOTE } from '../cells/bytes.js';
import { csvField, csvRecord, FORMULA_INITIALS } from '../cells/csv-text.js';
import type { PartFiles } from '../clean/part-file.js';
import { isPlottable, type Table } from '../profile/table.js';
import { layoutOf } from '../store/layout.js';
import { unescapeLine } from '../store/stored-columns.js';
import type { Workspace } from '../store/workspace.js';
import type { Reading } from './conclude-reading.js';
import { Segments } from './segments.js';

const CHUNK_BYTES = 1 << 18;
const CAPITAL_N = 0x4e;
const NAN_LINE_BYTES = 4;
const ENDS_PLAIN_TEXT = byteSet([LF, COMMA, QUOTE, BACKSLASH]);

interface Strand {
  lines: Buffer;
  at: number;
  plottable: boolean;
}

/** Each `copy` function moves one line from a strand to `target`, and returns the new end there. */
function copyValue(strand: Strand, target: Buffer, start: number): number {
  const { lines } = strand;
  let { at } = strand;
  let to = start;
  if (lines[at] === CAPITAL_N) at += NAN_LINE_BYTES;
  else for (let byte = lines[at++]; byte !== LF; byte = lines[at++]) target[to++] = byte;
  strand.at = at;
  return to;
}

function copyText(strand: Strand, target: Buffer, start: number, guard: boolean): number {
  const { lines } = strand;
  let { at } = strand;
  let to = start;
  if (FORMULA_INITIALS[lines[at]] === 1) {
    const end = lines.indexOf(LF, at);
    strand.at = end + 1;
    return to + target.write(csvField(unescapeLine(lines.toString('utf8', at, end)), guard), to);
  }
  let byte = lines[at];
  for (; ENDS_PLAIN_TEXT[byte] === 0; byte = lines[++at]) target[to++] = byte;
  if (byte !== LF) return copyQuoted(strand, target, start);
  strand.at = at + 1;
  return to;
}

function copyQuoted(strand: Strand, target: Buffer, start: number): number {
  const { lines } = strand;
  let { at } = strand;
  let to = start;
  target[to++] = QUOTE;
  for (let byte = lines[at++]; byte !== LF; byte = lines[at++]) {
    if (byte === QUOTE) target[to++] = QUOTE;
    target[to++] = byte === BACKSLASH ? UNESCAPED[lines[at++]] : byte;
  }
  target[to++] = QUOTE;
  strand.at = at;
  return to;
}

const UNESCAPED = new Uint8Array(256);
for (const [letter, text] of ['\\\\', 'n\n', 'r\r'])
  UNESCAPED[letter.charCodeAt(0)] = text.charCodeAt(0);

/** Weaves rows until the target holds a chunk, and returns how many bytes it holds. */
function weave(strands: Strand[], target: Buffer, guard: boolean): number {
  const [first] = strands;
  let to = 0;
  while (to < CHUNK_BYTES && first.at < first.lines.length) {
    const rowStart = to;
    for (let column = 0; column < strands.length; column++) {
      const strand = strands[column];
      to = strand.plottable ? copyValue(strand, target, to) : copyText(strand, target, to, guard);
      target[to++] = COMMA;
    }
    if (to === rowStart + 1) to = rowStart + target.write('"",', rowStart);
    target[to - 1] = LF;
  }
  return to;
}

export function writeCleaned(
  workspace: Workspace,
  table: Table,
  reading: Reading,
  files: PartFiles,
): void {
  const { formulaGuard } = workspace.settings;
  const sources = table.columns.map(() => new Segments(files, reading.firstRows));
  const chunk = new ByteSink();
  workspace.writeResult(layoutOf(table).cleaned, (append) => {
    append(
      csvRecord(
        table.columns.map(({ name }) => name),
        formulaGuard,
      ),
    );
    for (let part = 0; part < reading.firstRows.length; part++) {
      const strands = table.columns.map((column, at): Strand => ({
        lines: sources[at].lines(reading.origins[at], part),
        at: 0,
        plottable: isPlottable(column),
      }));
      // Room for a chunk and one more row, were that row the whole part with every byte doubled.
      const target = chunk.reserve(
        strands.reduce((room, { lines }) => room + 2 * lines.length + 4, CHUNK_BYTES),
      );
      while (strands[0].at < strands[0].lines.length)
        append(target.subarray(0, weave(strands, target, formulaGuard)));
    }
  });
}
