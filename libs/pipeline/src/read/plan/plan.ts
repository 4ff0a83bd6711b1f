// How a file is to be read. The `detect` stage makes the plan from a sample. Once every part has
// been read, `checkPlan` either confirms it, or changes it and the parts are read again.
import type { Dialect, MetadataEntry, Table, Warning } from '../../core/profile/table.js';
import type { ColumnHint } from '../records/column-hints.js';
import type { ColumnRange, Syntax } from '../records/scanner.js';
import type { TextFile } from '../records/text-window.js';
import type { BoundRules } from './bound-rules.js';
import type { Conversion } from './conversion.js';
import type { StatedLayout } from './stated-layout.js';
import type { Rendering } from './rendering.js';

/** A line of issues.csv. */
export interface Issue {
  line: number;
  /** The column's index in the input, or -1 for a whole record. */
  column: number;
  reason: string;
  text: string;
}

/** Where the table is, and what stands above it. */
export interface Head {
  /** One for each column of the input; empty where it has none. */
  names: string[];
  /** The units that a units row gives; empty where it gives none. */
  units: string[];
  hints: ColumnHint[];
  /** How many cells a whole row has at least, if the rows leave out their empty last ones. */
  minCells?: number;
  /** The header and the rows under it, as cells, to recognise them if they are repeated. */
  headerRows: string[][];
  /** The opening of the first line above the header, and how many records stand there. */
  preamble: { opening: string; records: number };
  skipped: Issue[];
  metadata?: MetadataEntry[];
  /** Numbers and words that the lines above the table declare to stand for "no value". */
  missingCodes?: string[];
  dataStart: number;
  dataLine: number;
}

/** A range of the text that begins with a table or its title. */
export interface Block {
  start: number;
  end: number;
  title?: string;
  /** Its columns, if other tables stand beside it. */
  columns?: ColumnRange;
}

export interface Foot {
  /** Records from here on are skipped. */
  dataEnd: number;
  reason: string;
  /** Rows that seem to be totals. If they do not add up, the data go on to `end`. */
  totals?: { rows: string[][]; end: number; isUnlabelled?: boolean };
  /** Its lines count back from the end of the file: -1 is the last. */
  metadata?: MetadataEntry[];
  /** Set if a long text follows in which the next table begins. Its lines are only counted. */
  rest?: { start: number; lines: number; blocks: Block[] };
}

export interface Plan {
  source: Table['source'];
  text: TextFile;
  dialect: Dialect;
  syntax: Syntax;
  head: Head;
  foot: Foot;
  /** The offsets of the totals and subtotals above or among the rows, in ascending order. */
  totalRows?: number[];
  /** If `syntax.columns` is set: the columns of the other tables, and the rendering of all. */
  beside?: { others: ColumnRange[]; rendering?: Rendering };
  /** The offset at which each part starts; a part has the records that start before the next. */
  starts: number[];
  /** One for each column of the input, then for each that the rules add. */
  conversions: Conversion[];
  rules?: BoundRules;
  stated?: StatedLayout;
  rendering?: Rendering;
  warnings: Warning[];
}

/**
 * Up to this much text below a table is listed line by line, even if it holds other tables. Listing
 * any amount would have each table of a text repeat all that follow it.
 */
export const MAX_LISTED_BYTES = 1 << 16;

/** The names of intermediate files in the scratch folder. */
export const planName = (round: number): string => `plan-${round}`;
export const partReportName = (round: number, part: number): string => `part-${round}-${part}`;
