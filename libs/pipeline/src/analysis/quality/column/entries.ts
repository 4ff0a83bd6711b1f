// A column's texts as a list of entries, each with a weight. Where few texts differ there is one
// entry for each, so that all further work is done once a text; otherwise there is one a row.
import type { TableColumn } from '../../../core/profile/table.js';
import { textsAt } from '../../../store/stored-columns.js';
import { Dictionary } from '../dictionary.js';
import { lineChunksOf } from '../line-chunks.js';

export class Entries {
  readonly size: number;
  /** Null if there is an entry for each row. */
  readonly dictionary: Dictionary | null = new Dictionary();

  constructor(
    private readonly folder: string,
    private readonly column: TableColumn,
    rows: number,
  ) {
    for (const chunk of lineChunksOf(folder, column)) {
      if (this.dictionary?.add(chunk)) continue;
      this.dictionary = null;
      break;
    }
    this.size = this.dictionary?.size ?? rows;
  }

  /** The entries as lines of a column file. */
  chunks(): Iterable<Buffer> {
    return this.dictionary ? [this.dictionary.lines] : lineChunksOf(this.folder, this.column);
  }

  weightOf(entry: number): number {
    return this.dictionary ? this.dictionary.countOf(entry) : 1;
  }

  rowOf(entry: number): number {
    return this.dictionary ? this.dictionary.firstRowOf(entry) : entry;
  }

  textsOf(entries: number[]): Map<number, string> {
    const { dictionary } = this;
    if (dictionary) return new Map(entries.map((entry) => [entry, dictionary.textOf(entry)]));
    return textsAt(this.chunks(), entries);
  }
}
