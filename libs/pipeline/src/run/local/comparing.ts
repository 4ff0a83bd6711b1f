import type { FileSettings } from '@csvmill/settings';
import type { Drift } from '../../core/profile/drift.js';
import type { RowChanges } from '../../core/profile/row-changes.js';
import { counterpartOf } from '../../core/profile/tables.js';
import type { TableSketch } from '../compare/sketch-delivery.js';
import { redactDrift } from '../../analysis/redact/redact-profile.js';
import {
  compareSketches as compare,
  type DriftSettings,
} from '../../analysis/drift/compare-sketches.js';
import type { Sketch } from '../../analysis/drift/sketch/sketch.js';

export { sketchPath } from './sketch-path.js';

/** What changed from one delivery to the next, as `compare` shows it. */
export function compareSketches(
  old: Sketch,
  now: Sketch,
  settings: DriftSettings & Partial<Pick<FileSettings, 'redact'>>,
  maxOverlays = 0,
): Drift {
  const drift = compare(old, now, settings, maxOverlays);
  return settings.redact ? redactDrift(drift, now.columns) : drift;
}

export interface FileDrift extends Drift {
  /** The name of the new delivery's table, unless that is a plain file with one. */
  table?: string;
  /** The added, removed and changed rows. */
  rows?: RowChanges;
  /** In place of `rows`: why they were not compared. */
  rowsNotCompared?: string;
  /** Each further table that both deliveries have. */
  otherTables?: FileDrift[];
  /** Tables that only one of the deliveries has. */
  unmatchedTables?: { old: string[]; new: string[] };
}

/** Compares each table with its counterpart. Both lists have the main table first. */
export async function compareTables(
  old: TableSketch[],
  now: TableSketch[],
  comparePair: (old: Sketch, now: Sketch) => Promise<FileDrift>,
): Promise<FileDrift> {
  const pairs = now.map((table) => ({ table, before: counterpartOf(table, old) }));
  const compared: FileDrift[] = [];
  for (const {
    table: { name, sketch },
    before,
  } of pairs) {
    if (!before) continue;
    compared.push({ ...(name && { table: name }), ...(await comparePair(before.sketch, sketch)) });
  }
  const [main, ...otherTables] = compared;
  const unmatchedTables = {
    old: old.filter((each) => !pairs.some(({ before }) => before === each)).map(({ name }) => name),
    new: pairs.filter(({ before }) => !before).map(({ table }) => table.name),
  };
  return {
    ...main,
    ...(otherTables.length > 0 && { otherTables }),
    ...(unmatchedTables.old.length + unmatchedTables.new.length > 0 && { unmatchedTables }),
  };
}
