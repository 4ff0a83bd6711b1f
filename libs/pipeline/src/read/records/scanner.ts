// Finds the cells of one record without making a string or an object. It follows RFC 4180 to the
// letter and only flags what departs from it; rows/record-classifier.ts deals with that.
import { BACKSLASH, byteSet, CR, CTRL_Z, LF, NUL, SPACE, TAB } from '../../core/bytes/bytes.js';
import { cutAtFieldEnds, placeInColumns } from './fixed-columns.js';

export const NONE = -1;
const LAST_ASCII = 0x7f;

export type ColumnRange = [from: number, to: number];

export interface Syntax {
  /** A character's code; NONE for a single column or aligned ones. */
  delimiter: number;
  /** Spaces after a delimiter belong to it. */
  skipSpace: boolean;
  /** In aligned text, how many spaces in a row separate two cells; else 0. */
  gap: number;
  /** In aligned text with blank cells, the character positions that lie between the columns. */
  edges: number[];
  /** In aligned text of fixed width, where each field ends. Numbers may touch there. */
  fieldEnds?: number[];
  quote: number;
  backslash: boolean;
  /** The table has only these cells of each record, as others stand beside it. RecordReader cuts them out. */
  columns?: ColumnRange;
  /** A record of one quoted cell holds a whole row. Only RecordReader looks inside it. */
  rowsInQuotes?: boolean;
  /** Each record is a row of a sheet, and counts as one line whatever line breaks it holds. */
  recordsAreLines?: boolean;
}

export function isSpaced({ delimiter, gap }: Syntax): boolean {
  return gap > 0 || delimiter === SPACE;
}

/** Whether the delimiter takes several bytes. */
export function hasWideDelimiter({ delimiter }: Syntax): boolean {
  return delimiter > LAST_ASCII;
}

/** A cell holds an escaped quote. Its end is stored as `~end` until `unescapeCells` has run. */
export const ESCAPED = 1;
/** A quoted cell is followed by more text. */
export const STRAY_QUOTE = 2;
/** A quoted cell does not end within the text. */
export const OPEN_QUOTE = 4;
/** The record holds NUL or Ctrl-Z bytes. */
export const PADDED = 8;
/** A cell ends with a quote, but does not begin with one. */
export const LATE_QUOTE = 16;

export class Scanner {
  /** How many cells the record has. Only the first `capacity` of them are stored. */
  count = 0;
  flags = 0;
  /** The lines that the record spans. */
  lines = 0;
  /** Where its line end begins. */
  end = 0;
  private readonly stops: Uint8Array;
  private readonly quotedStops: Uint8Array;
  /** The delimiter is either one byte, or several, of which the first is among the stops. */
  private readonly delimiterByte: number;
  private readonly wideDelimiter: Buffer | undefined;

  constructor(
    readonly syntax: Syntax,
    private readonly capacity: number,
  ) {
    const { delimiter, gap, quote, backslash } = syntax;
    const wide = hasWideDelimiter(syntax) ? Buffer.from(String.fromCharCode(delimiter)) : undefined;
    this.wideDelimiter = wide;
    this.delimiterByte = wide ? NONE : delimiter;
    const delimiting = gap > 0 ? [SPACE, TAB] : [wide?.[0] ?? delimiter];
    this.stops = byteSet([LF, CR, NUL, CTRL_Z, ...delimiting]);
    this.quotedStops = byteSet([LF, CR, NUL, quote, backslash ? BACKSLASH : quote]);
  }

  /**
   * Stores each cell's start and end in `cells` from `base` on, and returns where the next record
   * starts. `bytes[limit]` must be LF; a result beyond `limit` means that the text ran out.
   */
  scan(bytes: Buffer, start: number, limit: number, cells: Int32Array, base: number): number {
    const { stops, delimiterByte: delimiter } = this;
    const { quote, gap } = this.syntax;
    const delimiterBytes = gap > 0 ? 0 : (this.wideDelimiter?.length ?? 1);
    const last = base + 2 * this.capacity;
    let slot = base;
    let at = gap > 0 ? skipBlanks(bytes, start) : start;
    this.flags = 0;
    this.lines = 1;
    for (;;) {
      let from = at;
      let byte = bytes[at];
      if (byte === SPACE && delimiter !== SPACE)
        byte = bytes[(from = at = this.cellStart(bytes, at))];
      let to: number;
      if (byte === quote) {
        to = this.closingQuote(bytes, ++from, limit);
        if (this.flags & OPEN_QUOTE) return this.endRecord(bytes, limit, (slot - base) / 2 + 1);
        at = this.afterQuote(bytes, (to < 0 ? ~to : to) + 1);
        byte = bytes[at];
      } else {
        while (stops[byte] === 0) byte = bytes[++at];
        if (byte !== delimiter && byte !== LF) byte = bytes[(at = this.cellEnd(bytes, at))];
        to = at;
        if (bytes[to - 1] === quote && to > from) this.flags |= LATE_QUOTE;
      }
      if (slot < last) {
        cells[slot] = from;
        cells[slot + 1] = to;
      }
      slot += 2;
      if (gap > 0) byte = bytes[(at = skipBlanks(bytes, at))];
      if (byte === LF || byte === CR) break;
      at += delimiterBytes;
      // Stray quotes on every line could chain the whole file into one record.
      if (slot > last && this.lines > 1) this.flags |= STRAY_QUOTE;
      if (this.flags & STRAY_QUOTE)
        return this.endRecord(bytes, lineEnd(bytes, at - delimiterBytes), (slot - base) / 2);
    }
    const count = (slot - base) / 2;
    const isAligned = gap > 0 && slot <= last && (this.flags & ~LATE_QUOTE) === 0;
    return this.endRecord(
      bytes,
      at,
      isAligned ? this.alignCells(bytes, start, cells, base, count) : count,
    );
  }

