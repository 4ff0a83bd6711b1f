// What `import … from 'csvmill'` gives. Every name here is a promise to users.
export { InputError } from '@csvmill/pipeline';
export { analyseFile, inspectDeeply, inspectFile, validateFile } from './local/file-api.js';
export type { Analysed, AnalyseOptions, ValidateOptions } from './local/file-api.js';
export type { ColumnProfile, Inspection, Profile, Progress, Warning } from '@csvmill/pipeline';
export type { RulesOutcome, Validation, Violation } from '@csvmill/pipeline';
export { UsageError, type SettingsInput, type TableSchema } from '@csvmill/settings';
export type { Failure, FileStatus, Log } from '@csvmill/queue';
export { startWatcher, startWorker } from './service/embed.js';
export type { Embedded, WatcherOptions, WorkerOptions } from './service/embed.js';
export { compareFiles } from './local/compare-files.js';
export { exportQuery, queryDatasets } from './local/query-datasets.js';
export type { ExportOptions, QueryOptions } from './local/query-datasets.js';
export type { QueryColumn, QueryRow, QueryValue } from '@csvmill/datasets';
export type { Change, Drift, RowChanges } from '@csvmill/pipeline';
export { combineFiles } from './local/combine-files.js';
export type { AnalyzerInput, CustomAnalyzer as Analyzer } from '@csvmill/pipeline';
export type { FileDrift, ListedTable, PassedOver } from '@csvmill/pipeline';
export { mergeFiles, type Merged, type MergedDelivery } from './local/merge-files.js';
