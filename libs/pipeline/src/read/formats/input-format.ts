// An input format recognises a file by its bytes, and gives each table in it as a file of UTF-8
// delimited text. All later stages read only that text. The formats are listed in formats.ts.
import type { FileSettings } from '@csvmill/settings';
import type { DetectedSetting, Dialect, Warning } from '../../core/profile/table.js';
import type { StatedLayout } from '../plan/stated-layout.js';
import type { Rendering } from '../plan/rendering.js';
import type { TextFile } from '../records/text-window.js';

/** Enough for any signature, and to tell text from binary data. */
export const HEAD_BYTES = 1 << 14;

/** Bytes to be read: the input file, or what a format has unpacked or rendered from it. */
export interface ByteSource {
  name: string;
  /** The first `HEAD_BYTES` or more; fewer only if there are no more. */
  head: Buffer;
  /** Each call starts at the first byte. A chunk is valid until the next is asked for. */
  chunks(): Iterable<Buffer> | AsyncIterable<Buffer>;
  /** The file that holds exactly these bytes, if later stages may read it in place of a copy. */
  file?: TextFile;
  /** What these bytes were unpacked from. */
  compression?: Dialect['compression'];
}

export interface TextTable {
  /** The sheet's name or the member's path; the source's own name if it holds one table only. */
  name: string;
  text: TextFile;
  compression: Dialect['compression'];
  encoding: DetectedSetting;
  /** Where the rarer kinds of quoting first occur in the text. */
  quoteOffsets: number[];
  /** Set if the layout is not to be guessed. */
  stated?: StatedLayout;
  warnings: Warning[];
  /** Of a table that is not text in the source. */
  rendering?: Rendering;
}

export interface FormatContext {
  settings: FileSettings;
  /** The input is still being written, so its bytes may end anywhere. */
  growing: boolean;
  /** A new path for a table's text. Call it only to write there, since it may create a folder. */
  copyPath(): string;
  /**
   * Records a sheet or a member that holds no table, so that the results can list it. With the `code`
   * of an error, it is one that could not be read, and the results also warn of it.
   */
  passOver(name: string, reason: string, code?: string): void;
  /** For a format that takes long to render: says which share is done, and lets that be shown. */
  onProgress(share: number): Promise<void>;
  /** Reads unpacked or rendered bytes by the format that recognises them. */
  readNested(bytes: Omit<ByteSource, 'head'>): Promise<TextTable[]>;
}

/** Gives the tables in the order of the source. Throws an `InputError` if there is none. */
export type TableReader = (source: ByteSource, context: FormatContext) => Promise<TextTable[]>;

export interface InputFormat {
  /** How such files are usually named, without the first dot. Names never decide the format. */
  extensions: string[];
  recognises(source: ByteSource): boolean;
  /** Called only for a recognised source, so that other inputs do not load the format's code. */
  load(): TableReader | Promise<TableReader>;
}