  /** Turns the escapes in a scanned record's cells into their text, in place. */
  unescapeCells(bytes: Buffer, cells: Int32Array, base: number): void {
    for (let slot = base; slot < base + 2 * this.count; slot += 2) {
      if (cells[slot + 1] < 0)
        cells[slot + 1] = this.unescape(bytes, cells[slot], ~cells[slot + 1]);
    }
  }

  /** Returns the new end. */
  unescape(bytes: Buffer, start: number, end: number): number {
    let to = start;
    for (let at = start; at < end; at++) bytes[to++] = bytes[this.isEscape(bytes, at) ? ++at : at];
    return to;
  }

  /** Turns the `count` words of a line into cells by their positions, and returns how many. */
  private alignCells(
    bytes: Buffer,
    start: number,
    cells: Int32Array,
    base: number,
    count: number,
  ): number {
    const { edges, fieldEnds } = this.syntax;
    if (edges.length > 0) return placeInColumns(bytes, start, edges, cells, base, count);
    const mayTouch = fieldEnds && count < fieldEnds.length && fieldEnds.length <= this.capacity;
    return mayTouch ? cutAtFieldEnds(bytes, start, fieldEnds, cells, base, count) : count;
  }

  /** Whether this is another character that begins with the same byte as a wide delimiter. */
  private isOtherCharacter(bytes: Buffer, at: number): boolean {
    const wide = this.wideDelimiter;
    return bytes[at] === wide?.[0] && wide.some((byte, offset) => bytes[at + offset] !== byte);
  }

  private isEscape(bytes: Buffer, at: number): boolean {
    const { quote, backslash } = this.syntax;
    const next = bytes[at + 1];
    if (bytes[at] === quote) return next === quote;
    return backslash && bytes[at] === BACKSLASH && (next === quote || next === BACKSLASH);
  }

  /** Leading spaces are part of a cell unless a quote follows or the delimiter includes them. */
  private cellStart(bytes: Buffer, start: number): number {
    let at = start;
    while (bytes[at] === SPACE) at++;
    return this.syntax.skipSpace || bytes[at] === this.syntax.quote ? at : start;
  }

  /** Goes on past the stops that do not end an unquoted cell. */
  private cellEnd(bytes: Buffer, start: number): number {
    for (let at = start; ; at++) {
      const byte = bytes[at];
      if (this.stops[byte] === 0 || this.isOtherCharacter(bytes, at)) continue;
      if (byte === NUL || byte === CTRL_Z) this.flags |= PADDED;
      else if (byte !== SPACE || this.syntax.gap !== 2 || bytes[at + 1] <= SPACE) return at;
    }
  }

  private closingQuote(bytes: Buffer, start: number, limit: number): number {
    const { quotedStops } = this;
    let escaped = false;
    for (let at = start; ; at++) {
      while (quotedStops[bytes[at]] === 0) at++;
      const byte = bytes[at];
      if (at >= limit) {
        this.flags |= OPEN_QUOTE;
        return limit;
      } else if (this.isEscape(bytes, at)) {
        escaped = true;
        this.flags |= ESCAPED;
        at++;
      } else if (byte === this.syntax.quote) return escaped ? ~at : at;
      else if (byte === NUL) this.flags |= PADDED;
      else if (byte === LF || (byte === CR && afterLineEnd(bytes, at) === at + 1)) this.lines++;
    }
  }

  /** Returns where the cell's delimiter or line end is, or should have been. */
  private afterQuote(bytes: Buffer, start: number): number {
    const { delimiter, gap } = this.syntax;
    let at = start;
    if (gap === 0 && delimiter !== SPACE)
      while (bytes[at] === SPACE || (bytes[at] === TAB && delimiter !== TAB)) at++;
    const byte = bytes[at];
    if (byte === NUL || byte === CTRL_Z) return this.cellEnd(bytes, at);
    if (this.stops[byte] === 0 || this.isOtherCharacter(bytes, at)) this.flags |= STRAY_QUOTE;
    return at;
  }

  private endRecord(bytes: Buffer, end: number, count: number): number {
    this.count = count;
    this.end = end;
    if (this.syntax.recordsAreLines) this.lines = 1;
    return afterLineEnd(bytes, end);
  }
}

function skipBlanks(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] === SPACE || bytes[at] === TAB) at++;
  return at;
}

export function lineEnd(bytes: Buffer, start: number): number {
  let at = start;
  while (bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** CR CR LF is one line end too: it is what CRLF becomes when written in text mode on Windows. */
export function afterLineEnd(bytes: Buffer, at: number): number {
  if (bytes[at] === LF) return at + 1;
  if (bytes[at + 1] === LF) return at + 2;
  return bytes[at + 1] === CR && bytes[at + 2] === LF ? at + 3 : at + 1;
}
