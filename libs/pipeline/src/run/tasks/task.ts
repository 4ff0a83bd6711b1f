// A run is a chain of steps, and a step is a list of tasks that may run at once, anywhere.
// Every task of a step returns the same next step, so whoever finishes last can start it.
// The first step is `FIRST_STEP`; the last one returns no tasks and a summary.
import type { AllTables } from '@csvmill/feeds';
import type { RunLocation } from '../../store/workspace.js';
import type { DriftSummary, BaselineCandidates } from './baseline-candidates.js';
import type { RuleFailure } from '../../core/profile/rules.js';
import type { Table } from '../../core/profile/table.js';
import type { Profile } from '../../core/profile/profile.js';
import type { TableListing } from '../../core/profile/tables.js';
import type { Neighbour, ReadTable } from '../../read/blocks/read-table.js';
import type { Alarm } from '../../analysis/quality/alarms.js';
import type { Lineage } from '../../store/publish/lineage.js';

export type Stage = 'detect' | 'clean' | 'split' | 'analyze' | 'model' | 'report';

/** Small, plain JSON. Whoever schedules tasks needs only `stage` and `id`. */
export interface Task {
  stage: Stage;
  /** Unique within a run; letters, digits and `-`. */
  id: string;
  /** Which of a file's tables this is for; left out for a plain file with one table. */
  table?: number;
  /** Where tables take turns at a stage: the share of it that is done before this step, and after. */
  share?: [number, number];
  /** How often the parts have been read before. They are read again if a guess proves wrong. */
  round?: number;
  /** The index of the byte range to read. */
  part?: number;
  /** The columns to work on: the first, and the one after the last. */
  columns?: [number, number];
  /** The work on the whole table, as opposed to single columns, that this task does. */
  tableWork?: string[];
}

/** One run of one file. In the service it is plain JSON. */
export interface Run extends RunLocation {
  /** For `detect`: the input is still being written, and is read up to its last whole record. */
  growing?: boolean;
  /** For `detect`, outside the service: shared memory for the share of the input that is rendered. */
  rendered?: Float32Array;
  /** Given if the caller hashes the input, and `detect` need not: empty at first, and known for `report`. */
  sha256?: string;
  /** For `report`: where to look for an earlier delivery to compare with. */
  baselineCandidates?: BaselineCandidates;
}

/** A run as a stage sees it: of one table, within one process. */
export interface TableRun extends Run {
  /** For `split`: the other tables in the table's text. */
  neighbours?: Neighbour[];
  /** For `report`: adds the list of the file's tables. */
  addListing?: (profile: Profile) => Profile;
}

export interface RunSummary
  extends
    Omit<TableListing, 'table'>,
    Pick<Table, 'rows' | 'repairedRows' | 'rejectedRows' | 'warnings'> {
  /** The complete results folder, inside the scratch folder, ready to be published. */
  folder: string;
  columns: number;
  /** Of a file with several tables. The counts beside it are then those of the main table. */
  allTables?: AllTables;
  /** The quality problems found. Left out for a run in the service, where only the report shows them. */
  alarms?: Alarm[];
  drift?: DriftSummary;
  /** The file breaks its feed's rules. Its results are complete, and are published all the same. */
  failure?: RuleFailure;
  /** Of a run in the service: lets a later one reuse these results. */
  lineage?: Lineage;
}

export interface TaskResult {
  next: Task[];
  /** From `detect`: the input that this run reads. */
  source?: { bytes: number; sha256: string };
  /** From the task that ends the reading of a table. `runTask` uses it, and does not pass it on. */
  read?: ReadTable;
  /** From `report`. */
  summary?: RunSummary;
}

export const FIRST_STEP: Task[] = [{ stage: 'detect', id: 'detect' }];
