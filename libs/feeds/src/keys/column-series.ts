// Checks each series of one column against its own past.
//
// Real series have far heavier tails than Student's t, and a feed may have hundreds. So each column also remembers the
// largest distance among its series in each recent delivery, and a fault must be several times the largest of those.
import { keyOf, type Fault } from '../fault.js';
import { linesText, onLines } from '../lines.js';
import { median, studentLimit } from '../quantiles.js';
import { listed, rounded } from '../wording.js';
import { fallenOf, withTotal, type UsualTotal } from './running-total.js';
import {
  comesInBursts,
  distanceOf,
  hasMovedFar,
  withReading,
  type Known,
  type Reading,
  type StoredPasts,
} from './series-past.js';
import { disorderOf } from './shifted-rows.js';

/** A series is judged once it has shown each day of a week. */
const MIN_STEPS = 6;
/** Its distances are noted from here on, so that some are known by then. */
const MIN_NOTED_STEPS = 2;
const MIN_FREEDOM = 4;
const MAX_RECENT = 30;
/** A move that most series make is the weather. That of the whole column has its own check. */
const MIN_RATIO_TO_OTHERS = 3;
/** Two of thirty series that change places make about this disorder. */
const MIN_DISORDER = 0.1;
const MIN_DISORDER_RATIO = 4;
/** In usual steps. A series further from its range than this has not just crossed a neighbour. */
const MIN_MISPLACED_DISTANCE = 3;
/** Fewer values can be equal by chance. */
const MIN_STUCK_COUNT = 5;
/** A series whose spread has been below this share of the usual is sometimes calm, and may be flat. */
const MIN_STEADY_SD_SHARE = 0.2;
/** Bounds what an alert stores. The worst are named. */
const MAX_FAULTS = 3;

export interface UsualColumnSeries {
  name: string;
  pasts: StoredPasts;
  /** Of each recent delivery: its largest distance as a share of the limit, and its disorder. */
  distances: number[];
  disorders: number[];
  /** The deliveries since a series was flat without fault. */
  varying: number;
  total: UsualTotal;
}

export interface SeriesContext {
  column: string;
  /** Empty if the table is one series, of which only a fall is checked here. */
  keyColumns: string[];
  isCount: boolean;
  isRedacted: boolean;
  /** How rare a sound distance should be, as a normal deviate. */
  z: number;
  /** By what factor a distance must exceed the recent ones. */
  margin: number;
}

export interface SeriesFinding {
  type: 'shifted' | 'falls' | 'stuck' | 'level';
  fault: Fault;
  readings: Reading[];
}

export interface ColumnSeriesCheck {
  findings: SeriesFinding[];
  /** `open` are the findings that nobody has accepted. After `isJump`, the whole column has another level. */
  learnt: (open: SeriesFinding[], isJump: boolean) => UsualColumnSeries;
}

export function newColumnSeries(name: string): UsualColumnSeries {
  return { name, pasts: {}, distances: [], disorders: [], varying: 0, total: { rises: 0 } };
}

const isFlat = ({ count, sd }: Reading): boolean => count >= MIN_STUCK_COUNT && sd === 0;

/** A value that is the extreme of two other series as well is a bound of the measure, as 100% is of humidity. */
function isAtBound({ mean }: Reading, all: Reading[]): boolean {
  return all.filter(({ min, max }) => min < max && (min === mean || max === mean)).length >= 2;
}

function findingOf(type: SeriesFinding['type'], one: Known, context: SeriesContext): SeriesFinding {
  const { column, keyColumns, isRedacted } = context;
  const { id, name, lines, count, mean, min, past } = one;
  const width = Math.max(past.high - past.low, Math.abs(mean - past.last));
  const [seen, low, high] = [mean, past.low, past.high].map((value) => rounded(value, width));
  const side = mean < past.low ? 'lower' : 'higher';
  let what = `${count > 1 ? 'has a mean of' : 'is'} ${seen}, where ${low === high ? low : `${low} to ${high}`} is usual`;
  if (isRedacted) what = `has a ${side} mean than usual`;
  if (type === 'falls') what = `falls from ${past.max} to ${min}, where it has only risen so far`;
  if (type === 'stuck')
    what = `has ${isRedacted ? 'one value' : `the value ${mean}`} in every row, where it usually varies`;
  const series = keyColumns.length === 0 ? '' : name === null ? ' of one series' : ` of "${name}"`;
  const fault: Fault = {
    kind: 'values',
    column,
    key: keyOf('values', column, type === 'level' ? side : type, String(id)),
    size: type === 'level' ? Math.abs(mean - past.last) : undefined,
    description: `"${column}"${series} ${what}`,
    where: onLines(lines),
  };
  return { type, fault, readings: [one] };
}

