// Reads a whole file without keeping its cells, until its plan is confirmed.
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { FileSettings } from '@csvmill/settings';
import { makePlan } from '../../read/detect/make-plan.js';
import {
  dataEndOf,
  lastLineOf,
  mayHaveNeighbours,
  type ReadTable,
} from '../../read/blocks/read-table.js';
import { withDoubts } from '../../read/doubts/check-reading.js';
import {
  isPlain,
  needsNames,
  prepareText,
  type PreparedText,
} from '../../read/formats/prepare-text.js';
import type { Plan } from '../../read/plan/plan.js';
import { needsAmending } from '../../read/types/amendments.js';
import { describeTable, type TableDescription } from '../../read/types/describe-table.js';
import { checkPlan } from '../../read/types/check-plan.js';
import { applyByTable } from '../tables/apply-by-table.js';
import { failureOf, openCatalog, recordTable, settingsOf } from '../tables/catalog.js';
import type { PlanStore } from '../tables/entries.js';
import { listTables } from '../tables/list-tables.js';
import { tablesOf, type TableOfFile } from '../tables/stored-tables.js';
import type { ThreadPool } from '../threads/thread-pool.js';
import type { SurveyedPart } from '../threads/thread-work.js';
import { makeScratch, removeScratch } from '../../store/publish/scratch.js';
import { hashAside } from './hash-aside.js';

type ConfirmedTable = TableDescription &
  ReadTable & { parts: SurveyedPart[]; settings: FileSettings };
export type SurveyedTable = ConfirmedTable & TableOfFile;

export interface SurveyedFile {
  /** The main table first. */
  tables: SurveyedTable[];
  /** The file is one text, as opposed to a workbook or an archive. */
  isPlain: boolean;
  /** Removes the copies that some tables need. */
  close(): void;
}

async function confirmPlan(
  first: Plan,
  settings: FileSettings,
  threads: ThreadPool,
  screens: boolean,
): Promise<ConfirmedTable> {
  let plan = first;
  const readParts = (wanted: number[]): Promise<SurveyedPart[]> =>
    threads.share(
      'surveyPart',
      plan.starts.map((_, part) => [plan, part, settings, wanted, screens && wanted.length === 0]),
    );
  for (;;) {
    const parts = await readParts([]);
    const reports = parts.map(({ report }) => report);
    const checked = checkPlan(plan, reports, settings);
    if ('revised' in checked) {
      plan = checked.revised;
      continue;
    }
    const { survey } = checked;
    const amended = plan.conversions.flatMap((conversion, column) =>
      needsAmending(conversion, survey.columns[column].result, settings) ? [column] : [],
    );
    const again = amended.length > 0 ? await readParts(amended) : [];
    const valuesOf = (column: number): Float64Array => {
      const values = new Float64Array(survey.rows);
      again.forEach((part, index) => values.set(part.values[column], survey.firstRows[index]));
      return values;
    };
    const dataEnd = dataEndOf(plan, reports);
    const lastLine = lastLineOf(plan, reports);
    const description = describeTable(plan, checked, settings, valuesOf);
    return {
      plan,
      parts,
      settings,
      dataEnd,
      lastLine,
      ...withDoubts(description, plan, reports, settings),
    };
  }
}

export async function surveyFile(
  input: string,
  settings: FileSettings,
  threads: ThreadPool,
  /** Also look for the rows that may break the schema. */
  screens = false,
): Promise<SurveyedFile> {
  let folder: string | undefined;
  const path = (): string => join((folder ??= makeScratch(join(tmpdir(), 'survey'))), 'text');
  const close = (): void => {
    if (folder) removeScratch(folder);
  };
  try {
    const hashing = hashAside(input, threads);
    const file = await prepareText(input, settings, { path, always: false }, !hashing);
    hashing?.checkUnchanged();
    const plans: Plan[] = [];
    const texts: PreparedText[] = [];
    const store: PlanStore = {
      save: (index, plan) => void (plans[index] = plan),
      saveText: (index, text) => void (texts[index] = text),
      textOf: (index) => texts[index],
    };
    const catalog = openCatalog(file, (table) => makePlan(table, settings), store, settings);
    const isUnnamed = !needsNames(file, settings);
    const read: ConfirmedTable[] = [];
    // The list grows as blocks are found, and as tables get settings of their own.
    for (let index = 0; ; index++) {
      if (index === catalog.entries.length) applyByTable(catalog, store, settings);
      const entry = catalog.entries.at(index);
      if (!entry) break;
      if (entry.failure) continue;
      try {
        read[index] = await confirmPlan(
          plans[index],
          settingsOf(entry, settings),
          threads,
          screens,
        );
        if (isUnnamed && index === 0 && !mayHaveNeighbours(read[0])) break;
        recordTable(catalog, index, read[index], store, settings);
      } catch (error) {
        entry.failure = failureOf(error);
      }
    }
    const sha256 = (await hashing?.sha256) ?? file.source.sha256;
    read.forEach(({ table }) => (table.source.sha256 = sha256));
    const listed = listTables(catalog, settings);
    const isAlone = isUnnamed && catalog.entries.length + catalog.passedOver.length === 1;
    const tables = tablesOf(isAlone ? undefined : listed).map((table) => ({
      ...read[table.index],
      ...table,
    }));
    return { tables, isPlain: isPlain(file), close };
  } catch (error) {
    close();
    throw error;
  }
}
