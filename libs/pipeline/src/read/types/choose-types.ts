// Infers each column's type from the counts of all its cells.
import type { FileSettings } from '@csvmill/settings';
import { unitInName } from '../../core/vocabulary/unit-names.js';
import { BOOLEANS } from '../../core/vocabulary/words.js';
import { withFields } from '../../core/lists/with-fields.js';
import { totalOf, type ColumnTypeCounts, type Tallies } from '../convert/column-type-counts.js';
import type { Conversion } from '../plan/conversion.js';
import type { Plan } from '../plan/plan.js';
import { forcedType, namesOf } from '../plan/bound-rules.js';
import {
  isEnough,
  wordsOfName,
  type ColumnFacts,
  type TypeChoice,
  type FileConventions,
} from './choice.js';
import { chooseDate, stepVerdictOf } from './choose-date.js';
import { chooseNumber } from './choose-number.js';
import { sentinelsOfFile } from './choose-sentinels.js';
import { withStatedZones } from './choose-zone.js';
import { withStoredTypes } from './stored-types.js';
import type { Survey } from './survey.js';

const TIME_NAME = /\b(?:time|zeit|uhrzeit|ora|orario|hora|heure|tijd|tid|aika|klo|kl|waktu|jam)\b/;
const VERSION_NAME = /\b(?:version|ver|release|firmware|build|code)\b/;

function isBoolean({ words }: ColumnTypeCounts, present: number): boolean {
  const used = new Set([...words.true, ...words.false].map(([text]) => text.toLowerCase()));
  const plain = [...used].every((word) => BOOLEANS.plain.flat().includes(word));
  const terse = BOOLEANS.terse.some(
    (pair) => used.size === 2 && pair.every((word) => used.has(word)),
  );
  return present > 0 && totalOf(words.true) + totalOf(words.false) === present && (plain || terse);
}

/** Among codes of two letters, `NA` is Namibia, or North America, or sodium. */
function naIsValue({ counts, words }: ColumnTypeCounts, present: number): boolean {
  const ofLength = (length: number): number => {
    const short: Tallies = [...words.true, ...words.false].filter(
      ([text]) => text.length === length,
    );
    return totalOf(short);
  };
  const two = counts.twoLetters + ofLength(2);
  const codes = two + counts.oneLetter + ofLength(1);
  const hasNa = words.missing.some(([text]) => /^na$/i.test(text));
  return hasNa && 2 * two > codes && isEnough(codes, present);
}

/** Whether cells such as `18.00.00` are times. As `10.10.10` shows, some are dates just as well. */
function holdsDottedTimes(column: ColumnFacts, present: number): boolean {
  const { counts, dottedClocks } = column.typeCounts;
  const clocks = totalOf(dottedClocks);
  if (clocks === 0 || !isEnough(clocks + counts.times, present)) return false;
  const words = wordsOfName(column.name);
  const signs = [
    TIME_NAME.test(words),
    column.isBesideDates && !VERSION_NAME.test(words),
    Math.max(counts.dmy, counts.mdy, counts.ymd) < clocks,
  ];
  return signs.filter(Boolean).length >= 2;
}

function textConversion(typeCounts: ColumnTypeCounts, present: number): Conversion {
  const { afterApostrophes, numbers } = typeCounts.counts;
  const dropsApostrophes =
    afterApostrophes > 0 && isEnough(Math.max(numbers, afterApostrophes), present);
  return {
    kind: 'text',
    naIsValue: naIsValue(typeCounts, present),
    ...(dropsApostrophes && { dropsApostrophes }),
  };
}

function choose(column: ColumnFacts): TypeChoice {
  const { typeCounts, forced } = column;
  const { counts, words } = typeCounts;
  const unmarked = counts.cells - counts.blanks - totalOf(words.missing);
  const present = unmarked - totalOf(words.gap);
  const may = (...types: string[]): boolean => forced === undefined || types.includes(forced);
  const plain = (kind: 'boolean' | 'time'): TypeChoice => ({ conversion: { kind }, warnings: [] });

  if (may('time') && holdsDottedTimes(column, present)) return plain('time');
  const date = may('datetime') ? chooseDate(column, present) : undefined;
  if (date) return date;
  if (may('time') && (forced || isEnough(counts.times, present))) return plain('time');
  if (may('boolean') && (forced || isBoolean(typeCounts, unmarked))) return plain('boolean');
  const number = may('integer', 'number') ? chooseNumber(column, present) : undefined;
  return (
    number ?? {
      conversion: textConversion(typeCounts, unmarked),
      warnings: column.warnings ?? [],
    }
  );
}

/** Collects what the first choices, made for each column alone, show of the file. */
function conventionsOf(
  columns: ColumnFacts[],
  first: Conversion[],
  delimiter: string | null,
): FileConventions {
  const file: FileConventions = {
    delimiter,
    decimals: new Set(),
    orders: new Set(),
    tokens: new Set(),
    sentinels: new Set(),
  };
  const numeric: ColumnFacts[] = [];
  for (const [at, column] of columns.entries()) {
    const conversion = first[at];
    const { counts } = column.typeCounts;
    if (conversion.kind === 'number') {
      numeric.push(column);
      if (counts.pointOnly !== counts.commaOnly && !column.storedDecimal)
        file.decimals.add(conversion.decimal);
      const { missingWords = [], censoredWords = [] } = conversion;
      for (const word of [...missingWords, ...censoredWords]) file.tokens.add(word);
    } else if (
      conversion.kind === 'datetime' &&
      conversion.order !== 'ymd' &&
      (counts.dmy !== counts.mdy || stepVerdictOf(column)?.isSure)
    ) {
      file.orders.add(conversion.order);
    }
  }
  return { ...file, sentinels: sentinelsOfFile(numeric) };
}

export function chooseTypes(plan: Plan, survey: Survey, settings: FileSettings): TypeChoice[] {
  const { delimiter } = plan.dialect;
  const units = settings.unit ?? {};
  const nothing = conventionsOf([], [], delimiter);
  const columns = namesOf(plan).map((name, column): ColumnFacts => {
    const ruled = plan.rules?.columns[column];
    const { decimal = settings.decimal, dateOrder = settings.dateOrder } = ruled ?? {};
    const stated = plan.rendering?.columns?.at(column);
    const facts: ColumnFacts = withFields(survey.columns[column], {
      name,
      forced: settings.serialDates.includes(name)
        ? 'datetime'
        : (forcedType(name, ruled, settings) ?? stated?.type),
      declaredUnit: Object.hasOwn(units, name)
        ? units[name] || undefined
        : ruled
          ? ruled.unit
          : stated?.unit || plan.head.units[column] || unitInName(name),
      missingCodes: settings.sentinels ? (plan.head.missingCodes ?? []) : [],
      settings: ruled ? { ...settings, decimal, dateOrder } : settings,
      file: nothing,
      storedDecimal: stated?.type === 'number',
    });
    return withStoredTypes(facts, column, plan.rendering?.stored);
  });
  const first = columns.map((column) => choose(column).conversion);
  const file = conventionsOf(columns, first, delimiter);
  const choices = columns.map((column, at) => {
    const isBesideDates = [first[at - 1], first[at + 1]].some(
      (other) => other?.kind === 'datetime',
    );
    return choose(withFields(column, { file, isBesideDates }));
  });
  return withStatedZones(choices, columns, plan);
}
