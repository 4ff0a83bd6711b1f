// Whether values stand against the wrong keys, as when a sender sorts some columns and not the others.
//
// That a row fits another key's old row better than its own proves little: so it does wherever each
// day's values are new draws, such as rainfall. One of two further signs is needed. Either the fits
// are closer than chance makes them, or the keys differ so much in size that they cannot trade places.

/** In standard deviations. A row that is nearer to its own old row has stayed where it was. */
const MIN_MOVE = 0.25;
/** "Far better": the other key's row is this many times as near. */
const FAR_BETTER = 3;
/** Fewer rows may trade places by chance. */
const MIN_ROWS = 4;
/** Bounds the search, which takes each of these rows through all others. */
const MAX_TRIED_ROWS = 400;
/** Distances below this, in standard deviations, count as equal. */
const RESOLUTION = 1e-4;
/** One row's evidence is the log of a ratio of two distances. By chance, it is about logistic. */
const CHANCE_SD = Math.PI / Math.sqrt(3);
/** Keeps a few exact repeats of round numbers from deciding. */
const MAX_EVIDENCE = 4;
/** In standard errors. It is high because neighbouring rows' evidence is not independent. */
const MIN_SCORE = 4.5;
/** A leap is a change by this factor, which growth or noise seldom makes from one delivery to the next. */
const LEAP = 4;
/** One or two erratic measures are common. A key that leaps in most of this many has changed its size. */
const MIN_LEAPING_MEASURES = 3;
/** Of the changed rows. A few small keys may always leap. */
const MIN_LEAPING_SHARE = 1 / 3;

/** A value for each measure; NaN where it is missing. */
export type Measures = number[];

export interface Sample {
  /** Changed rows, each with the place and the values of its own old row. */
  rows: { place: number; old: Measures; now: Measures }[];
  /** Old rows among which a better fit is sought. */
  olds: { place: number; old: Measures }[];
}

export interface Misplacement {
  /** False if the values may just as well be unrelated from one delivery to the next. */
  isLikely: boolean;
  /** The share of the sample's rows that fit another key far better. */
  share: number;
  /** The clearest case: the places of its own old row, and of the one that it fits. */
  example: { own: number; fitting: number };
}

interface Scale {
  /** Linear near zero and logarithmic beyond the usual size, in standard deviations. */
  scaled(value: number): number;
  /** The smallest size above zero. */
  step: number;
}

function scaleOf(values: number[]): Scale {
  const present = values.filter(Number.isFinite);
  const sizes = Float64Array.from(present.filter(Boolean), Math.abs).sort();
  const [step = 1, usual = 1] = [sizes[0], sizes[sizes.length >> 1]];
  const bent = present.map((value) => Math.asinh(value / usual));
  const mean = bent.reduce((sum, value) => sum + value, 0) / bent.length;
  const sd = Math.sqrt(bent.reduce((sum, value) => sum + (value - mean) ** 2, 0) / bent.length);
  return { scaled: (value) => Math.asinh(value / usual) / (sd || 1), step };
}

/** A value that only one of the rows has counts as one standard deviation. */
function distance(a: Measures, b: Measures): number {
  let sum = 0;
  for (let at = 0; at < a.length; at++) {
    const gap = Math.abs(a[at] - b[at]);
    sum += Number.isNaN(gap) ? Number(Number.isNaN(a[at]) !== Number.isNaN(b[at])) : gap;
  }
  return sum / a.length;
}

interface Point {
  place: number;
  values: Measures;
}

function nearest(to: Point, points: Point[]): { place: number; distance: number } {
  let best = { place: to.place, distance: Infinity };
  for (const { place, values } of points) {
    const found = place === to.place ? Infinity : distance(to.values, values);
    if (found < best.distance) best = { place, distance: found };
  }
  return best;
}

/** 1 or -1 if most measures leap up or down, else 0. The step keeps a count's 0 to 1 from being a leap. */
function leapOf(old: Measures, now: Measures, scales: Scale[]): number {
  const leaps = scales.map(({ step }, at) => {
    const ratio = Math.min(old[at], now[at]) >= 0 ? (now[at] + step) / (old[at] + step) : 1;
    return Number(ratio >= LEAP) - Number(ratio <= 1 / LEAP);
  });
  const net = leaps.reduce((sum, leap) => sum + leap, 0);
  return Math.abs(net) >= Math.max(MIN_LEAPING_MEASURES, scales.length / 2) ? Math.sign(net) : 0;
}

/** Values that trade places go both ways. Those that all grow do not, whichever row they then fit. */
const goBothWays = (moves: number[]): boolean =>
  moves.some((move) => move > 0) && moves.some((move) => move < 0);

export function findMisplacement({ rows, olds }: Sample): Misplacement | undefined {
  if (rows.length < MIN_ROWS) return undefined;
  const scales = rows[0].now.map((_, at) =>
    scaleOf(rows.flatMap(({ old, now }) => [old[at], now[at]])),
  );
  const scaled = (values: Measures): Measures =>
    values.map((value, at) => scales[at].scaled(value));
  const oldPoints = olds.map(({ place, old }) => ({ place, values: scaled(old) }));
  const newPoints = rows.map(({ place, now }) => ({ place, values: scaled(now) }));
  const moved = rows.flatMap((row, at) => {
    const [point, before] = [newPoints[at], scaled(row.old)];
    const own = distance(point.values, before);
    const move = before.reduce((sum, value, at) => sum + (point.values[at] - value || 0), 0);
    return own >= MIN_MOVE ? [{ ...row, point, own, move }] : [];
  });
  const every = Math.ceil(moved.length / MAX_TRIED_ROWS);
  const tried = moved
    .filter((_, at) => at % every === 0)
    .map((row) => {
      const fit = nearest(row.point, oldPoints);
      // By chance, the nearest old row is no nearer than the nearest of the other new rows.
      const ratio =
        (nearest(row.point, newPoints).distance + RESOLUTION) / (fit.distance + RESOLUTION);
      const evidence = Math.max(-MAX_EVIDENCE, Math.min(MAX_EVIDENCE, Math.log(ratio)));
      return { ...row, fit, evidence };
    });
  const fitting = tried.filter(({ own, fit }) => own >= FAR_BETTER * fit.distance);
  if (fitting.length < MIN_ROWS || !goBothWays(fitting.map(({ move }) => move))) return undefined;

  const shareOf = ({ length }: unknown[]): number =>
    (length / tried.length) * (moved.length / rows.length);
  const evidence = tried.reduce((sum, row) => sum + row.evidence, 0);
  const areClose = evidence >= MIN_SCORE * CHANCE_SD * Math.sqrt(tried.length);
  const leaps = fitting.map(({ old, now }) => leapOf(old, now, scales)).filter(Boolean);
  const doLeap =
    leaps.length >= MIN_ROWS && shareOf(leaps) >= MIN_LEAPING_SHARE && goBothWays(leaps);
  const gain = ({ own, fit }: (typeof tried)[number]): number => own - FAR_BETTER * fit.distance;
  const [clearest] = fitting.toSorted((a, b) => gain(b) - gain(a));
  return {
    isLikely: areClose || doLeap,
    share: shareOf(fitting),
    example: { own: clearest.place, fitting: clearest.fit.place },
  };
}
