// profile.json: the table as read, with what each later stage found.
import type { ColumnAnalysis } from './analysis.js';
import type { ColumnModels, TableModels } from './models.js';
import type { ColumnQuality, TableQuality } from './quality.js';
import type { Table, TableColumn } from './table.js';

export interface ColumnProfile extends TableColumn, ColumnAnalysis, ColumnModels {
  quality?: ColumnQuality;
}

export interface Profile extends Table, TableModels {
  quality?: TableQuality;
  /** Cell text has been replaced by stand-ins, which mean nothing in another profile. */
  redacted?: true;
  columns: ColumnProfile[];
}
