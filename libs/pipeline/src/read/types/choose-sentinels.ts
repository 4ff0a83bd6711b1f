// Decides which numbers of a column stand for "no value". The evidence is how a number looks, how
// often it occurs, how far it lies outside the other values, and whether other columns have it too.
import { sentinelLookOf } from '../../core/vocabulary/sentinel-numbers.js';
import { isCurrency } from '../../core/vocabulary/units.js';
import { mergeExtremes, type End } from '../convert/extremes.js';
import { wordsOfName, type ColumnFacts } from './choice.js';

// Distances are in ranges of the other values. All are judgements between the cases that are named.

/** Takes 999 beside compass bearings, and leaves incomes top-coded at 99999 beside 45000. */
const HIGH_CUSTOMARY_RANGES = 1.5;
/** For a lone -99, or a repeated -200. Lower would take real outliers for missing values. */
const FAR_RANGES = 3;
/** For any other number, if two columns have it. Long tails seldom leave so wide a gap. */
const SHARED_RANGES = 10;
/** For any other number in one column. Lower would take a timeout among response times. */
const REMOTE_RANGES = 1000;
/** A number that is not customary needs this many repeats, and this many values to stand out from. */
const [MIN_REPEATS, MIN_OTHERS] = [3, 8];
/** No measurement comes near a customary number of this size. */
const MIN_HUGE = 1e20;

/** Names of columns in which any one value may well be repeated far from the others. */
const AMOUNT_NAME =
  /\b(?:amount|amt|price|cost|fee|balance|payment|salary|income|revenue|sales|profit|gain|loss|debit|credit|total|budget|limit|return|change|betrag|preis|saldo|umsatz|montant|prix|importe|precio|usd|eur|gbp|lat|latitude|lon|lng|longitude)s?\b/;
const CODE_NAME = /\b(?:code|flag|id|status|type|class|category|qc|zip|port|version)s?\b/;

/** A value at one end of a column, and the values that would remain without the sentinels. */
interface Candidate {
  value: number;
  count: number;
  others: { min: number; max: number; count: number };
  holds: 'amounts' | 'codes' | 'measurements';
}

/** `if shared` is enough only if another column has as much evidence for the same number. */
type Evidence = 'enough' | 'if shared' | 'too little';

/** The distance to the other values; 0 unless it is at least half the way to zero. */
function gapOf({ value, others }: Candidate): number {
  const gap = value < 0 ? others.min - value : value - others.max;
  return value !== 0 && gap >= Math.abs(value) / 2 ? gap : 0;
}

/** The other values are all alike, or are two whole numbers such as 0 and 1. */
function isAmongFlags({ others: { min, max } }: Candidate): boolean {
  return min === max || (Number.isInteger(min) && max === min + 1);
}

function isCustomarySentinel(candidate: Candidate): boolean {
  const { value, count, others, holds } = candidate;
  const isHuge = Math.abs(value) >= MIN_HUGE;
  if (others.count === 0) return count > 1 && (value < 0 || isHuge);
  const [gap, range] = [gapOf(candidate), others.max - others.min];
  if (gap === 0) return false;
  if (isHuge) return gap > REMOTE_RANGES * range && (count > 1 || others.count > 2);
  if (value > 0) {
    const isMeasured = holds === 'measurements' && !isAmongFlags(candidate);
    return isMeasured && count > 1 && others.count > 2 && gap > HIGH_CUSTOMARY_RANGES * range;
  }
  if (holds === 'amounts' && value > -999 && others.min < 0) return false;
  if (count > 1) return gap > range || others.min >= 0;
  return others.count > 2 && gap > range * (value <= -999 ? 1 : FAR_RANGES);
}

function evidenceFor(candidate: Candidate): Evidence {
  const { value, count, others, holds } = candidate;
  const look = sentinelLookOf(value);
  if (look === 'customary') return isCustomarySentinel(candidate) ? 'enough' : 'too little';
  const gap = gapOf(candidate);
  const standsOut = gap > 0 && count >= MIN_REPEATS && others.count >= MIN_OTHERS;
  if (!standsOut || holds !== 'measurements' || isAmongFlags(candidate)) return 'too little';

  const range = others.max - others.min;
  // A real -1 comes with other small numbers.
  if (value === -1) return others.min >= 10 && gap > range ? 'enough' : 'too little';
  if (look === 'round' && value < 0) {
    if (gap > (others.min >= 0 ? 1 : FAR_RANGES) * range) return 'enough';
    return gap > range || (others.min >= 0 && value <= -100) ? 'if shared' : 'too little';
  }
  // Values that barely vary would make any other level seem remote, so their size counts too.
  const scale = Math.max(range, Math.abs(others.min), Math.abs(others.max));
  if (gap > (value < 0 && others.min >= 0 ? SHARED_RANGES : REMOTE_RANGES) * scale) return 'enough';
  return gap > SHARED_RANGES * scale ? 'if shared' : 'too little';
}

