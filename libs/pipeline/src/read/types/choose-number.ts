// Decides whether a column holds numbers, and their decimal mark, unit and markers for "no value".
import { isCurrencyCode } from '../../core/vocabulary/currencies.js';
import { dimensionOf, isCurrency, isKnownUnit } from '../../core/vocabulary/units.js';
import { commonestFirst, MAX_UNITS, totalOf, type Tallies } from '../convert/column-type-counts.js';
import { isEnough, type ColumnFacts, type TypeChoice, type ColumnWarning } from './choice.js';
import { areClassLabels, censoredWarnings } from './censored.js';
import { chooseAffixes, type AffixChoice } from './choose-affixes.js';
import { chooseSentinels, declaredSentinels, statedSentinels } from './choose-sentinels.js';
import { chooseWords } from './choose-words.js';
import { serialDateWarnings } from './serial-dates.js';

interface Decimal {
  mark: '.' | ',';
  reason: string;
  doubtful: boolean;
}

function chooseDecimal({
  typeCounts: { counts },
  settings,
  file,
  storedDecimal,
}: ColumnFacts): Decimal {
  const { pointOnly, commaOnly, ambiguousPoint: eitherPoint, ambiguousComma: eitherComma } = counts;
  const sure = (mark: '.' | ',', reason: string): Decimal => ({ mark, reason, doubtful: false });
  if (storedDecimal) return { mark: '.', reason: '', doubtful: eitherComma > 0 };
  if (settings.decimal) return sure(/,|comma/.test(settings.decimal) ? ',' : '.', 'as set');
  if (pointOnly !== commaOnly)
    return sure(commaOnly > pointOnly ? ',' : '.', 'the numbers show it');
  if (eitherPoint + eitherComma === 0) return sure('.', '');
  if (file.decimals.size === 1) {
    const [mark] = file.decimals;
    // Between commas, a quoted `1,234` beside `1.5` is clear; `1.234` beside `1,5` less so.
    return {
      mark,
      reason: 'other columns show it',
      doubtful: mark === ',' && file.delimiter === ',',
    };
  }
  const european = file.delimiter === ';';
  const mark = european && eitherComma > 0 ? ',' : '.';
  return {
    mark,
    reason: 'nothing shows it',
    doubtful: european || eitherComma > 0 || file.decimals.size > 1,
  };
}

/** The unit of the cells, and how many cells have one that does not convert to it. */
function chooseUnit(
  { name, typeCounts, declaredUnit, settings }: ColumnFacts,
  { units, affixes }: AffixChoice,
): {
  unit: string;
  mismatches: number;
} {
  const { counts } = typeCounts;
  const marked = totalOf(units);
  if (units.length === 0) return { unit: '', mismatches: 0 };
  if (units.length > MAX_UNITS) return { unit: '', mismatches: counts.numbers };
  const familyOf = (unit: string): Tallies =>
    units.filter(([other]) => dimensionOf(other) === dimensionOf(unit));
  const [[commonest]] = commonestFirst(units).sort(
    ([a], [b]) => totalOf(familyOf(b)) - totalOf(familyOf(a)),
  );
  const family = totalOf(familyOf(commonest));
  const declared =
    declaredUnit !== undefined && dimensionOf(declaredUnit) === dimensionOf(commonest);
  const isSet = Object.hasOwn(settings.unit ?? {}, name);
  // Bare numbers are in the header's unit, so that one must stay. So must one that --unit gives.
  if (declared)
    return {
      unit: isSet || marked < counts.numbers ? declaredUnit : commonest,
      mismatches: marked - family,
    };
  // A known unit must be on half the cells, since a rare `12A` among house numbers is not amperes.
  // An unknown one must be on all of them, after a space. `TOP 10` and `PHP 7.4` are not money.
  const isAmount = 2 * counts.moneyLike >= family || affixes.some(([text]) => text === commonest);
  const credible = isKnownUnit(commonest)
    ? isCurrency(commonest) || 2 * family >= counts.numbers
    : (isCurrencyCode(commonest) && isAmount) ||
      (family === counts.numbers && family > 1 && counts.spaced === family);
  return credible
    ? { unit: commonest, mismatches: marked - family }
    : { unit: '', mismatches: marked };
}

