// The levels of categories and the bands of measures, as they stand in sentences.
import type { ColumnProfile, Profile } from '../../core/profile/profile.js';
import type { OutcomeGroup } from '../../core/profile/records.js';
import { isNumeric } from '../../core/profile/table.js';
import { formatOf } from '../../core/text/column-format.js';
import { nameOf } from './phrases.js';

export function columnNamed({ columns }: Profile, name: string): ColumnProfile | undefined {
  return columns.find((column) => column.name === name);
}

/** A truth value as the file writes it, and any other level as it is. */
export function asWritten(column: ColumnProfile | undefined, level: string): string {
  if (column?.type !== 'boolean') return level;
  const { trueValues, falseValues } = column.notation ?? {};
  return { true: trueValues, false: falseValues }[level]?.[0] ?? level;
}

export function levelIn(column: ColumnProfile | undefined, level: string): string {
  return column && isNumeric(column) ? level : nameOf({ name: asWritten(column, level) });
}

/** "18 to 25". */
export function rangeIn(column: ColumnProfile | undefined, range: [number, number]): string {
  const { value } = formatOf(column ?? { type: 'number' });
  return [...new Set(range.map(value))].join(' to ');
}

/**
 * Places each group, to follow its figure: "for female", or if the level says nothing alone,
 * "where pclass is 1" and then "where it is 3".
 */
export function placesOf(
  profile: Profile,
  by: string,
  groups: Pick<OutcomeGroup, 'level' | 'range'>[],
): string[] {
  const column = columnNamed(profile, by);
  const areWords =
    column?.type === 'text' && groups.every(({ level = '' }) => !/^(yes|no|none|.)$/i.test(level));
  return groups.map(({ level = '', range }, at) => {
    const text = range ? rangeIn(column, range) : levelIn(column, level);
    return areWords ? `for ${text}` : `where ${at > 0 ? 'it' : nameOf({ name: by })} is ${text}`;
  });
}
