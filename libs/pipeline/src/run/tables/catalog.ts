// The tables of a file while they are read, one after another. Sheets and members are known from the
// start. A block is added once the table beside it has been read, so a file is never searched twice.
import type { FileSettings } from '@csvmill/settings';
import { withTableSettings } from '@csvmill/settings/light';
import { InputError } from '../../core/errors.js';
import { damageOf } from '../../core/profile/damage.js';
import type { PassedOver } from '../../core/profile/tables.js';
import { countLines } from '../../read/blocks/count-lines.js';
import { findBlocks } from '../../read/blocks/find-blocks.js';
import { whyNoTable } from '../../read/blocks/is-prose.js';
import { planExtent, textAround, type Extent } from '../../read/detect/plan-block.js';
import type { ReadTable } from '../../read/blocks/read-table.js';
import type { PreparedFile, PreparedText } from '../../read/formats/prepare-text.js';
import { withoutRules } from '../../read/plan/bound-rules.js';
import type { Block, Plan } from '../../read/plan/plan.js';
import { tooManyTables, type Catalog, type Entry, type PlanStore } from './entries.js';

/** Records that a table cannot be read. Any error that is not the table's own fault is thrown. */
export function failureOf(error: unknown): NonNullable<Entry['failure']> {
  if (!(error instanceof InputError)) throw error;
  const { code, message, remedy, line } = error;
  return { code, message, remedy, line };
}

export function addEntry(catalog: Catalog, entry: Entry, plan: () => Plan, store: PlanStore): void {
  const index = catalog.entries.push(entry) - 1;
  try {
    store.save(index, plan());
  } catch (error) {
    entry.failure = failureOf(error);
  }
}

export function wholeText(size: number): Pick<Entry, 'linesAbove' | 'extent'> {
  return { linesAbove: 0, extent: { start: 0, end: size, linesAbove: 0 } };
}

/** Plans each sheet or member, or only the one that `--table` names. */
export function openCatalog(
  { source, tables, passedOver }: PreparedFile,
  plan: (table: PreparedText) => Plan,
  store: PlanStore,
  settings: FileSettings,
): Catalog {
  const chosen = tables.find(({ name }) => name === settings.table);
  const wanted = chosen ? [chosen] : tables;
  const beyond = wanted.slice(settings.maxTables).map(({ name }) => tooManyTables(name));
  const others: PassedOver[] = chosen ? [] : [...passedOver, ...beyond];
  const catalog: Catalog = { entries: [], passedOver: others };
  for (const [text, table] of wanted.slice(0, settings.maxTables).entries()) {
    const sheet = !chosen && table.name === source.name ? undefined : table.name;
    addEntry(catalog, { ...wholeText(table.text.size), text, sheet }, () => plan(table), store);
    if (settings.byTable?.length) store.saveText(text, table);
  }
  return catalog;
}

/** A schema describes the sheets and members, and a block only if that is asked for by name. */
export function settingsOf({ isBlock, own }: Entry, settings: FileSettings): FileSettings {
  const general = isBlock && settings.table === undefined ? withoutRules(settings) : settings;
  return withTableSettings(general, own);
}

/** The file's `skipLines` and `header` describe the table around a block, and not the block. */
export function settingsToPlan(entry: Entry, settings: FileSettings): FileSettings {
  const general = entry.isBlock
    ? { ...settings, skipLines: undefined, header: undefined }
    : settings;
  return settingsOf(entry, general);
}

/** A table's extent without the blocks above and below it. */
function extentBetween(blocks: Block[], plan: Plan, whole: Extent): Extent {
  const { text, head } = plan;
  const above = blocks.findLast(({ end }) => end <= head.dataStart)?.end ?? 0;
  const below = blocks.find(({ start }) => start > head.dataStart)?.start ?? text.size;
  return {
    start: whole.start + above,
    end: whole.start + below,
    linesAbove: whole.linesAbove + countLines(plan, 0, above),
  };
}

/** The lines of a block that is given all the remaining text, if those have been counted. */
function linesToEnd(plan: Plan, start: number, end: number): number | undefined {
  const { rest } = plan.foot;
  if (!rest || start < rest.start || end < plan.text.size) return undefined;
  return rest.lines - countLines(plan, rest.start, start);
}

/** Records a table that has been read, and adds the blocks above and below it. */
export function recordTable(
  catalog: Catalog,
  index: number,
  { plan, table, dataEnd, lastLine }: ReadTable,
  store: PlanStore,
  settings: FileSettings,
): void {
  const entry = catalog.entries[index];
  const { text, sheet, isBlock, own, extent } = entry;
  entry.size = { rows: table.rows, columns: table.columns.length };
  entry.damage = damageOf(table);
  entry.lastLine = lastLine;
  if (plan.syntax.columns) entry.syntax = plan.syntax;
  if (sheet !== undefined && !isBlock) {
    if (sheet === settings.table) return;
    if (!own) entry.noTable = whyNoTable(sheet, plan, table);
  }
  if (plan.stated) return;
  const { title, blocks } = findBlocks(plan, dataEnd, withTableSettings(settings, own));
  entry.title ??= title;
  entry.extent = extentBetween(blocks, plan, extent);
  let [offset, linesAbove] = [0, entry.linesAbove];
  entry.linesAbove += plan.dialect.skipLines;
  for (const { start, end, columns, title: blockTitle } of blocks) {
    if (catalog.entries.filter(({ isReplaced }) => !isReplaced).length >= settings.maxTables) {
      catalog.passedOver.push(tooManyTables(blockTitle ?? 'a further table'));
      continue;
    }
    linesAbove += countLines(plan, offset, start);
    offset = start;
    const found: Entry = {
      ...{ text, sheet, isBlock: true, title: blockTitle, linesAbove },
      extent: { start: extent.start + start, end: extent.start + end, linesAbove },
      syntax: columns && { ...plan.syntax, columns },
      // The block was found with this delimiter.
      own: own?.delimiter === undefined ? undefined : { delimiter: own.delimiter },
    };
    const planBlock = (): Plan =>
      planExtent(
        textAround(plan),
        { start, end, linesAbove, lines: linesToEnd(plan, start, end) },
        settingsToPlan(found, settings),
        found.syntax,
      );
    addEntry(catalog, found, planBlock, store);
  }
}