function convertsUnits(units: Tallies, unit: string): boolean {
  return (
    unit !== '' &&
    units.some(([other]) => other !== unit && dimensionOf(other) === dimensionOf(unit))
  );
}

function sentinelWarning(marker: string | number): ColumnWarning {
  const message = `has ${marker} taken as "no value". If it is a value, use --no-sentinels.`;
  return { code: 'sentinel-as-missing', message };
}

function decimalWarning({ mark }: Decimal, example: string): ColumnWarning {
  const reading = example.includes(mark) ? '1.234' : '1234';
  const other = mark === '.' ? 'comma' : 'point';
  const message = `has numbers such as ${example}, which was read as ${reading}. If that is wrong, use --decimal ${other}.`;
  return { code: 'ambiguous-decimal-mark', message };
}

function unitsWarning(unit: string): ColumnWarning {
  const message = `has values in several units, which were converted to ${unit}. To keep them as written, give the column the type text with --type.`;
  return { code: 'units-converted', message };
}

export function chooseNumber(column: ColumnFacts, present: number): TypeChoice | undefined {
  const { typeCounts, forced, file } = column;
  const { counts, words } = typeCounts;
  const decimal = chooseDecimal(column);
  const beside = chooseAffixes(column);
  const { unit, mismatches } = chooseUnit(column, beside);
  const { missing, censored } = chooseWords(column);
  const inPlace = [...missing, ...censored];
  const good =
    counts.numbers -
    mismatches -
    beside.misfits -
    (decimal.mark === '.' ? counts.commaOnly : counts.pointOnly);
  const rest = present - totalOf(words.infinite) - totalOf(inPlace);
  const shared = inPlace.filter(([text]) => file.tokens.has(text));
  const onlyGaps = rest === 0 && shared.length > 0;
  const isCode = counts.padded > 0 || (counts.addresses > 0 && isEnough(counts.addresses, rest));
  const isLabel =
    areClassLabels(column, present - totalOf([...new Set([...shared, ...censored])])) ||
    (counts.gradeLike > 0 && counts.gradeLike === counts.bracketed);
  if (!forced && (isCode || isLabel || !(onlyGaps || isEnough(good, rest)))) return undefined;

  const sentinels = chooseSentinels(column);
  const stated = statedSentinels(column).filter((code) =>
    column.result.sentinels.some(({ value }) => value === code),
  );
  const textsOf = (tallies: Tallies): string[] => tallies.map(([text]) => text).sort();
  const quoted = textsOf(missing).map((text) => `"${text}"`);
  const warnings = [
    ...[...(quoted.length > 0 ? [quoted.join(', ')] : []), ...sentinels, ...new Set(stated)].map(
      sentinelWarning,
    ),
    ...beside.warnings,
    ...(decimal.doubtful
      ? [decimalWarning(decimal, counts.ambiguousComma > 0 ? '1,234' : '1.234')]
      : []),
    ...(convertsUnits(beside.units, unit) ? [unitsWarning(unit)] : []),
    ...censoredWarnings(column, totalOf(censored)),
    ...serialDateWarnings(column),
  ];
  return {
    conversion: {
      kind: 'number',
      decimal: decimal.mark,
      unit,
      wholeOnly: forced === 'integer',
      sentinels: [...sentinels, ...declaredSentinels(column)],
      ...(missing.length > 0 && { missingWords: textsOf(missing) }),
      ...(censored.length > 0 && { censoredWords: textsOf(censored) }),
      ...(beside.affixes.length > 0 && { affixes: beside.affixes }),
    },
    unit: unit || column.declaredUnit,
    warnings,
    decisions: decimal.reason
      ? [{ setting: 'decimal', value: decimal.mark, reason: decimal.reason }]
      : [],
  };
}
