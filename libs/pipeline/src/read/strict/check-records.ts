// The gate of `strict`: csv-parse reads every record, and the first bad one fails the file. The
// stages then read the text with the fast scanner, which strict.test.ts holds to the same cells.
// No message quotes the file, so all are safe under `redact`.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import type { FileSettings } from '@csvmill/settings';
import { CsvError, parse, type Options } from 'csv-parse';
import { InputError } from '../../core/errors.js';
import { counted } from '../../core/text/numbers.js';
import type { StatedLayout } from '../plan/stated-layout.js';
import { recordTooLong } from '../records/record-reader.js';
import { textChunks, TextWindow, type TextFile } from '../records/text-window.js';
import { LineCounter } from './line-counter.js';
import { readStatedHead } from './stated-head.js';

type Fault = [cause: string, remedy: string];

const QUOTE_FAULTS: Partial<Record<string, Fault>> = {
  INVALID_OPENING_QUOTE: [
    'has a quote inside a cell that does not begin with one',
    'Put that cell in quotes and double the quote within it',
  ],
  CSV_INVALID_CLOSING_QUOTE: [
    'has text after the closing quote of a cell',
    'Double each quote within the cell',
  ],
  CSV_QUOTE_NOT_CLOSED: ['has a quote that is never closed', 'Close the quote'],
};
/** No UTF-8 text holds this byte, so as a delimiter it gives one column. */
const NO_DELIMITER = Buffer.from([0xff]);
/** Comments above a bad record are sought this far, which bounds memory. */
const WINDOW_BYTES = 1 << 20;

class BadRecord extends Error {
  constructor(readonly fault: Fault) {
    super(fault[0]);
  }
}

function optionsOf(layout: StatedLayout, maxRecordBytes: number): Options {
  return {
    delimiter: layout.delimiter || NO_DELIMITER,
    record_delimiter: ['\r\n', '\n', '\r'],
    quote: layout.quote || null,
    escape: layout.escape || layout.quote || null,
    ltrim: layout.skipSpace,
    comment_no_infix: true,
    // The width is checked in `faultOf`, against the header's.
    relax_column_count: true,
    max_record_size: maxRecordBytes,
  };
}

function faultOf(cells: string[], width: number | undefined): Fault | undefined {
  if (cells.some((cell) => cell.includes('\0'))) return ['holds a NUL byte', 'Remove it'];
  if (width === undefined || cells.length === width) return undefined;
  if (cells.length === 1 && cells[0] === '') return ['is a blank line', 'Remove it'];
  return [
    `has ${counted(cells.length, 'cell')}, but the first has ${width}`,
    'Give it as many, and quote cells that hold the delimiter; or set --delimiter or --skip-lines',
  ];
}

/** The scanner takes CR CR LF for one line end, where csv-parse finds an empty record too. */
function isWithinLineEnd(text: TextFile, start: number): boolean {
  const { bytes, length } = new TextWindow(text, Math.max(0, start - 1), 3);
  return start > 0 && bytes.toString('latin1', 0, length) === '\r\r\n';
}

/** The line of the first record from an offset on. csv-parse counts a quoted CRLF as two lines. */
function lineOfRecord(text: TextFile, offset: number, comment: string): number {
  const lines = new LineCounter();
  for (const chunk of textChunks(text, 0, offset)) lines.see(chunk);
  const { bytes, length } = new TextWindow(text, offset, WINDOW_BYTES);
  const following = bytes.toString('utf8', 0, length).split(/\r\n?|\n/);
  const comments = comment ? following.findIndex((line) => !line.startsWith(comment)) : 0;
  return lines.line + Math.max(0, comments);
}

/** Throws an `InputError` at the first bad record. A growing text may end within a quoted cell. */
export async function checkRecords(
  text: TextFile,
  layout: StatedLayout,
  settings: FileSettings,
  growing: boolean,
): Promise<void> {
  const { header, names, dataStart } = readStatedHead(text, layout, settings);

  /** Rows of the header have no width to keep to. */
  const check = async (start: number, end: number, width?: number): Promise<void> => {
    let next = start;
    const parser = parse({
      ...optionsOf(layout, settings.maxRecordBytes),
      comment: width === undefined ? '' : layout.comment,
      on_record: (cells: string[], { bytes }) => {
        const fault = faultOf(cells, width);
        if (fault) throw new BadRecord(fault);
        if (width === 1 && cells[0] === '' && isWithinLineEnd(text, next))
          throw new BadRecord(['follows a stray carriage return', 'End each line with CRLF or LF']);
        next = start + bytes;
        return null;
      },
    });
    try {
      await pipeline(createReadStream(text.path, { start, end: end - 1 }), parser.resume());
    } catch (error) {
      const code = error instanceof CsvError ? error.code : '';
      if (code === 'CSV_QUOTE_NOT_CLOSED' && growing && end === text.size) return;
      if (code === 'CSV_MAX_RECORD_SIZE') throw recordTooLong(settings.maxRecordBytes);
      const fault = error instanceof BadRecord ? error.fault : QUOTE_FAULTS[code];
      if (!fault) throw error;
      const line = lineOfRecord(text, next, layout.comment);
      const [cause, remedy] = fault;
      throw new InputError(
        'bad-record',
        `The record on line ${line} ${cause}.`,
        `${remedy}. Without --strict, csvmill repairs or sets aside such records.`,
        line,
      );
    }
  };
  for (const { start, next } of header) await check(start, next);
  if (dataStart < text.size) await check(dataStart, text.size, names.length);
}
