// Compares a profile with what someone who read the file wrote down about it.
import type { Profile } from '@csvmill/pipeline';

type Column = Profile['columns'][number];

export interface ColumnCheck {
  index: number;
  name?: string;
  /** A piece of the name, in any letter case. */
  nameHas?: string;
  /** `numeric` stands for `integer` or `number`. */
  type?: string;
  purpose?: string;
  missing?: number;
  count?: number;
  stats?: { min?: number; max?: number; mean?: number };
}

/** An entry of `expected.json`. What it leaves out is not checked. */
export interface Expected {
  args?: string[];
  /** Relative, for numbers that are neither counts nor times. */
  tolerance?: number;
  rows?: number;
  columns?: number;
  repairedRows?: number;
  names?: string[];
  structure?: { axis?: { kind?: string; start?: number; end?: number }; seriesCount?: number };
  checks?: ColumnCheck[];
}

/** Allows for the order in which a mean is summed. */
const DEFAULT_TOLERANCE = 1e-9;
/** In seconds. A relative tolerance on Unix times would let minutes pass. */
const TIME_TOLERANCE = 1e-3;

function fault(subject: string, actual: unknown, expected: unknown): string {
  return `${subject} is ${JSON.stringify(actual) ?? 'absent'}, not ${JSON.stringify(expected)}`;
}

function exactly(subject: string, actual: unknown, expected: unknown): string[] {
  return expected === undefined || actual === expected ? [] : [fault(subject, actual, expected)];
}

function nearly(
  subject: string,
  actual: number | null | undefined,
  expected: number | undefined,
  tolerance: number | 'time',
): string[] {
  if (expected === undefined) return [];
  const allowed = tolerance === 'time' ? TIME_TOLERANCE : tolerance * Math.abs(expected);
  return Math.abs((actual ?? NaN) - expected) <= allowed ? [] : [fault(subject, actual, expected)];
}

function columnFaults(column: Column | undefined, check: ColumnCheck, tolerance: number): string[] {
  if (!column) return [`column ${check.index} is absent`];
  const of = (field: string) => `${field} of column ${check.index} (${column.name})`;
  const isNumeric = check.type === 'numeric' && ['integer', 'number'].includes(column.type);
  const hasPiece = column.name.toLowerCase().includes(check.nameHas?.toLowerCase() ?? '');
  return [
    ...exactly(`name of column ${check.index}`, column.name, check.name),
    ...(hasPiece ? [] : [`${of('name')} lacks "${check.nameHas}"`]),
    ...(isNumeric ? [] : exactly(of('type'), column.type, check.type)),
    ...(['purpose', 'missing', 'count'] as const).flatMap((field) =>
      exactly(of(field), column[field], check[field]),
    ),
    ...(['min', 'max', 'mean'] as const).flatMap((field) =>
      nearly(
        of(field),
        column.stats?.[field],
        check.stats?.[field],
        column.type === 'datetime' ? 'time' : tolerance,
      ),
    ),
  ];
}

function structureFaults({ structure }: Profile, expected: Expected, tolerance: number): string[] {
  const [axis, wanted] = [structure?.axis, expected.structure?.axis];
  const over = axis?.columns.length ? ` (${axis.columns.join(', ')})` : '';
  return [
    ...exactly(`kind of the axis${over}`, axis?.kind, wanted?.kind),
    ...(['start', 'end'] as const).flatMap((edge) =>
      nearly(
        `${edge} of the axis${over}`,
        axis?.[edge],
        wanted?.[edge],
        axis?.kind === 'time' ? 'time' : tolerance,
      ),
    ),
    ...exactly('number of series', structure?.seriesCount, expected.structure?.seriesCount),
  ];
}

/** One line for each difference; none if the file was read right. */
export function faultsOf(profile: Profile, expected: Expected): string[] {
  const { columns } = profile;
  const { names, checks = [], tolerance = DEFAULT_TOLERANCE } = expected;
  return [
    ...exactly('number of rows', profile.rows, expected.rows),
    ...exactly('number of repaired rows', profile.repairedRows, expected.repairedRows),
    ...exactly('number of columns', columns.length, expected.columns ?? names?.length),
    ...(names ?? []).flatMap((name, at) =>
      exactly(`name of column ${at}`, columns[at]?.name, name),
    ),
    ...structureFaults(profile, expected, tolerance),
    ...checks.flatMap((check) => columnFaults(columns[check.index], check, tolerance)),
  ];
}
