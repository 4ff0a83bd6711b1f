// What is known of each table of a file.
import type { TableSettings } from '@csvmill/settings';
import type { Damage, PassedOver } from '../../core/profile/tables.js';
import type { Extent } from '../../read/detect/plan-block.js';
import type { PreparedText } from '../../read/formats/prepare-text.js';
import type { Plan } from '../../read/plan/plan.js';
import type { Syntax } from '../../read/records/scanner.js';

export interface Entry {
  /** The index of the sheet or member that it lies in. */
  text: number;
  /** The name of that sheet or member; none in a plain file. */
  sheet?: string;
  /** It was found above or below the table that was chosen in its text. */
  isBlock?: boolean;
  title?: string;
  linesAbove: number;
  /** Its part of the sheet or member. Once it has been read, that is without the blocks around it. */
  extent: Extent;
  /** Set if other tables stand beside it. */
  syntax?: Syntax;
  /** Fixed before `byTable` is applied, so that no setting of a table changes what a table is called. */
  name?: string;
  /** The name that is shown under `--redact`, fixed likewise. */
  neutralName?: string;
  /** What `byTable` sets for it. */
  own?: TableSettings;
  /** A later entry reads the same table with its own settings. */
  isReplaced?: boolean;
  /** Known once it has been read. */
  size?: { rows: number; columns: number };
  damage?: Damage;
  lastLine?: number;
  /** Why it seems to be no table. */
  noTable?: string;
  failure?: { code: string; message: string; remedy: string; line?: number };
}

export interface Catalog {
  /** In the order in which they were found and are read. */
  entries: Entry[];
  passedOver: PassedOver[];
  /** The indexes in `byTable` of the settings that have found their table. */
  applied?: number[];
}

/** Where the text and the plan of each table go. */
export interface PlanStore {
  save(index: number, plan: Plan): void;
  /** Keeps a sheet or a member, so that its tables can be planned again. Call it after `save`. */
  saveText(index: number, text: PreparedText): void;
  textOf(index: number): PreparedText;
}

export function tooManyTables(name: string): PassedOver {
  const reason = 'the file has more tables than --max-tables allows';
  return { name, reason, code: 'too-many-tables' };
}
