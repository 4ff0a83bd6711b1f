// profile.json: the table as read, with what each later stage found.
import type { ColumnAnalysis } from './analysis.js';
import type { ColumnModels, TableModels } from './models.js';
import type { Table, TableColumn } from './table.js';

export interface ColumnProfile extends TableColumn, ColumnAnalysis, ColumnModels {}

export interface Profile extends Table, TableModels {
  columns: ColumnProfile[];
}