/** Whether a number that is a sentinel elsewhere in the file is one here too. */
function followsFile(candidate: Candidate): boolean {
  const { value, others, holds } = candidate;
  const isCustomary = sentinelLookOf(value) === 'customary';
  if (holds !== 'measurements' && !(isCustomary && (value < 0 || value >= 9999))) return false;
  if (holds === 'codes' && value > 0) return false;
  if (others.count === 0) return true;
  if (value === -1) return others.min > 1;
  const gap = gapOf(candidate);
  return gap > 0 && (gap > (others.max - others.min) / 2 || (value < 0 && others.min >= 0));
}

function contentsOf({ name, declaredUnit = '', typeCounts }: ColumnFacts): Candidate['holds'] {
  const words = wordsOfName(name);
  const units = [declaredUnit, ...typeCounts.units.map(([unit]) => unit)];
  if (AMOUNT_NAME.test(words) || units.some(isCurrency)) return 'amounts';
  return CODE_NAME.test(words) ? 'codes' : 'measurements';
}

/** The numbers among the codes that the file declares, with either decimal mark or Fortran's `D`. */
export function statedSentinels({ missingCodes }: ColumnFacts): number[] {
  return missingCodes
    .filter((code) => /\d/.test(code))
    .map((code) => Number(code.replace(',', '.').replace('−', '-').replace(/d/i, 'e')))
    .filter(Number.isFinite);
}

/** The user's markers that are numbers, and the file's. */
export function declaredSentinels(column: ColumnFacts): number[] {
  const markers = (column.settings.missingMarkers ?? []).filter((marker) => /\d/.test(marker));
  return [...markers.map(Number).filter(Number.isFinite), ...statedSentinels(column)];
}

/** The ways to take values off the two ends of a column, those that take most first. */
function candidateSets(column: ColumnFacts): Candidate[][] {
  const { summary, extremes, sentinels, censored } = column.result;
  // The cells that the plan took out are put back, so that the choice does not depend on the plan.
  const declared = declaredSentinels(column);
  const taken: End = sentinels
    .filter(({ value }) => !declared.includes(value))
    .map(({ value, count }) => [value, count]);
  const { low, high } = mergeExtremes([extremes, { low: taken, high: taken }]);
  const sum = (end: End): number => end.reduce((total, [, count]) => total + count, 0);
  const total = (summary?.count ?? 0) + sum(taken);
  const lows = low.filter(([value, count]) => count > 0 && value < 0);
  const highs = high.filter(([value, count]) => count > 0 && value > censored.greatestLimit);
  const holds = contentsOf(column);

  const sets: Candidate[][] = [];
  for (let below = lows.length; below >= 0; below--) {
    for (let above = highs.length; above >= 0; above--) {
      const ends = [...lows.slice(0, below), ...highs.slice(0, above)];
      const [min, max] = [low.at(below)?.[0] ?? NaN, high.at(above)?.[0] ?? NaN];
      const others = { min, max, count: total - sum(ends) };
      if (ends.length > 0)
        sets.push(ends.map(([value, count]) => ({ value, count, others, holds })));
    }
  }
  return sets.sort((a, b) => b.length - a.length);
}

/** The sentinels that some column shows by itself, or that two columns show together. */
export function sentinelsOfFile(columns: ColumnFacts[]): Set<number> {
  const [found, seenOnce] = [new Set<number>(), new Set<number>()];
  for (const column of columns.filter(({ settings }) => settings.sentinels)) {
    const likeliest = candidateSets(column).find((set) =>
      set.every((candidate) => evidenceFor(candidate) !== 'too little'),
    );
    for (const candidate of likeliest ?? []) {
      const { value } = candidate;
      (evidenceFor(candidate) === 'enough' || seenOnce.has(value) ? found : seenOnce).add(value);
    }
  }
  return found;
}

export function chooseSentinels(column: ColumnFacts): number[] {
  const { sentinels } = column.file;
  if (sentinels.size === 0) return [];
  const isSentinel = (candidate: Candidate): boolean =>
    sentinels.has(candidate.value) &&
    (evidenceFor(candidate) !== 'too little' || followsFile(candidate));
  const chosen = candidateSets(column).find((set) => set.every(isSentinel)) ?? [];
  return chosen.map(({ value }) => value).sort((a, b) => a - b);
}
