// The setting `byTable`. A block has a name only once the tables around it have been read, and a
// setting could change how they are found. So all tables are first read and named without it. Each
// that it names is then read again, from its own lines only, which leaves the others as they were.
import type { FileSettings, NamedTableSettings, TableSettings } from '@csvmill/settings';
import { withTableSettings } from '@csvmill/settings/light';
import { InputError } from '../../core/errors.js';
import { planExtent, warningsForBlock } from '../../read/detect/plan-block.js';
import type { Plan } from '../../read/plan/plan.js';
import { addEntry, settingsToPlan } from './catalog.js';
import type { Catalog, Entry, PlanStore } from './entries.js';
import { fixNames, type Named } from './list-tables.js';
import { onlyNameLike } from './name-pattern.js';

function tableFor({ name, nameVaries }: NamedTableSettings, all: Named[]): Named | undefined {
  const called = (wanted?: string): Named | undefined => all.find((each) => each.name === wanted);
  const names = all.map((each) => each.name);
  return (
    all.find(({ neutralName }) => neutralName === name) ??
    called(name) ??
    (nameVaries ? called(onlyNameLike(name, names)) : undefined)
  );
}

function planAgain(entry: Entry, store: PlanStore, settings: FileSettings): Plan {
  const whole = store.textOf(entry.text);
  const { delimiter, skipLines, header } = entry.own ?? {};
  if (whole.stated && (delimiter ?? skipLines ?? header) !== undefined) {
    throw new InputError(
      'layout-stated',
      'Under --strict or a dialect, a table has no delimiter or header of its own.',
      'Set these for every table of the file.',
    );
  }
  return planExtent(
    entry.isBlock ? { ...whole, warnings: warningsForBlock(whole.warnings) } : whole,
    { ...entry.extent, end: Math.min(entry.extent.end, whole.text.size) },
    settingsToPlan(entry, settings),
    entry.syntax,
  );
}

/**
 * Call it whenever all entries have been read. It adds one for each table that has settings of its
 * own. Reading these may reveal more tables, which the next call gives their settings.
 */
export function applyByTable(catalog: Catalog, store: PlanStore, settings: FileSettings): void {
  const { byTable = [] } = settings;
  if (byTable.length === 0) return;
  const all = fixNames(catalog, settings);
  const applied = (catalog.applied ??= []);
  const found = new Map<Named, TableSettings>();
  for (const [at, named] of byTable.entries()) {
    const table = applied.includes(at) ? undefined : tableFor(named, all);
    if (!table) continue;
    applied.push(at);
    const own = { ...named, name: undefined, nameVaries: undefined };
    found.set(table, withTableSettings(found.get(table) ?? table.own ?? {}, own));
  }
  for (const [{ index, text, sheet, isBlock, extent, syntax, name, neutralName }, own] of found) {
    catalog.entries[index].isReplaced = true;
    const { linesAbove } = extent;
    const entry = { text, sheet, isBlock, extent, syntax, name, neutralName, linesAbove, own };
    addEntry(catalog, entry, () => planAgain(entry, store, settings), store);
  }
}
