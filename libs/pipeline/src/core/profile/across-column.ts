import type { ColumnProfile, Profile } from './profile.js';

/** The measure of a table whose time runs across its columns, as it would be in the long form of that table. */
export function acrossColumnOf({ across, structure, columns }: Profile): ColumnProfile | undefined {
  const latest = columns.find(({ name }) => name === structure?.axis.columns.at(-1));
  if (!across || !latest) return undefined;
  const stats = latest.stats && {
    ...latest.stats,
    min: Math.min(...across.series.map(({ stats }) => stats.min)),
  };
  return { ...latest, ...across, stats, closeUp: null, purpose: 'measure' };
}
