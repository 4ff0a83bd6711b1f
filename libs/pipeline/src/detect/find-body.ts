// Finds the table's width, what its columns hold, and its first row.
import { Fit, habitOf, isTyped, type Glancer } from '../records/habits.js';
import { couldBeNames, filledCount, isComment } from '../records/line-kinds.js';
import { isBlank, type TextRecord } from '../records/record-reader.js';
import { hasNumbersAsNames } from './numbers-as-names.js';
import { commonWidth, contentOf } from './weigh-syntax.js';

/** An earlier table is the table, unless a later one is this many times its size. */
const DWARFED = 5;
const LEAST_ROWS_ABOVE_NAMES = 3;

export interface Body {
  fit: Fit;
  /** The index in the sample of the first row; -1 if no column has a type to tell rows by. */
  first: number;
}

function hasValues({ cells }: TextRecord, glancer: Glancer): boolean {
  return cells.some((cell) => isTyped(glancer.at(cell).look));
}

/** A line such as `Interval,10,,`: no more than a name and a value, in a wider table. */
export function isSetting({ cells }: TextRecord, width: number, glancer: Glancer): boolean {
  return width > 2 && filledCount(cells.slice(2)) === 0 && glancer.at(cells[0]).look === 'text';
}

/** The width of the first thing that has names and rows, or else the commonest one. */
function chooseWidth(content: TextRecord[], glancer: Glancer): number {
  const common = commonWidth(content);
  const cellsOf = (width: number): number =>
    width * content.filter(({ count }) => count === width).length;
  const tables = content.filter((names, at) => {
    const [first, second] = [content[at + 1], content[at + 2]];
    if (first?.count !== names.count || second?.count !== names.count) return false;
    return (
      couldBeNames(names.cells, glancer) && hasValues(first, glancer) && hasValues(second, glancer)
    );
  });
  // Two columns that begin with a word may be `key,value` settings above a wider table.
  const isSettings = (names: TextRecord): boolean =>
    names.count === 2 && glancer.at(content[content.indexOf(names) + 1].cells[0]).look === 'text';
  const last = content[content.length - 1];
  const table = tables.find((names) => {
    if (isSettings(names) && (common > 2 || tables.some((other) => other.count > 2))) return false;
    return (
      DWARFED * cellsOf(names.count) >= cellsOf(common) ||
      (common === 2 && last.count === names.count)
    );
  });
  return table?.count ?? common;
}

export function fitOf(rows: TextRecord[], width: number, glancer: Glancer): Fit {
  const columns = Array.from({ length: width }, (_, column) =>
    rows.map(({ cells }) => cells[column] ?? ''),
  );
  return new Fit(
    columns.map((cells) => habitOf(cells, glancer)),
    glancer,
  );
}

/** The rows to learn the columns from: those with values, up to another table of the same width. */
function typicalRows(sample: TextRecord[], rows: TextRecord[], glancer: Glancer): TextRecord[] {
  const width = rows[0].count;
  const valued = rows.filter((row) => hasValues(row, glancer));
  const full = valued.filter((row) => !isSetting(row, width, glancer));
  const typical = full.length > 0 ? full : valued;
  const runs: TextRecord[][] = [[]];
  const members = new Set(typical);
  sample.forEach((record, at) => {
    if (members.has(record)) runs[runs.length - 1].push(record);
    else if (
      at > 0 &&
      sample.slice(Math.max(0, at - 2), at).some(isBlank) &&
      couldBeNames(record.cells, glancer)
    )
      runs.push([]);
  });
  const isSettings = (run: TextRecord[]): boolean =>
    width === 2 && glancer.at(run[0].cells[0]).look === 'text';
  const longest = Math.max(...runs.map((run) => run.length));
  return (
    runs.find((run) => run.length > 0 && (isSettings(run) ? 2 : DWARFED) * run.length > longest) ??
    []
  );
}

export function findBody(sample: TextRecord[], glancer: Glancer): Body {
  const content = contentOf(sample);
  const width = chooseWidth(content, glancer);
  const rows = content.filter(({ count }) => count === width);
  const typical = typicalRows(sample, rows, glancer);
  // The first may be a header with numbers in it, and should not vote.
  const fit = fitOf(typical.length > 1 ? typical.slice(1) : typical, width, glancer);
  const mostlyWords =
    2 * typical.length < rows.length - 4 &&
    typical.length < 0.1 * rows.length &&
    rows.indexOf(typical[0]) < rows.length - typical.length - 1;
  if (!fit.hasTypes || mostlyWords) return { fit: fitOf(rows.slice(1), width, glancer), first: -1 };

  const isRow = (record: TextRecord): boolean => {
    const { matches, misfits } = fit.tally(record.cells);
    return (
      record.count === width &&
      matches > 0 &&
      matches >= misfits &&
      !(isComment(record.cells) && !fit.fits(record.cells))
    );
  };
  const from = sample.indexOf(typical[0]);
  let first = sample.findIndex((record, at) => at >= from && isRow(record));
  if (first < 0) return { fit, first: -1 };
  const nextRow = (after: number): number =>
    sample.findIndex((record, at) => at > after && isRow(record));
  // A line or two with values, and names below them: those lines were settings.
  const early = sample.slice(first).filter(isRow).slice(0, LEAST_ROWS_ABOVE_NAMES);
  const namesAt = sample.findIndex(
    (record, at) =>
      at > first &&
      record.count === width &&
      couldBeNames(record.cells, glancer) &&
      !fit.fits(record.cells),
  );
  if (namesAt >= 0 && nextRow(namesAt) >= 0) {
    const above = early.filter((row) => sample.indexOf(row) < namesAt);
    const repeats = sample
      .slice(0, first)
      .some(({ cells }) => cells.join() === sample[namesAt].cells.join());
    const settings = above.every((row) => glancer.at(row.cells[0]).look === 'text');
    if (
      above.length < LEAST_ROWS_ABOVE_NAMES &&
      settings &&
      !repeats &&
      width === 2 &&
      isBlank(sample[namesAt - 1])
    )
      first = nextRow(namesAt);
  }
  const below = sample.slice(first + 1).filter(isRow);
  const namesAbove = sample.slice(0, first).findLast((record) => !isBlank(record));
  const isNamed =
    namesAbove?.count === width &&
    filledCount(namesAbove.cells) === width &&
    !isComment(namesAbove.cells);
  if (!isNamed && below.length > 0 && hasNumbersAsNames(sample[first], below, fit))
    first = nextRow(first);
  return { fit, first };
}
