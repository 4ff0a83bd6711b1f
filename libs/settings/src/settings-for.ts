import ignore from 'ignore';
import { fileSettings, type FileSettings, type Settings } from './schema.js';

/** Tests relative paths against patterns that are written, and combine, as in `.gitignore`. */
export function matcherOf(patterns: string[]): (path: string) => boolean {
  const rules = ignore({ allowRelativePaths: true }).add(patterns);
  return (path) => rules.ignores(path);
}

/** Whether a relative path matches a pattern written as in `.gitignore`. */
export function matchesPattern(pattern: string, path: string): boolean {
  return matcherOf([pattern])(path);
}

/** The settings of one file: the general ones, overridden by each matching pattern in turn. */
export function settingsFor(
  settings: FileSettings & Pick<Settings, 'files'>,
  path: string,
): FileSettings {
  const layers = [settings, ...settings.files.filter(({ match }) => matchesPattern(match, path))];
  const values = layers.flatMap((layer) => Object.entries(layer));
  const wanted = values.filter(([name, value]) => name in fileSettings && value !== undefined);
  return Object.fromEntries(wanted) as FileSettings;
}
