// Hints about what each column usually holds, taken from the first rows. They decide whether a
// repair is plausible and whether a line is a row at all, but never a column's type.
import type { CellReader } from '../cells/cell-reader.js';

/** A `marker` is any word for "no value". */
export type CellClass = 'blank' | 'marker' | 'number' | 'date' | 'time' | 'boolean' | 'text';
const TYPED: CellClass[] = ['number', 'date', 'time', 'boolean'];

export interface ColumnHint {
  /** `blank` if the column has no values in the first rows. */
  kind: CellClass;
  neverBlank: boolean;
  /** In a text column: some cells are numbers or dates. */
  mixed: boolean;
  /** Whether all numbers are whole, or none is; null if they vary. */
  whole: boolean | null;
  range: [number, number] | null;
  /** Words that recur among a typed column's cells, and so may stand for "no value". */
  words: string[];
}

export interface ClassifiedCell {
  kind: CellClass;
  value: number;
  whole: boolean;
}

/**
 * The cost of a cell of the wrong type. Unusual cells cost 1 or 2, so no row of them reaches it.
 */
export const WRONG_TYPE_COST = 1e6;
/** A clear majority: higher loses the hint in dirty columns, lower gives one to mixed text. */
const MIN_TYPED_SHARE = 0.6;
/** Holds the sample of a wide table, whose cells are each asked for several times, in a few megabytes. */
const MAX_CACHED_CELLS = 60_000;
/** Longer cells are taken for text unparsed: numbers and dates are hardly ever so long. */
const MAX_PARSED_LENGTH = 100;

export function isTyped(kind: CellClass): boolean {
  return TYPED.includes(kind);
}

/** Classifies cell texts, and caches the results. */
export class CellClassifier {
  private readonly seen = new Map<string, ClassifiedCell>();

  constructor(private readonly reader: CellReader) {}

  classify(text: string): ClassifiedCell {
    if (text.length > MAX_PARSED_LENGTH)
      return { kind: text.trim() ? 'text' : 'blank', value: NaN, whole: false };
    let classified = this.seen.get(text);
    if (!classified) {
      if (this.seen.size >= MAX_CACHED_CELLS) this.seen.clear();
      this.seen.set(text, (classified = this.read(text)));
    }
    return classified;
  }

  private read(text: string): ClassifiedCell {
    const kind = this.reader.readText(text);
    const { number, word } = this.reader;
    if (kind === 'number') return { kind, value: number.value, whole: number.whole };
    if (kind !== 'word') return { kind, value: NaN, whole: false };
    const isTruth = word.meaning === 'true' || word.meaning === 'false';
    const found = !isTruth ? 'marker' : word.text.length === 1 ? 'text' : 'boolean';
    return { kind: found, value: NaN, whole: false };
  }
}

export function columnHintOf(cells: string[], classifier: CellClassifier): ColumnHint {
  const classes = cells.map((cell) => classifier.classify(cell));
  const counts = new Map<CellClass, number>();
  for (const { kind } of classes) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  const countOf = (kind: CellClass): number => counts.get(kind) ?? 0;
  const texts = cells.filter((_, row) => classes[row].kind === 'text').map((cell) => cell.trim());
  const [typed, count] = TYPED.map((kind) => [kind, countOf(kind)] as const).sort(
    (a, b) => b[1] - a[1],
  )[0];
  const present = cells.length - countOf('blank') - countOf('marker');
  const oneWord =
    typed === 'number' && texts.length > 1 && texts.every((text) => text === texts[0]);
  const isTypedColumn = count > 0 && (count >= MIN_TYPED_SHARE * present || (oneWord && count > 1));
  const kind = isTypedColumn ? typed : present > 0 ? 'text' : 'blank';
  const numbers = kind === 'number' ? classes.filter((cell) => cell.kind === 'number') : [];
  const values = numbers.map(({ value }) => value).filter(Number.isFinite);
  const wholes = numbers.filter(({ whole }) => whole).length;
  return {
    kind,
    neverBlank: countOf('blank') === 0,
    mixed: kind === 'text' && count > 0,
    whole: wholes === 0 || wholes === numbers.length ? wholes > 0 : null,
    range: values.length > 0 ? [Math.min(...values), Math.max(...values)] : null,
    words: isTypedColumn && oneWord ? [texts[0]] : [],
  };
}

/** A scorer whose hints come from these rows. */
export function scorerOf(
  rows: { cells: string[] }[],
  width: number,
  classifier: CellClassifier,
): RowScorer {
  const hintOf = (_: unknown, column: number): ColumnHint =>
    columnHintOf(
      rows.map(({ cells }) => cells[column] ?? ''),
      classifier,
    );
  return new RowScorer(Array.from({ length: width }, hintOf), classifier);
}

/** Scores how well cells and rows match the column hints. A lower cost is a better match. */
export class RowScorer {
  readonly width: number;
  readonly hasTypes: boolean;

  constructor(
    readonly hints: ColumnHint[],
    readonly classifier: CellClassifier,
  ) {
    this.width = hints.length;
    this.hasTypes = hints.some((hint) => isTyped(hint.kind));
  }

  /** 0 for a usual cell, a little for an unusual one, and WRONG_TYPE_COST for one of the wrong type. */
  cost(text: string, column: number): number {
    const hint = this.hints[column];
    const cell = this.classifier.classify(text);
    const { value, whole } = cell;
    const kind = cell.kind;
    if (kind === 'blank') return hint.neverBlank ? 1 : 0;
    if (kind === 'marker') return 0;
    if (hint.kind === 'blank') return 1;
    if (hint.kind === 'text') return isTyped(kind) && !hint.mixed ? 1 : 0;
    if (kind !== hint.kind) return hint.words.includes(text.trim()) ? 0 : WRONG_TYPE_COST;
    if (!hint.range) return 0;
    const [min, max] = hint.range;
    // A value is unusual beyond one more range on either side, or 1% if the column barely varies.
    const margin = Math.max(max - min, Math.abs(max) / 100);
    return (hint.whole === !whole ? 1 : 0) + (value < min - margin || value > max + margin ? 1 : 0);
  }

  rowCost(cells: string[]): number {
    return cells.reduce((sum, cell, column) => sum + this.cost(cell, column), 0);
  }

  /** Whether the cells make a whole row with nothing of the wrong type. */
  fits(cells: string[]): boolean {
    return (
      cells.length === this.width &&
      cells.every((cell, column) => this.cost(cell, column) < WRONG_TYPE_COST)
    );
  }

  /** How many cells in typed columns are of their column's type, and how many are not. */
  tally(cells: string[]): { matches: number; mismatches: number } {
    let [matches, mismatches] = [0, 0];
    cells.slice(0, this.width).forEach((cell, column) => {
      const kind = this.hints[column].kind;
      if (isTyped(kind) && this.classifier.classify(cell).kind === kind) matches++;
      else if (this.cost(cell, column) >= WRONG_TYPE_COST) mismatches++;
    });
    return { matches, mismatches };
  }
}
