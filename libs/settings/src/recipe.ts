// A recipe stands for all that shapes a file's results besides its content. It is stored with them
// as `<version>/<reading>/<analysis>/<report>`, the last three being digests of settings.
import { createHash } from 'node:crypto';
import { isDeepStrictEqual } from 'node:util';
import { analysisSettings } from './analysis.js';
import { datasetSettings } from './datasets.js';
import { driftSettings } from './drift.js';
import { withoutRecipients } from './notifications.js';
import { reportSettings } from './report.js';
import { withoutLookupEntries } from './rules.js';
import { fileSettings, type FileSettings, type Settings } from './schema.js';

/** The settings from which each file's own are worked out. */
export type Shaping = FileSettings & Pick<Settings, 'files'>;

export function shapingOf(settings: Settings): Shaping {
  const shaping = Object.entries(settings).filter(([name]) => name in fileSettings);
  const files = settings.files.map(withoutLookupEntries).map(withoutRecipients);
  return { ...withoutLookupEntries(Object.fromEntries(shaping) as FileSettings), files };
}

function digestOf(entries: [string, unknown][]): string {
  const text = JSON.stringify(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  return createHash('sha256').update(text).digest('hex').slice(0, 12);
}

/** Raised whenever redaction leaves out more, so that results redacted before count as outdated. */
const REDACTION: [string, number] = ['redaction', 2];

/**
 * The settings whose defaults are part of the recipes that format 1 stored. Never add to this list.
 * Any other setting counts only when it differs from its default, so a new one outdates no results.
 */
const FORMAT_1_DEFAULTS = new Set([
  ...['footer', 'dateFormats', 'serialDates', 'timezone', 'sentinels', 'missing', 'type'],
  ...['formulaGuard', 'maxColumns', 'maxRecordBytes', 'maxExpansion', 'maxCorrelated'],
  ...['reportColumns', 'redact', 'drift', 'feed', 'driftSize', 'driftIgnore'],
]);

function isInRecipe([name, value]: [string, unknown]): boolean {
  // The size of the parts changes how the work is divided, and no result.
  if (name === 'partBytes') return false;
  // These concern a feed's lateness, its dataset and how long results stay, and no result.
  if (name === 'expectEvery' || name === 'keepDays' || name in datasetSettings) return false;
  if (FORMAT_1_DEFAULTS.has(name)) return true;
  return !isDeepStrictEqual(value, fileSettings[name as keyof FileSettings].parse(undefined));
}

/** Any setting that is not known to concern a later stage counts as one of reading. */
export function recipeOf(settings: FileSettings, version: string): string {
  // An analyzer counts by name and version, wherever its module lies. An older worker has no list.
  const analyzers = (settings.analyzers ?? []).map(({ name, version }) => [name, version]);
  const shaping: [string, unknown][] = Object.entries({
    ...withoutLookupEntries(settings),
    analyzers,
    // Unset, it was once stored as UTC. Set to that, it overrides the zone that a file states.
    timezone: settings.timezone === 'UTC' ? 'UTC as set' : (settings.timezone ?? 'UTC'),
  }).filter(isInRecipe);
  if (settings.redact) shaping.push(REDACTION);
  const groupOf = (name: string): RecipeChange =>
    name in reportSettings || name === REDACTION[0] || name in driftSettings
      ? 'report'
      : name in analysisSettings
        ? 'analysis'
        : 'reading';
  const digests = ['reading', 'analysis', 'report'].map((group) =>
    digestOf(shaping.filter(([name]) => groupOf(name) === group)),
  );
  return [version, ...digests].join('/');
}

export type RecipeChange = 'reading' | 'version' | 'analysis' | 'report';

/** What differs between two recipes, the most far-reaching first. */
export function changesBetween(recipe: string, other: string): RecipeChange[] {
  const [a, b] = [recipe.split('/'), other.split('/')];
  const differs = {
    reading: a[1] !== b[1],
    version: a[0] !== b[0],
    analysis: a[2] !== b[2],
    report: a[3] !== b[3],
  };
  return (Object.keys(differs) as RecipeChange[]).filter((change) => differs[change]);
}

/** The recipe of results that reuse stored columns: those still stem from the version that read them. */
export function recipeAfterReuse(stored: string, current: string): string {
  return [stored.split('/')[0], ...current.split('/').slice(1)].join('/');
}
