// Decides what the words and symbols beside a column's numbers are, where they are no unit: signs,
// multipliers, flags, or spellings of one currency. `K` alone is kelvin, but beside `M` a thousand.
import {
  foldedAffix,
  isFlagLetters,
  isFlagSymbol,
  isMultiplierWord,
  powerOf,
  SIGN_PAIRS,
  type Affixes,
} from '../../core/vocabulary/affixes.js';
import { isCurrencyCode, isSameCurrency } from '../../core/vocabulary/currencies.js';
import { dimensionOf, isKnownUnit } from '../../core/vocabulary/units.js';
import { isMoney } from '../cells/numbers/split-affixes.js';
import { MAX_UNITS, mergeTallies, totalOf, type Tallies } from '../convert/column-type-counts.js';
import { isEnough, wordsOfName, type ColumnFacts, type ColumnWarning } from './choice.js';

const COUNT_NAME =
  /\b(?:count|view|like|follower|subscriber|download|install|user|visit|visitor|vote|share|population|volume|vol|salary|revenue|sale|price|amount|cap|budget|damage)s?\b/;
/** Where `K` is kelvin, `M` is molar, or both are powers of 1,024. */
const NO_MULTIPLIER_NAME =
  /\b(?:temp|temperature|kelvin|cct|colou?r|conc|concentration|molarity|bytes|mem|memory|seat|tenor|term)\b/;

/** Where `12 b` is a part of number 12. */
const PLACE_NAME = /\b(?:no|nr|number|house|flat|room|seat|class|section|plot|address)\b|nummer/;

/** The words in question, and what else their column shows. */
interface Evidence {
  words: Tallies;
  /** How many numbers have none of the words. */
  bare: number;
  hasFractions: boolean;
  hasMoney: boolean;
  /** Most of the words stand after a space. */
  areSpaced: boolean;
  name: string;
  declaredUnit: string | undefined;
}

interface Reading {
  affixes: Affixes;
  warning?: ColumnWarning;
}

export interface AffixChoice {
  affixes: Affixes;
  /** The affixes that remain as units, with the spellings of a currency as one. */
  units: Tallies;
  /** How many cells have an affix without a meaning. */
  misfits: number;
  warnings: ColumnWarning[];
}

/** The words that pass a test, if nearly all do. */
function fitting(words: Tallies, test: (text: string) => boolean): string[] {
  const passed = words.filter(([text]) => test(text));
  return isEnough(totalOf(passed), totalOf(words)) ? passed.map(([text]) => text) : [];
}

function asSigns({ words, bare, hasFractions, hasMoney }: Evidence): Reading | undefined {
  for (const pair of SIGN_PAIRS) {
    const texts = fitting(words, (text) => pair.includes(foldedAffix(text)));
    const used = new Set(texts.map(foldedAffix));
    // One letter alone is more often a unit, and after whole numbers, letters are seats or flats.
    const isTerse = pair[0].length === 1;
    if (used.size === 0 || (isTerse && !(used.size === 2 && (hasFractions || hasMoney)))) continue;
    // `dB`, `mA` and `aF` are units.
    if (used.size === 1 && (texts.some(isKnownUnit) || !/^(?:dr|cr|.{4,})$/.test([...used][0])))
      continue;
    // A card statement marks only its credits, which are the opposite of its many bare charges.
    if (!used.has(pair[0]) && 2 * bare >= totalOf(words)) {
      const message = `has credits such as "${texts[0]}" among numbers without a mark, and they were read as negative. To keep them as written, give the column the type text with --type.`;
      const warning = { code: 'ambiguous-affix', message };
      return { affixes: texts.map((text) => [text, 'minus']), warning };
    }
    return {
      affixes: texts.map((text) => [text, foldedAffix(text) === pair[0] ? 'minus' : 'plus']),
    };
  }
  return undefined;
}

function asMultipliers(evidence: Evidence): Reading | undefined {
  const { words, bare, hasFractions, hasMoney, areSpaced, name, declaredUnit } = evidence;
  const texts = fitting(words, (text) => powerOf(text) !== undefined);
  if (texts.length === 0) return undefined;
  const affixes: Affixes = texts.map((text) => [text, powerOf(text) ?? 0]);
  if (hasMoney || texts.some(isMultiplierWord)) return { affixes };
  if (NO_MULTIPLIER_NAME.test(name) || texts.some((text) => text === declaredUnit))
    return undefined;
  const powers = new Set(texts.map(powerOf));
  const isCount = COUNT_NAME.test(name);
  const hasNeighbours = [3, 6, 9].some((power) => powers.has(power) && powers.has(power + 3));
  // `1m`, `2b` and `3T` are as likely to be codes or lengths.
  const hasUsualLetter = texts.some((text) => /^[kKM]$/.test(text));
  if (hasNeighbours && (isCount || (hasUsualLetter && (hasFractions || powers.has(3)))))
    return { affixes };
  if (powers.size > 1 || !(hasUsualLetter || (isCount && texts[0] === 'B'))) return undefined;
  const isLikely =
    texts.includes('k') || (!areSpaced && bare > 0 && (powers.has(3) || hasFractions));
  if (isCount) return { affixes };
  const message = `has numbers that end in "${texts[0]}", which was read as ${powers.has(3) ? 'thousands' : 'millions'}. If it is a unit, name it with --unit.`;
  return isLikely ? { affixes, warning: { code: 'ambiguous-affix', message } } : undefined;
}

