// A trace is one series of a measure as it is drawn: in order of the axis, thinned, and broken at gaps.
import type { Points } from '../../core/profile/models.js';
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { Gap } from '../../core/profile/structure.js';
import { digitsFor, toSignificant } from '../../core/text/numbers.js';
import { mapped } from '../../stats/arrays/mapped.js';
import { reordered } from '../../stats/series/series.js';
import { readValues } from '../../store/stored-columns.js';
import type { Workspace } from '../../store/workspace.js';
import { nameOfKey, seriesIn, type NamedSeries } from '../wording/series-sentences.js';
import { readSeriesRows, type SeriesRows } from './series-rows.js';
import { thin } from './thin.js';

/** More colours than this cannot be told apart. */
const MAX_SERIES = 8;
// Beside the gaps of the axis, a line breaks where values are missing for this many usual distances
// and this share of its length. Less would cut a line of working days at every weekend.
const BREAK_DISTANCES = 5;
const BREAK_SHARE = 0.005;

export interface Trace extends Points {
  models: NamedSeries;
  /** The indexes of the points that are not joined to the one before. */
  breaks: number[];
  gaps: Gap[];
  isThinned: boolean;
}

/** The indexes after a gap or a long stretch without values. */
export function breaksIn(x: number[], gaps: Gap[]): number[] {
  if (x.length < 2) return [];
  const distances = mapped(new Float64Array(x).subarray(1), (next, i) => next - x[i]).sort();
  // The upper quartile, as thinning leaves pairs of points close together.
  const usual = distances[Math.floor(0.75 * (distances.length - 1))];
  const longest = Math.max(BREAK_DISTANCES * usual, BREAK_SHARE * (x[x.length - 1] - x[0]));
  const breaks: number[] = [];
  for (let i = 1, next = 0; i < x.length; i++) {
    while (next < gaps.length && gaps[next].from < x[i - 1]) next++;
    const hasGap = next < gaps.length && gaps[next].to <= x[i];
    if (hasGap || (usual > 0 && x[i] - x[i - 1] > longest)) breaks.push(i);
  }
  return breaks;
}

/** Those that a finding names, then the first, in the order of the table. */
function drawnSeries(column: ColumnProfile, { findings = [] }: Profile): NamedSeries[] {
  const all = seriesIn(column);
  const about = findings.filter((finding) => finding.column === column.name);
  const isNamed = ({ key }: NamedSeries): boolean =>
    about.some(({ message }) => key.every((text) => message.includes(text)));
  const chosen = new Set([...new Set([...all.filter(isNamed), ...all])].slice(0, MAX_SERIES));
  return all.filter((series) => chosen.has(series));
}

/** Rounds a column's values to as many digits as a chart can use. */
export function roundingOf({ stats }: ColumnProfile): (value: number) => number {
  const digits = stats ? digitsFor(stats.median, stats.iqr || stats.max - stats.min, 7) : 7;
  return (value) => (Number.isInteger(value) ? value : toSignificant(value, digits));
}

export class Traces {
  private rowsOf?: (key: string[]) => SeriesRows;
  private buffer?: Float64Array;

  constructor(
    private readonly workspace: Workspace,
    private readonly profile: Profile,
  ) {}

  /** The column's series share `maxPoints`. A series without values is left out. */
  of(column: ColumnProfile, maxPoints: number): Trace[] {
    const { workspace, profile } = this;
    const rowsOf = (this.rowsOf ??= readSeriesRows(workspace, profile));
    const values = readValues(
      workspace.folder,
      column,
      (this.buffer ??= new Float64Array(profile.rows)),
    );
    const short = roundingOf(column);
    const drawn = drawnSeries(column, profile);
    const traces = drawn.map((models) => {
      const { x, rows } = rowsOf(models.key);
      const y = rows ? reordered(values, rows, new Float64Array(rows.length)) : values;
      const points = thin(x, y, maxPoints / drawn.length);
      const gaps = (profile.structure?.gaps ?? [])
        .filter(({ key }) => !key?.length || nameOfKey(key) === nameOfKey(models.key))
        .sort((a, b) => a.from - b.from);
      const isThinned = x.length > maxPoints / drawn.length;
      const breaks = breaksIn(points.x, gaps);
      return { models, x: points.x, y: points.y.map(short), breaks, gaps, isThinned };
    });
    return traces.filter(({ x }) => x.length > 0);
  }
}

/** Points with a NaN at each break, which is how SVG marks and MATLAB are told of one. */
export function withBreaks({ x, y }: Points, breaks: number[]): Points {
  const broken = new Set(breaks);
  const open = (values: number[]): number[] =>
    broken.size === 0
      ? values
      : values.flatMap((value, i) => (broken.has(i) ? [NaN, value] : value));
  return { x: open(x), y: open(y) };
}
