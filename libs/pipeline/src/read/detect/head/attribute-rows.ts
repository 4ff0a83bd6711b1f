// Statistical offices and instruments put several labelled rows above the data, each with one
// attribute of every column: its title, its unit, its code. The descriptive one gives the names.
import { isTyped, type CellClassifier, type ColumnHint } from '../../records/column-hints.js';
import { NAME_LABEL, UNITS_LABEL, unitsOf } from '../../records/header-rows.js';
import { filledCount, hasRepeats, isFilled, usedWidth } from '../../records/line-kinds.js';
import type { TextRecord } from '../../records/record-reader.js';

/** Statistical offices write up to a dozen such rows. */
const MAX_ROWS = 20;
const CODE_LABEL = /(?:\b|^CD)(?:id|code|key|mnemonic|identifier)\W*$/i;
/** Capitals and digits, as in `A84423349V` or `BBEX3.D.USD`. Shorter ones, such as `CH1`, are names. */
const CODE = /^(?=.*\d|.*\..*\.)[A-Z\d._/-]{6,}$/;

/** The header's rows and those above it that have a label and then a cell for each column. */
export function attributeRows(
  above: TextRecord[],
  header: string[][],
  hints: ColumnHint[],
  classifier: CellClassifier,
): string[][] {
  const width = hints.findLastIndex(({ kind }) => kind !== 'blank') + 1;
  if (width < 2 || !(isTyped(hints[0].kind) || hints[0].kind === 'blank')) return [];
  return [...above.slice(-MAX_ROWS).map(({ cells }) => cells), ...header]
    .map((cells) => cells.map((cell) => cell.trim()))
    .filter(
      (cells) =>
        cells.length >= width &&
        usedWidth(cells) <= hints.length &&
        !isTyped(classifier.classify(cells[0]).kind),
    )
    .filter((cells) => 2 * filledCount(cells.slice(1)) >= width - 1);
}

/** Of several rows of names above attributes, one that repeats one word says nothing. */
export function descriptiveRows(rows: string[][]): string[][] {
  const describes = (cells: string[]): boolean => {
    const texts = cells
      .slice(1)
      .map((cell) => cell.trim())
      .filter(Boolean);
    return texts.length < 2 || texts.some((text) => text !== texts[0]);
  };
  return rows.some(describes) ? rows.filter(describes) : rows;
}

export function attributeUnits(rows: string[][]): string[] {
  return unitsOf(rows.findLast(([label]) => UNITS_LABEL.test(label)) ?? []);
}

/** Names from the descriptive row, if the header has none, or has only codes or repeats. */
export function describedNames(
  rows: string[][],
  names: string[],
  hints: ColumnHint[],
): string[] | undefined {
  const isValued = (_: string, column: number): boolean =>
    column > 0 && hints[column]?.kind !== 'blank';
  const [label, own] = [names[0].trim(), names.filter(isValued).map((name) => name.trim())];
  // Above two columns of numbers, `Title,…` is the title of the whole table.
  if (own.length === 1 && hints[0].kind !== 'date') return undefined;
  const areCodes =
    own.every((name) => CODE.test(name)) || (CODE_LABEL.test(label) && hints[0].kind === 'date');
  const isAttribute =
    rows.length > 2 &&
    (hasRepeats(own) ||
      (own.length === 1 &&
        rows.some(([other]) => NAME_LABEL.test(other) && other !== label) &&
        !/date|time|period|year/i.test(label)));
  if (own.some(isFilled) && !areCodes && !isAttribute) return undefined;
  const areNames = (cells: string[]): boolean => {
    const texts = cells.filter(isValued);
    return !hasRepeats(texts) && texts.every((text) => /\p{L}{2}/u.test(text) && !CODE.test(text));
  };
  const candidates = rows.filter((cells) => areNames(cells) && !UNITS_LABEL.test(cells[0]));
  const row =
    candidates.find(([first]) => NAME_LABEL.test(first)) ??
    (areCodes || hasRepeats(own) ? candidates.find(([first]) => first === '') : undefined);
  if (!row) return undefined;
  // Repeated names, such as those of a quantity, still say something beside the description.
  if (!areCodes && row[0] === '' && isFilled(label))
    return names.map((name, column) => `${name.trim()} ${row[column] ?? ''}`.trim());
  const first = /date|time|period|year|datum|zeit/i.test(label) ? label : '';
  return hints.map((_, column) => (column === 0 ? first : (row[column] ?? '')));
}
