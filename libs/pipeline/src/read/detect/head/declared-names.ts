// Finds the names of the columns in a preamble that declares them, for a table without a header.
// Whatever the format, a declaration has exactly one entry for each column.
import { takeWhile } from '../../../core/lists/take-while.js';
import type { CellClassifier, ColumnHint } from '../../records/column-hints.js';
import { isProse } from '../../records/line-kinds.js';
import { listedIn, withoutRemarkMark } from './declaration-lines.js';

/** `name 0 = depth`, `Column 1: Date`, `Column.2: energy`, `3) speed` or `s0 legend "Pressure"`. */
const NUMBERED =
  /^([\p{L}_ \t.[(]{0,30}?)(\d{1,4})(?![\d.]\d)[\])]?((?: ?(?:legend|name|label|title))?\s*[-:=.),]?)\s*(.+)$/iu;
const NAMES_KEY =
  /^(?:(?:data|column|field|channel)[ _-]?)?(?:fields?|col(?:umn)?s?|var(?:iable)?s|names|labels|head(?:er|ing)s?|format|legend|spalten|L)$/i;
/** A numbered list of other things may be as long as the columns are many, if they are few. */
const NUMBERED_KEY = /name|col|field|var|chan|legend|label|param|series|sensor|spalte/i;
const MIN_WITHOUT_KEY = 3;
const SECTION_NAME = /^(?:name|label|title|identification|description)\s*[:=]\s*(.+)$/i;
const X_LABEL = /^x[ _-]?(?:axis)?[ _-]*(?:label|title|name)\W+(.+?)"?$/i;
/** A key before each name, a keyword as in `@attribute`, or the tag of a list, as in `_atom_site_x`. */
const KEYWORD_LINES = [
  /^(?:column|field|variable|channel|signal)(?:[ _]?name)?\s*[:=\t]\s*(.+)$/i,
  /^(?:name|label)\s*[:=\t]\s*(.+)$/i,
  /^attribute\s+('[^']+'|"[^"]+"|\S+)/i,
  /^(_[\w.-]+)$/,
];
/** `DEPT.M : Depth`: a short name, perhaps a unit, and what it means. */
const DEFINITION = /^([\p{L}_][^\s:=.]{0,23})\s*(?:\.(\S*)[^:]*)?(?::|=|\s-\s)\s*\S/u;
const DEFINITIONS_HEADING = /column|field|variable|curve|legend|spalte/i;

/** Further attributes may follow a name, after a tab. */
function unquoted(text: string): string {
  return text
    .trim()
    .split('\t')[0]
    .replace(/^(["'])(.*)\1$/, '$2');
}

/** Writes `[Channel 1]` and the `Name = depth` under it as one line. */
function withSectionsNamed(lines: string[]): string[] {
  return lines.map((line, at) => {
    const section = /^\[(\D+\d+)\]$/.exec(line)?.[1];
    const name = section && SECTION_NAME.exec(lines[at + 1] ?? '')?.[1];
    return name ? `${section}: ${name}` : line;
  });
}

/** The lines of each form that count from 0 or 1, as lists of what follows the number. */
function numberedLists(lines: string[]): { key: string; entries: string[] }[] {
  const lists: { key: string; entries: string[]; next: number }[] = [];
  for (const line of lines) {
    const [, before, number, after, entry] = NUMBERED.exec(line) ?? [];
    if (entry === undefined) continue;
    const key = `${before.trim()}#${after.trim()}`;
    const list = lists.findLast((each) => each.key === key && each.next === Number(number));
    if (list) [list.next] = [list.next + 1, list.entries.push(unquoted(entry))];
    else if (Number(number) <= 1)
      lists.push({ key, entries: [unquoted(entry)], next: Number(number) + 1 });
  }
  return lists;
}

function numbered(lines: string[], width: number): string[][] {
  const lists = numberedLists(lines).toSorted(
    (a, b) => Number(NUMBERED_KEY.test(b.key)) - Number(NUMBERED_KEY.test(a.key)),
  );
  return lists.flatMap(({ key, entries }) => {
    if (!NUMBERED_KEY.test(key)) return width >= MIN_WITHOUT_KEY ? [entries] : [];
    // The legend of a plot names all columns but that of its axis.
    const axis = lines.map((line) => X_LABEL.exec(line)?.[1]).find(Boolean);
    return axis === undefined ? [entries] : [entries, [axis, ...entries]];
  });
}

/** Runs of lines that each declare one column, by a keyword or under a heading. */
function oneEachLine(lines: string[]): string[][] {
  const byKeyword = KEYWORD_LINES.map((form) =>
    lines.flatMap((line) => form.exec(line)?.[1] ?? []).map(unquoted),
  );
  const underHeadings = lines.flatMap((heading, at) => {
    if (!DEFINITIONS_HEADING.test(heading)) return [];
    const matches = lines
      .slice(at + 1)
      .filter((line) => /[\p{L}\d]/u.test(line))
      .map((line) => DEFINITION.exec(line));
    // The list may have a heading line of its own.
    const run = takeWhile(matches.slice(matches[0] ? 0 : 1), Boolean);
    return [run.map((match) => (match?.[2] ? `${match[1]} (${match[2]})` : (match?.[1] ?? '')))];
  });
  return [...byKeyword, ...underHeadings];
}

export function declaredNames(
  preamble: string[],
  hints: ColumnHint[],
  classifier: CellClassifier,
): string[] | undefined {
  const width = hints.findLastIndex(({ kind }) => kind !== 'blank') + 1;
  if (width < 2) return undefined;
  const lines = withSectionsNamed(preamble.map(withoutRemarkMark));
  const timeColumns = hints.findLastIndex(({ kind }) => kind === 'date' || kind === 'time') + 1;
  const areNames = (names: string[]): boolean =>
    names.length === width &&
    new Set(names).size > (width - timeColumns) / 2 &&
    2 * names.filter((name) => isProse(name) && name.endsWith('.')).length < width &&
    names.some(Boolean) &&
    names.every((name, column) =>
      name === ''
        ? column < timeColumns
        : /\p{L}/u.test(name) && classifier.classify(name).kind === 'text',
    );
  const lists = [...listedIn(lines, NAMES_KEY), ...numbered(lines, width), ...oneEachLine(lines)];
  // A list of channels leaves out the columns of the time.
  const unnamed = new Array<string>(timeColumns).fill('');
  const found = [...lists, ...lists.map((list) => [...unnamed, ...list])].find(areNames);
  return found && hints.map((_, column) => found[column] ?? '');
}
