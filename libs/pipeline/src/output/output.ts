// What an output is. To add one, write a file that exports an `Output` and list it in outputs.ts:
//
//   export const namesOutput: Output = {
//     write({ profile, writeFile }) {
//       writeFile('names.txt', profile.columns.map(({ name }) => `${name}\n`).join(''));
//     },
//   };
import type { FileSettings } from '@csvmill/settings';
import type { ColumnProfile, Profile } from '../core/profile/profile.js';
import type { Table } from '../core/profile/table.js';
import type { RowBatch } from '../store/row-batches.js';
import type { Content, Workspace } from '../store/workspace.js';

/** Most outputs need only `write`. The other methods let large tables use several cores. */
export interface Output {
  /** Written only if `--outputs` names it, or says `all`. */
  offByDefault?: boolean;
  /** The outputs that this one's files refer to. Choosing it chooses them too. */
  needs?: string[];
  /** Called once, in the `report` stage, when the profile is complete. */
  write?(context: ProfileContext): void | Promise<void>;
  /** Called for each column in the `model` stage, as soon as that column has its models. */
  writeColumn?(column: ColumnProfile, context: OutputContext<Profile>): void;
  /** Called once with all rows, in order, while the columns are being stored. */
  writeRows?(batches: Iterable<RowBatch>, context: OutputContext<Table>): void;
  /**
   * Files that are always made because the analysis reads them, but that are published only if
   * this output is chosen.
   */
  workingFiles?(table: Table): string[];
}

export interface OutputContext<Known extends Table> {
  /** As much of the profile as is known at this stage. Only `write` gets it redacted. */
  profile: Known;
  settings: FileSettings;
  /** For reading the working files as the analysis does. */
  workspace: Workspace;
  /** Writes a file, given its path in the results folder, with `/` between folders. */
  writeFile: (path: string, content: Content) => void;
}

export interface ProfileContext extends OutputContext<Profile> {
  /** A column's values, one a row: numbers (NaN where there is none) if plottable, else strings. */
  column: (name: string) => Float64Array | string[];
  /** The profile before `--redact` took cell values, and perhaps column names, out of it. */
  unredacted: Profile;
  /** The folder that holds the working files, for reading only part of a column. */
  folder: string;
  /** The names of the outputs that this run writes. */
  chosen: string[];
}
