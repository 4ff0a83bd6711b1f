// The faults that real.ts plants. Each changes the rows of a delivery, or gives undefined if the feed cannot have it.

export interface Target {
  /** The position of the column to spoil. */
  measure: number;
  /** That of a column whose keys have been the same in the last deliveries. */
  key?: number;
  /** The rows of the delivery three after this one, if the rows are dated. */
  later?: string[][];
}

export type Plant = (rows: string[][], target: Target) => string[][] | undefined;
type Change = (cell: string, row: number, cells: string[]) => string;

const inColumn =
  (change: Change): Plant =>
  (rows, { measure }) => {
    const cells = rows.map((row) => row[measure]);
    return rows.map((row, at) => row.with(measure, change(cells[at], at, cells)));
  };

/** The series of the middle row stands for any. */
const inOneSeries =
  (plant: Plant, minRows = 1): Plant =>
  (rows, target) => {
    const { key } = target;
    if (key === undefined) return undefined;
    const own = rows.filter((row) => row[key] === rows[rows.length >> 1][key]);
    const changed = own.length >= minRows ? plant(own, target) : undefined;
    if (!changed || changed.join() === own.join()) return undefined;
    return rows.flatMap((row) => (own.includes(row) ? changed.splice(0, 1) : [row]));
  };

const stuck = inColumn((_, __, cells) => cells.filter(Boolean)[cells.length >> 2]);
const timesTen = inColumn((cell) =>
  cell
    .replace(
      /^(-?\d+)(?:([.,])(\d))?/,
      (_, whole, mark, next) => `${+(whole + (next ?? 0))}${mark ?? ''}`,
    )
    .replace(/[.,]$/, ''),
);

/** Each key takes the name of the next. */
const shifted: Plant = (rows, { key }) => {
  if (key === undefined) return undefined;
  const names = [...new Set(rows.map((row) => row[key]))];
  return rows.map((row) => row.with(key, names[(names.indexOf(row[key]) + 1) % names.length]));
};

export const FAULTS: Record<string, [kind: string, plant: Plant]> = {
  '40% of the rows': ['rows', (rows) => rows.slice(0, Math.ceil(0.4 * rows.length))],
  'a third of a column missing': ['missing', inColumn((cell, row) => (row % 3 ? cell : ''))],
  'a stuck sensor': ['values', stuck],
  'values times 10': ['values', timesTen],
  'one series times 10': ['values', inOneSeries(timesTen)],
  'one series stuck': ['values', inOneSeries(stuck, 10)],
  'shifted rows': ['values', shifted],
  'a key lost': ['keys', inOneSeries(() => [])],
  'a key respelt': [
    'keys',
    inOneSeries((rows, { key = 0 }) => rows.map((row) => row.with(key, `${row[key]}9`))),
  ],
  'dates three deliveries ahead': ['dates', (_, { later }) => later],
};
