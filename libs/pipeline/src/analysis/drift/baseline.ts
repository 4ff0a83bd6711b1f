// baseline.json: the sketch of the delivery that a file was compared with. A redacted baseline
// holds no values, and no digests either, since a short value can be guessed from its digest. It
// stores the value changes that were found instead, so that a rerun can report them again.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { picked } from '../../core/lists/picked.js';
import { isKnownUnit } from '../../core/vocabulary/units.js';
import type { Change, ChangeKind, Drift } from '../../core/profile/drift.js';
import { WITHHELD_UNIT } from '../../core/profile/profile.js';
import { withoutNumbers } from '../redact/redact-drift.js';
import { withoutQuotations } from '../redact/sentences.js';
import { BASELINE_FILE } from '../../store/layout.js';
import type { ColumnSketch, Sketch } from './sketch/sketch.js';

const CHANGES_OF_VALUES: ChangeKind[] = ['distribution', 'new-categories', 'vanished-categories'];
const REPEATED =
  'The old values were not kept, so changes of values are repeated from the first comparison.';

export interface Baseline extends Sketch, Required<Pick<Drift, 'against'>> {
  /** Only in a redacted baseline. */
  redacted?: Pick<Drift, 'changes' | 'notCompared'>;
}

export function storedBaseline(folder: string): Baseline | undefined {
  const path = join(folder, BASELINE_FILE);
  const baseline = existsSync(path) && (JSON.parse(readFileSync(path, 'utf8')) as Baseline);
  return baseline && baseline.format === 1 ? baseline : undefined;
}

function withoutValues(column: ColumnSketch): ColumnSketch {
  const { name, type, unit } = column;
  const isPublic = unit === null || isKnownUnit(unit) || name.includes(unit);
  const counts = picked(column, 'count', 'missing', 'invalid', 'kinds', 'gaps');
  return { name, type, unit: isPublic ? unit : WITHHELD_UNIT, ...counts };
}

/** `drift` is what the comparison with it found. */
export function redactBaseline(baseline: Baseline, drift: Drift): Baseline {
  const { format, name, sha256, rows, columns, against } = baseline;
  const changes = withoutNumbers(drift)
    .changes.filter(({ kind }) => CHANGES_OF_VALUES.includes(kind))
    .map(({ column, kind, message, size, p }): Change => {
      return { column, kind, message: withoutQuotations(message, new Set()), size, p };
    });
  const redacted = baseline.redacted ?? { changes, notCompared: drift.notCompared };
  return { format, name, sha256, rows, columns: columns.map(withoutValues), against, redacted };
}

/** Adds the value changes stored in a redacted baseline, which cannot be computed again. */
export function withKeptChanges(
  drift: Drift,
  { redacted }: Baseline,
  isWatched: (column: string) => boolean,
): Drift {
  if (!redacted) return drift;
  const changes = [...drift.changes, ...redacted.changes.filter(({ column }) => isWatched(column))];
  return {
    ...drift,
    drifted: [...new Set(changes.map(({ column }) => column))],
    changes,
    notCompared: [
      ...redacted.notCompared.filter(({ column }) => isWatched(column)),
      ...drift.notCompared.filter(({ column }) => !isWatched(column)),
    ],
    notes: [...drift.notes, REPEATED],
  };
}
