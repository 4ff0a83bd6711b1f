// A file of 10/02/2024 alone may be of February or of October. The feed's other files, or the dates in its names, say which.
import type { Dataset, Shape, ShapeColumn } from '../dataset.js';
import type { DatedDelivery } from './course.js';

const DAY_MILLISECONDS = 86_400_000;
const OTHER = { dmy: 'mdy', mdy: 'dmy' } as const;

type Order = keyof typeof OTHER;

/** The order that a delivery's name shows, if the name is of the day of its last row under one order only. */
function orderByName({ namedAt, endsAt }: DatedDelivery, read: Order): Order | undefined {
  if (namedAt === undefined || endsAt === undefined) return undefined;
  const end = new Date(endsAt);
  const swapped = Date.UTC(end.getUTCFullYear(), end.getUTCDate() - 1, end.getUTCMonth() + 1);
  const [fits, fitsSwapped] = [endsAt, swapped].map(
    (time) => Math.abs(time - namedAt) < 2 * DAY_MILLISECONDS,
  );
  if (fits === fitsSwapped) return undefined;
  return fits ? read : OTHER[read];
}

/** Gives a test for the columns whose day and month must change places. */
export function findSwappedDates(
  deliveries: DatedDelivery[],
  shapes: Shape[],
  warnings: Dataset['warnings'],
): (column: ShapeColumn) => boolean {
  const all = deliveries.flatMap((delivery) =>
    shapes[delivery.shape].columns.flatMap(({ dates }) => (dates ? { delivery, ...dates } : [])),
  );
  const certain = all.flatMap(({ order, isGuessed }) => (isGuessed ? [] : order));
  const shown = new Set(
    certain.length > 0
      ? certain
      : all.flatMap(({ delivery, order }) => orderByName(delivery, order) ?? []),
  );
  const wrong = shown.size === 1 ? OTHER[[...shown][0]] : undefined;
  const misread = all.find(({ order, isGuessed }) => isGuessed && order === wrong);
  if (wrong && misread) {
    const message = `The feed's dates have the order ${OTHER[wrong]}, but files such as ${misread.delivery.file} do not show that, and were read as ${wrong}. The dataset corrects this. To correct their own results too, set "dateOrder" to ${OTHER[wrong]}.`;
    warnings.push({ code: 'date-order-corrected', message });
  }
  return ({ dates }) => dates?.isGuessed === true && dates.order === wrong;
}
