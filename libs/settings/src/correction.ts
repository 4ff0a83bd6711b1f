// A correction is a rule that an operator saves on the dashboard. It may hold only the settings that
// are listed here, none of which names a path, an address or code.
import { z } from 'zod';
import { analysisSettings } from './analysis.js';
import { feedPatternOf } from './feed-pattern.js';
import { readingSettings } from './reading.js';
import type { Shaping } from './recipe.js';
import type { FileSettings } from './schema.js';
import { matcherOf, settingsFor } from './settings-for.js';

// Far above any real need. They bound what a worker reads for each file and reports in each beat.
const MAX_TEXT_LENGTH = 500;
const MAX_LIST_LENGTH = 50;
const MAX_NAMED_COLUMNS = 500;
const MAX_SKIPPED_LINES = 100_000;
const MAX_HEADER_ROWS = 20;

const text = z.string().max(MAX_TEXT_LENGTH);
const list = z.array(text).max(MAX_LIST_LENGTH);

function byColumn<Value extends z.ZodType>({
  valueType,
}: {
  valueType: Value;
}): z.ZodOptional<z.ZodRecord<z.ZodString, Value>> {
  return z
    .record(text, valueType)
    .refine((values) => Object.keys(values).length <= MAX_NAMED_COLUMNS, {
      error: `expected at most ${MAX_NAMED_COLUMNS} columns`,
    })
    .optional();
}

export const correctableSettings = z.strictObject({
  delimiter: readingSettings.delimiter,
  skipLines: readingSettings.skipLines.unwrap().max(MAX_SKIPPED_LINES).optional(),
  header: readingSettings.header.unwrap().max(MAX_HEADER_ROWS).optional(),
  decimal: readingSettings.decimal,
  dateOrder: readingSettings.dateOrder,
  timezone: readingSettings.timezone,
  missingMarkers: list.optional(),
  type: byColumn(readingSettings.type.unwrap()),
  unit: byColumn(readingSettings.unit.unwrap()),
  purpose: byColumn(analysisSettings.purpose.unwrap()),
  axis: list.min(1).optional(),
});
export type CorrectableSettings = z.output<typeof correctableSettings>;
const NAMES = Object.keys(correctableSettings.shape) as (keyof CorrectableSettings)[];

export const correctionRuleSchema = correctableSettings.extend({ match: z.string().min(1) });
export type CorrectionRule = z.output<typeof correctionRuleSchema>;

export interface ScopedRule {
  scope: 'file' | 'feed';
  /** Of the file or the feed. A feed that a rule declares is named by its pattern. */
  name: string;
  rule: CorrectionRule;
}

export interface CorrectionsInForce {
  /** Rises with each correction that is saved or undone. 0 before the first. */
  version: number;
  /** Oldest first. */
  rules: ScopedRule[];
}

/** The pattern, as in `.gitignore`, for the file at this path in the inbox. */
export function patternOfFile(path: string): string {
  // The matcher takes `\?` for a backslash, so a question mark goes into a class.
  return `/${path.replace(/[\\*[\]]| $/g, '\\$&').replaceAll('?', '[?]')}`;
}

/** Compiling a pattern takes far longer than testing a path. */
const matchers = new WeakMap<CorrectionRule, (path: string) => boolean>();

/** A pattern ignores letter case and cannot say "only digits", so the name decides where it can. */
export function appliesTo({ scope, name, rule }: ScopedRule, path: string): boolean {
  if (scope === 'file') return path === name;
  if (rule.match !== name) return feedPatternOf(path) === name;
  const matches = matchers.get(rule) ?? matcherOf([name]);
  matchers.set(rule, matches);
  return matches(path);
}

/** Correcting one column keeps the types, units and purposes that are set for the others. */
export function withCorrection<Base extends CorrectableSettings>(
  settings: Base,
  correction: CorrectableSettings,
): Base {
  const corrected: Record<string, unknown> = { ...settings };
  for (const name of NAMES) {
    const value = correction[name];
    if (value === undefined) continue;
    const isByColumn = typeof value === 'object' && !Array.isArray(value);
    corrected[name] = isByColumn ? { ...(corrected[name] as object), ...value } : value;
  }
  return corrected as Base;
}

/** All that the corrections set for one file, the later ones overriding the earlier. */
export function correctionOf(
  corrections: CorrectionsInForce | undefined,
  path: string,
): CorrectableSettings {
  return (corrections?.rules ?? [])
    .filter((scoped) => appliesTo(scoped, path))
    .reduce<CorrectableSettings>((sum, { rule }) => withCorrection(sum, rule), {});
}

/** The settings of one file in the service: the configured ones, then its corrections. */
export function correctedSettingsFor(
  settings: Shaping,
  corrections: CorrectionsInForce | undefined,
  path: string,
): FileSettings {
  const configured = settingsFor(settings, path);
  if (!corrections?.rules.length) return configured;
  return withCorrection(configured, correctionOf(corrections, path));
}
