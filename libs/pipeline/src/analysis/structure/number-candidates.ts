// The columns of numbers that other columns may have been measured against.
import { isNumeric, type TableColumn } from '../../core/profile/table.js';
import { quantityOf, type QuantityHint } from './axis-quantities.js';
import type { Candidate } from './candidate.js';
import { headOf, textHeadOf } from './column-head.js';
import {
  calendarPartOf,
  hasNoName,
  isCounterName,
  isFollowUp,
  isIdentifierName,
  isRowLabelName,
  isUnitName,
} from './column-names.js';
import { isNearlySorted, movesOf } from './moves.js';

/** An axis without a telling name or unit stands among the first columns, as do the names of records. */
const LEADING_COLUMNS = 4;
/** Bounds the work on a wide table, whose measures may all have a unit such as volts. */
const MAX_INDEX_BY_UNIT = 50;
/** Each candidate costs a pass over the table. */
const MAX_CANDIDATES = 6;
/** Names of people and places repeat now and then, and a few hold a digit. */
const MIN_NAME_SHARE = 0.8;

type Demands = Pick<Candidate, 'isUnnamed' | 'steps' | 'role'>;

interface Place {
  /** Only counters and constants stand before it. */
  isFirstMeasure: boolean;
  /** The rows name things, such as peaks or runners, and may merely have been sorted by a measure. */
  isAmongRecords: boolean;
  /** The table has just two columns, so that one is likely to be plotted against the other. */
  isCurve: boolean;
}

function namesThings(folder: string, column: TableColumn): boolean {
  if (column.type !== 'text') return false;
  const texts = textHeadOf(folder, column);
  return new Set(texts.filter((text) => !/\d/.test(text))).size > MIN_NAME_SHARE * texts.length;
}

function countsByOne({ type, unit }: TableColumn, head: number[]): boolean {
  return type === 'integer' && (unit ?? '#') === '#' && Math.abs(head[1] - head[0]) === 1;
}

function isSorted(head: number[]): boolean {
  const moves = movesOf(Float64Array.from(head));
  return moves.forward > 0 && isNearlySorted(moves);
}

function demandsOfHinted({ role, by }: QuantityHint, place: Place): Demands {
  if (by === 'name') return { role, steps: place.isAmongRecords ? 'steady' : undefined };
  if (place.isAmongRecords) return { role, steps: 'even' };
  return { role, steps: place.isFirstMeasure ? undefined : 'steady' };
}

function demandsOfCounter(column: TableColumn, head: number[]): Demands | undefined {
  // Counting rows says no more than their order does. But 400, 401, 402 may be wavelengths.
  const countsRows = countsByOne(column, head) && (!hasNoName(column.name) || head[0] <= 1);
  return countsRows ? undefined : { role: 'counter', isUnnamed: true, steps: 'even' };
}

function demandsOfUnknown(column: TableColumn, head: number[], place: Place): Demands | undefined {
  const mayBeAnyName = place.isCurve && column.type === 'number';
  const isSpectrum =
    place.isFirstMeasure && (mayBeAnyName || hasNoName(column.name)) && !place.isAmongRecords;
  if (isSpectrum) return { role: 'quantity', isUnnamed: true, steps: 'steady' };
  const mayBeSet = place.isFirstMeasure || (column.type === 'number' && isSorted(head));
  return mayBeSet ? { role: 'quantity', isUnnamed: true, steps: 'even' } : undefined;
}

export function numberCandidates(folder: string, columns: TableColumn[]): Candidate[] {
  const candidates: Candidate[] = [];
  const place: Place = {
    isFirstMeasure: true,
    isCurve: columns.length === 2,
    isAmongRecords: columns.slice(0, LEADING_COLUMNS).some((each) => namesThings(folder, each)),
  };
  // Without their year they give no time, and neither is an axis for series of the other.
  const parts = columns.map(({ name }) => calendarPartOf(name));
  const hasMonthAndDay = parts.includes('month') && parts.includes('day');
  for (const [index, column] of columns.entries()) {
    const { name, type } = column;
    if (!(isNumeric(column) || type === 'time') || isIdentifierName(name)) continue;
    if (
      isUnitName(name) ||
      isFollowUp(name, columns) ||
      isRowLabelName(name) ||
      (hasMonthAndDay && calendarPartOf(name))
    )
      continue;
    const hint: QuantityHint | undefined =
      type === 'time' ? { role: 'elapsed', by: 'name' } : quantityOf(column);
    if (hint?.by !== 'name' && index >= (hint ? MAX_INDEX_BY_UNIT : LEADING_COLUMNS)) continue;
    const head = headOf(folder, column);
    const isCounter = !hint && (isCounterName(name) || countsByOne(column, head));
    let demands: Demands | undefined;
    if (isCounter) demands = place.isFirstMeasure ? demandsOfCounter(column, head) : undefined;
    else if (!hint) demands = demandsOfUnknown(column, head, place);
    else if (hint.by === 'name' || place.isFirstMeasure || isSorted(head))
      demands = demandsOfHinted(hint, place);
    if (demands && columns.some((other) => other !== column && isNumeric(other)))
      candidates.push({ kind: 'number', columns: [{ column, part: 'number' }], ...demands });
    if (candidates.length === 2 * MAX_CANDIDATES) break;
    if (!isCounter && head.some((value) => value !== head[0])) place.isFirstMeasure = false;
  }
  const rankOf = ({ role, isUnnamed }: Candidate): number =>
    role === 'elapsed' ? 0 : isUnnamed ? 2 : 1;
  return candidates.sort((a, b) => rankOf(a) - rankOf(b)).slice(0, MAX_CANDIDATES);
}
