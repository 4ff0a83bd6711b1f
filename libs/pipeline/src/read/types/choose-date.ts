// Decides whether a column holds dates, and the order of their day, month and year.
import type { DateOrder } from '../cells/dates/date-layout.js';
import { isEnough, type ColumnFacts, type TypeChoice } from './choice.js';
import { chooseYears } from './choose-years.js';
import { orderBySteps, type StepVerdict } from './order-by-steps.js';
import { serialDateWarnings } from './serial-dates.js';

const ORDERS: DateOrder[] = ['dmy', 'mdy', 'ymd'];
const BY_OTHER_COLUMNS = 'other columns show it';
const IN_WORDS = { dmy: 'day first', mdy: 'month first', ymd: 'year first' };

interface Order {
  order: DateOrder;
  reason: string;
  /** The order that the dates allow just as well. */
  alternative?: DateOrder;
}

/** By the dates that exist in only one order, or else by other columns, or else by custom. */
function orderByCounts({ typeCounts: { counts }, file }: ColumnFacts): Order {
  const { dmy, mdy, ymd } = counts;
  if (ymd > dmy && ymd > mdy) return { order: 'ymd', reason: 'the dates show it' };
  if (dmy !== mdy) {
    const order = dmy > mdy ? 'dmy' : 'mdy';
    const alternative = ymd === counts[order] && counts.dashed > 0 ? 'ymd' : undefined;
    return { order, reason: 'the dates show it', alternative };
  }
  if (file.orders.size === 1) return { order: [...file.orders][0], reason: BY_OTHER_COLUMNS };
  const [order, alternative]: DateOrder[] =
    2 * counts.dotted > counts.ambiguousOrder ? ['dmy', 'mdy'] : ['mdy', 'dmy'];
  return {
    order,
    reason: 'nothing shows it',
    alternative: counts.orderMatters > 0 ? alternative : undefined,
  };
}

/** What the steps say of the orders in which as many dates exist as in any other. */
export function stepVerdictOf({
  typeCounts: { counts, dates },
}: ColumnFacts): StepVerdict | undefined {
  const most = Math.max(counts.dmy, counts.mdy, counts.ymd);
  return orderBySteps(
    dates.runs,
    ORDERS.filter((order) => counts[order] === most),
  );
}

function chooseOrder(column: ColumnFacts): Order {
  const { counts } = column.typeCounts;
  if (counts.ambiguousOrder === 0) return { order: 'ymd', reason: '' };
  // A year-first setting says nothing about a date that ends in a four-digit year.
  const { dateOrder } = column.settings;
  if (dateOrder && (dateOrder !== 'ymd' || counts.ymd > 0))
    return { order: dateOrder, reason: 'as set' };
  const steps = stepVerdictOf(column);
  if (steps?.isSure) return { order: steps.order, reason: 'the steps between the dates show it' };
  const usual = orderByCounts(column);
  if (!steps || steps.order === usual.order || usual.reason === BY_OTHER_COLUMNS) return usual;
  const reason = 'the steps between the dates suggest it';
  return { order: steps.order, reason, alternative: usual.order };
}

export function chooseDate(column: ColumnFacts, present: number): TypeChoice | undefined {
  const { typeCounts, result, forced, settings } = column;
  const { counts } = typeCounts;
  const { order, reason, alternative } = chooseOrder(column);
  const { reading, warnings } = chooseYears(column, order);
  const versions =
    counts.ambiguousOrder > 0
      ? 2 * counts.versionLike > counts.ambiguousOrder && counts.dmy === counts.mdy
      : counts.versionLike === counts[order] && counts.versionLike > 0;
  const written = counts[order] + (reading.spans ? counts.spansOnly : 0);
  const good = written + counts.compactDates;
  // Bare digits are dates only if every number among them is one.
  const credible =
    written > 0 ? isEnough(good, present) && !versions : good > 0 && good === present;
  if (!forced && !credible) return undefined;

  const serial = settings.serialDates.includes(column.name);
  if (!serial && written === 0) warnings.push(...serialDateWarnings(column));
  if (counts.notes > 0) {
    const message = `has dates with a note. They were read without it, as issues.csv lists. If it names their zone, give that with --timezone.`;
    warnings.push({ code: 'flagged-values', message });
  }
  if (alternative) {
    const message = `has dates that were read ${IN_WORDS[order]}, but could be ${IN_WORDS[alternative]}. If they are, use --date-order ${alternative}.`;
    warnings.push({ code: 'ambiguous-date-order', message });
  }
  if (result.repeatedTimes.length > 0) {
    const message = `has times that occur twice in ${settings.timezone ?? 'their zone'} as daylight saving ends; the order of the rows decided which is which. If the clock kept no daylight saving, give --timezone a fixed zone such as Etc/GMT-1.`;
    warnings.push({ code: 'ambiguous-local-time', message });
  }
  return {
    conversion: {
      kind: 'datetime',
      ...reading,
      // A schema forces the type too, but has a format of its own for Unix times.
      numbers: serial ? 'serial' : Object.hasOwn(settings.type, column.name) ? 'unix' : 'invalid',
    },
    warnings,
    decisions: reason ? [{ setting: 'dateOrder', value: order, reason }] : [],
  };
}
