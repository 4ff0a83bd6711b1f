// A profile without cell values. It fails closed: every string is replaced by a stand-in, unless it
// is a column's name or lies in a field that is listed here as the program's own words.
import { isKnownUnit } from '../../core/vocabulary/units.js';
import type { Drift } from '../../core/profile/drift.js';
import { WITHHELD_UNIT, type Profile } from '../../core/profile/profile.js';
import type { Characters } from '../../core/profile/quality.js';
import type { Violation } from '../../core/profile/rules.js';
import type { Table, Warning } from '../../core/profile/table.js';
import { isVisible } from '../quality/characters.js';
import { withoutNumbers } from './redact-drift.js';
import { redactExperiment } from './redact-experiment.js';
import { redactFigures } from './redact-figures.js';
import { redactRecords } from './redact-records.js';
import { redactStructure } from './redact-structure.js';
import { redactedMessage, withoutQuotations } from './sentences.js';
import { withholdNames } from './withhold-names.js';

/** Fields that hold no cell text. A path leaves out array indexes, and covers all below it. */
const SAFE_PATHS = [
  'source',
  ...under('dialect', 'compression encoding delimiter quote escape lineEnd timezone'),
  ...under('dialect.decisions', 'setting value'),
  'warnings.code',
  ...under('outcome', 'kind notes'),
  ...under('farValues', 'side scale'),
  ...under('characters.counts', 'codePoint kind'),
  ...under('columns', 'type file fileName array notModelled skipped censoredAs purpose'),
  ...under('structure', 'description notes axis.kind axis.parts'),
  ...under('columns', 'normality closeUp fits trend'),
  ...under('columns.notation', 'decimal grouping dateFormats'),
  ...under('columns.quality', 'role dateFormats formats.cases'),
  ...under('columns.quality.characters.counts', 'codePoint kind'),
  'experiment.factors.role',
  ...under('drift', 'old new against drifted notCompared'),
  ...under('drift.changes', 'column kind old new'),
  ...under('combined', 'files.name files.sha256 disagreements.kind disagreements.files'),
  'combined.overlap.files',
  ...under('rules', 'remedies.column remedies.remedy violations.column violations.rule'),
  ...under('rules.failure', 'code remedy'),
  ...under('columns.declared', 'type format decimalChar groupChar delimiter itemType'),
];
/** Fields with sentences, in which cell text stands in double quotes. */
const SENTENCE_PATHS = [
  'rules.remedies.message',
  'rules.violations.message',
  'rules.failure.message',
  'drift.changes.message',
  'drift.notes',
  'combined.disagreements.message',
  'dialect.decisions.reason',
  'quality.notes',
  'correlations.notes',
];

function under(parent: string, fields: string): string[] {
  return fields.split(' ').map((field) => `${parent}.${field}`);
}

function pathOf(parent: string, field: string): string {
  // These fields of a combined table's files are redacted like the top-level ones.
  const isAsAtTop = parent === 'combined.files' && (field === 'dialect' || field === 'rules');
  return parent === '' || isAsAtTop ? field : `${parent}.${field}`;
}

/** Drops the counts of visible characters, which are pieces of cell text. */
function withoutVisible({ counts, others }: Characters): Characters {
  return {
    counts: counts.filter((character) => !isVisible(character)),
    others: counts.filter(isVisible).reduce((sum, { count }) => sum + count, others),
  };
}

/** A schema's pattern or limit can reveal values, and is not quoted in the message. */
function withoutConstraint(violation: Violation): Violation {
  const isRevealing = /^(enum|categories|pattern|(exclusiveM|m)(in|ax)imum)$/.test(violation.rule);
  return isRevealing ? { ...violation, message: 'is not as the schema demands' } : violation;
}

/** By path, what must be removed from an object before its strings are redacted. */
const FILTERS = new Map<string, (value: never) => object>([
  ['characters', withoutVisible],
  ['columns.quality.characters', withoutVisible],
  ['drift', withoutNumbers],
  ['rules.violations', withoutConstraint],
]);

class Redactor {
  private readonly names: Set<string>;
  private readonly safePaths = new Set(SAFE_PATHS);
  private readonly standIns = new Map<string, string>();

  constructor(columns: { name: string }[]) {
    this.names = new Set(columns.map(({ name }) => name));
  }

  redact(given: unknown, path: string): unknown {
    if (given === null || given === undefined || this.safePaths.has(path)) return given;
    if (Array.isArray(given)) return given.map((item) => this.redact(item, path));
    if (typeof given === 'string') return this.redactText(given, path);
    if (typeof given !== 'object') return given;
    const value = FILTERS.get(path)?.(given as never) ?? given;
    const fields = Object.entries(value).map(([key, field]): [string, unknown] => [
      key,
      path === 'warnings' && key === 'message'
        ? redactedMessage(value as Warning, this.names)
        : this.redact(field, pathOf(path, key)),
    ]);
    return Object.fromEntries(fields);
  }

  private redactText(text: string, path: string): string {
    if (text === '' || this.names.has(text)) return text;
    if (SENTENCE_PATHS.includes(path)) return withoutQuotations(text, this.names);
    if (path === 'columns.unit') {
      const isPublic = isKnownUnit(text) || [...this.names].some((name) => name.includes(text));
      return isPublic ? text : WITHHELD_UNIT;
    }
    // A shape without letters or digits is the text itself.
    if (path.endsWith('.shapes.variants.form') && /[Aax9]/.test(text))
      return text.replace(/[^ -~]/gu, '?');
    if (!this.standIns.has(text)) this.standIns.set(text, `value ${this.standIns.size + 1}`);
    return this.standIns.get(text) as string;
  }
}

/**
 * Equal texts get equal stand-ins: `value 1`, `value 2` and so on. Histograms are kept only if
 * `folder` is given, which holds the table's arrays.
 */
export function redactProfile<Described extends Table>(
  profile: Described,
  folder?: string,
): Described {
  const columns = profile.columns.map((column) => redactFigures(column, folder));
  const described: Profile = { ...profile, ...redactRecords(profile as Profile, columns) };
  if (described.structure) described.structure = redactStructure(described.structure, profile.rows);
  if (described.experiment) described.experiment = redactExperiment(described.experiment, columns);
  // An analyzer's result may hold cells anywhere, even as numbers or keys, so all are left out.
  delete described.custom;
  // Each of these series is a row of cells.
  delete described.across;
  // These name records, with their values.
  delete described.rankings;
  // Keys as well as values are the file's own text.
  delete described.metadata;
  const whole = withholdNames({ ...described, redacted: true, columns });
  return new Redactor(whole.columns).redact(whole, '') as Described;
}

/** `columns` are those of the new delivery. */
export function redactDrift(drift: Drift, columns: { name: string }[]): Drift {
  return new Redactor(columns).redact(drift, 'drift') as Drift;
}