function asFlags(evidence: Evidence): Reading | undefined {
  const { words, bare, hasFractions, hasMoney, areSpaced, name, declaredUnit } = evidence;
  const texts = fitting(words, isFlagLetters);
  const isUnit = (text: string): boolean =>
    declaredUnit !== undefined && dimensionOf(text) === dimensionOf(declaredUnit);
  // Beside pounds, `50p` is pence.
  if (texts.length === 0 || texts.some(isUnit) || (hasMoney && !areSpaced)) return undefined;
  const isOneUnit = texts.every(isKnownUnit) && new Set(texts.map(dimensionOf)).size === 1;
  const areOfStatistics = texts.every((text) => /^(?:[bcdefinprsuz]+|[EPR])$/.test(text));
  // Provisional, estimated and revised are the commonest flags, and no units or numbers of flats.
  const hasUsualFlag = texts.some((text) => /[epr]/i.test(text) && !isKnownUnit(text));
  const areFlags =
    (areOfStatistics && hasUsualFlag && (bare > 0 || texts.length > 1)) ||
    (areOfStatistics && areSpaced && bare > 0 && texts.length > 1 && !isOneUnit) ||
    (areOfStatistics &&
      areSpaced &&
      bare >= totalOf(words) &&
      !isOneUnit &&
      !PLACE_NAME.test(name)) ||
    (hasFractions && !isOneUnit && bare >= totalOf(words));
  return areFlags ? { affixes: texts.map((text) => [text, 'flag']) } : undefined;
}

const READINGS = [asSigns, asMultipliers, asFlags];

/** The one code that all of a column's currencies are spellings of; `$` fits several. */
function sharedCurrency(spellings: string[], declaredUnit: string | undefined): string | undefined {
  if (new Set(spellings).size < 2) return undefined;
  const names = [...spellings.filter(isCurrencyCode), ...spellings];
  if (declaredUnit && spellings.includes(declaredUnit)) names.unshift(declaredUnit);
  if (new Set(spellings.filter(isCurrencyCode)).size > 1) return undefined;
  return names.find((name) => spellings.every((other) => isSameCurrency(name, other)));
}

function readingOf(column: ColumnFacts, isSetUnit: boolean): Reading | undefined {
  const { units, affixes, counts } = column.typeCounts;
  const isWord = ([text]: Tallies[number]): boolean => !isMoney(text) && !isFlagSymbol(text);
  // In `12 % p`, the unit is beyond doubt, and only the affixes after it are in question.
  const tries = [[...units, ...affixes].filter(isWord), affixes.filter(isWord)];
  for (const all of tries) {
    const words = mergeTallies([all], [0]).filter(
      ([text]) => !isSetUnit || text !== column.declaredUnit,
    );
    if (words.length === 0) continue;
    const evidence: Evidence = {
      words,
      bare: counts.numbers - totalOf(words),
      hasFractions: counts.pointOnly + counts.commaOnly + counts.ambiguousPoint > 0,
      hasMoney: [column.declaredUnit ?? '', ...units.map(([text]) => text)].some(isMoney),
      areSpaced: 2 * counts.spaced > totalOf(words),
      name: wordsOfName(column.name),
      declaredUnit: column.declaredUnit,
    };
    for (const read of READINGS) {
      const reading = read(evidence);
      if (reading) return reading;
    }
  }
  return undefined;
}

export function chooseAffixes(column: ColumnFacts): AffixChoice {
  const { name, settings, declaredUnit, typeCounts } = column;
  const { units, affixes: others } = typeCounts;
  const all = [...units, ...others];
  if (all.length === 0 || units.length > MAX_UNITS || others.length > MAX_UNITS)
    return {
      affixes: [],
      units,
      misfits: others.length > 0 ? typeCounts.counts.numbers : 0,
      warnings: [],
    };

  const reading = readingOf(column, Object.hasOwn(settings.unit ?? {}, name));
  const texts = [...new Set(all.map(([text]) => text))];
  const currency = sharedCurrency(texts.filter(isMoney), declaredUnit);
  const meanings = new Map([
    ...(reading?.affixes ?? []),
    ...texts.filter(isFlagSymbol).map((text): Affixes[number] => [text, 'flag']),
    ...(currency ? texts.filter(isMoney).map((text): Affixes[number] => [text, 'same']) : []),
  ]);
  const remaining = units.flatMap(([text, tally]): Tallies => {
    if (!meanings.has(text)) return [[text, tally]];
    return currency && meanings.get(text) === 'same' ? [[currency, tally]] : [];
  });
  const flags = [...meanings].filter(([, meaning]) => meaning === 'flag');
  const message = `has numbers with a flag such as "${flags.at(0)?.[0]}". They were read without it, as issues.csv lists. To keep them as written, give the column the type text with --type.`;
  return {
    affixes: [...meanings].sort(([a], [b]) => (a < b ? -1 : 1)),
    units: mergeTallies([remaining], [0]),
    misfits: totalOf(others.filter(([text]) => !meanings.has(text))),
    warnings: [
      ...(reading?.warning ? [reading.warning] : []),
      ...(flags.length > 0 ? [{ code: 'flagged-values', message }] : []),
    ],
  };
}