function shiftedFinding(
  misplaced: Known[],
  all: Reading[],
  { column, keyColumns }: SeriesContext,
): SeriesFinding {
  const names = misplaced.flatMap(({ name }) => (name === null ? [] : `"${name}"`));
  const lines = misplaced.flatMap((one) => (one.lines ? parseInt(one.lines) : []));
  const hasMoreLines = misplaced.some(({ count }) => count > 1);
  const examples = names.length > 0 ? `, as for ${listed(names.slice(0, 2), ' and ')}` : '';
  const fault: Fault = {
    kind: 'values',
    column,
    key: keyOf('values', column, 'shifted'),
    description: `"${column}" seems to have its values against the wrong "${keyColumns.join('" and "')}"${examples}`,
    where: onLines(
      linesText(
        lines.sort((a, b) => a - b),
        hasMoreLines,
      ),
    ),
  };
  return { type: 'shifted', fault, readings: all };
}

export function checkColumnSeries(
  usual: UsualColumnSeries,
  readings: Reading[],
  context: SeriesContext,
): ColumnSeriesCheck {
  const { keyColumns, isCount, isRedacted, z, margin } = context;
  const isKeyed = keyColumns.length > 0;
  const known = readings.filter((one): one is Known => one.past !== undefined);
  const measured = known.filter(({ mean }) => !Number.isNaN(mean));
  const ranked = (isKeyed ? measured : [])
    .filter(({ past }) => past.steps >= MIN_NOTED_STEPS)
    .map((one) => {
      const distance = distanceOf(one, isCount && one.count === 1);
      const limit = studentLimit(z, Math.max(MIN_FREEDOM, one.past.steps));
      return { one, distance, share: comesInBursts(one.past) ? 0 : distance / limit };
    })
    .sort((a, b) => b.share - a.share);
  const { disorder, isSameSet } = disorderOf(measured);

  function findAll(): SeriesFinding[] {
    const misplaced = ranked.filter(({ distance }) => distance > MIN_MISPLACED_DISTANCE);
    const maxDisorder = Math.max(MIN_DISORDER, MIN_DISORDER_RATIO * Math.max(...usual.disorders));
    const isOrdered = usual.disorders.length >= MIN_FREEDOM;
    if (isOrdered && isSameSet && disorder > maxDisorder && misplaced.length >= 2) {
      return [
        shiftedFinding(
          misplaced.map(({ one }) => one),
          readings,
          context,
        ),
      ];
    }
    const fallen = isRedacted ? [] : fallenOf(usual.total, measured);
    const stuck = known.filter(
      (one) =>
        isKeyed &&
        isFlat(one) &&
        Math.min(usual.varying, one.past.steps) >= MIN_STEPS &&
        one.past.minSd > MIN_STEADY_SD_SHARE * one.past.sd &&
        !isAtBound(one, readings),
    );
    const ofOthers = median(ranked.slice(1).map(({ share }) => share)) || 0;
    const limit = Math.max(
      1,
      margin * Math.max(...usual.distances),
      MIN_RATIO_TO_OTHERS * ofOthers,
    );
    const moved = ranked
      .filter(({ one, share }) => share > limit && one.past.steps >= MIN_STEPS && hasMovedFar(one))
      .map(({ one }) => one)
      .filter((one) => !fallen.includes(one) && !stuck.includes(one));
    const groups = [
      ['falls', fallen],
      ['stuck', stuck],
      ['level', moved],
    ] as const;
    // The last of the named ones stands for the rest.
    return groups.flatMap(([type, all]) =>
      all.slice(0, MAX_FAULTS).map((one, at) => ({
        ...findingOf(type, one, context),
        readings: at < MAX_FAULTS - 1 ? [one] : all.slice(at),
      })),
    );
  }
  const findings = findAll();

  function learnt(open: SeriesFinding[], isJump: boolean): UsualColumnSeries {
    if (open.some(({ type }) => type === 'shifted')) return usual;
    // A total goes on from where it fell to, as a new meter does.
    const refused = new Set(open.flatMap((one) => (one.type === 'falls' ? [] : one.readings)));
    const atFault = new Set(findings.flatMap((one) => one.readings));
    const entries = readings
      .filter((one) => !Number.isNaN(one.mean) && !refused.has(one))
      .map((one) => [one.id, withReading(one, isJump || atFault.has(one))] as const);
    // Of series that are absent, as many are kept as there are present ones, the longest known first.
    const ids = new Set(entries.map(([id]) => id));
    const absent = Object.entries(usual.pasts)
      .filter(([id, past]) => !ids.has(Number(id)) && past?.[0])
      .sort(([, a], [, b]) => (b?.[0] ?? 0) - (a?.[0] ?? 0))
      .slice(0, readings.length);
    const largest = isJump ? undefined : ranked.find(({ one }) => !atFault.has(one))?.share;
    const withLatest = (recent: number[], value?: number): number[] =>
      value === undefined ? recent : [...recent, +value.toPrecision(2)].slice(-MAX_RECENT);
    const isRanked = measured.length > 1 && !isJump && findings.length === 0;
    return {
      name: context.column,
      pasts: Object.fromEntries([...absent, ...entries]) as StoredPasts,
      distances: withLatest(usual.distances, largest),
      disorders: withLatest(usual.disorders, isRanked ? disorder : undefined),
      varying: readings.some((one) => isFlat(one) && !refused.has(one) && one.past?.minSd)
        ? 0
        : usual.varying + 1,
      total: withTotal(
        usual.total,
        measured,
        open.some(({ type }) => type === 'falls'),
      ),
    };
  }
  return { findings, learnt };
}
