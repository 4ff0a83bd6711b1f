export { progressOf, runTask, STAGES } from './run/stages/stage-table.js';
export { FIRST_STEP } from './run/tasks/task.js';
export type { Run, RunSummary, Stage, Task, TaskResult } from './run/tasks/task.js';
export { InputChangedError, InputError } from './core/errors.js';
export { isArchived } from './store/storage/bucket-errors.js';
export type * from './core/profile/analysis.js';
export type * from './core/profile/models.js';
export type * from './core/profile/profile.js';
export type * from './core/profile/quality.js';
export * from './core/profile/table.js';
export { ISSUES_FILE, layoutOf, PROFILE_FILE, REPORT_FILE, SCHEMA_FILE } from './store/layout.js';
export {
  ARRAYS_FOLDER,
  cutToBytes,
  isReadToCompare,
  LINES_FILE,
  TABLES_FOLDER,
} from './store/layout.js';
export { isFolder } from './store/is-folder.js';
export { withDescriptor } from './store/with-descriptor.js';
export { destinationOf, RESULTS_SUFFIX, resultsDepthOf } from './store/publish/destination.js';
export {
  findInputs,
  inputExtensions,
  isInputFolderName,
  isInputName,
  statInput,
} from './read/formats/find-inputs.js';
export type { InputSearch } from './read/formats/find-inputs.js';
export { isInputKey, type KeySearch } from './read/formats/input-keys.js';
export * from './store/publish/growing-identity.js';
export { bootId } from './store/publish/boot.js';
export { discardScratch, isDiscarded, makeScratch, withScratch } from './store/publish/scratch.js';
export { abandonScratch, removeScratch, watchScratch } from './store/publish/scratch.js';
export * from './store/publish/result-manifest.js';
export { resumeFrom } from './run/resume/resume.js';
export { csvField, csvRecord } from './core/text/csv-text.js';
export { analyseFile, type Progress } from './run/local/analyse-file.js';
export * from './store/stored-table.js';
export { askProcess } from './core/ask-process.js';
export { ThreadPool, withThreads, type Workload } from './run/threads/thread-pool.js';
export { serveThread } from './run/threads/thread.js';
export type { FoundTable } from './run/local/found-table.js';
export { inspectFile } from './run/local/inspect-file.js';
export { MAX_PREVIEWED_BYTES } from './run/local/preview-limit.js';
export { emptyPreview } from './run/local/empty-preview.js';
export { previewNamesOf } from './run/tables/name-pattern.js';
export { loadPreviewing } from './run/local/load-previewing.js';
export type { PreviewRequest } from './run/local/preview-file.js';
export type { Preview } from './run/local/preview-schema.js';
export { openTable } from './run/local/open-table.js';
export type * from './core/profile/inspection.js';
export { formatOf, oneLine, shortened } from './core/text/column-format.js';
export { chartScriptPolicy } from './output/report/scripts.js';
export { shownHistogram } from './output/wording/shown-histogram.js';
export { counted, formatBytes, formatCount, formatNumber } from './core/text/numbers.js';
export type * from './core/profile/drift.js';
export type * from './core/profile/row-changes.js';
export { isoDateTime, isoTime } from './core/text/iso-times.js';
export type * from './run/tasks/baseline-candidates.js';
export type * from './core/profile/combined.js';
export { loadCombining } from './run/combine/load-combining.js';
export type { CombinedInspection } from './run/combine/combining.js';
export type { Combining } from './run/combine/read-members.js';
export { earlierAmong, earlierFiles } from './run/compare/earlier-files.js';
export { loadComparing } from './run/local/load-comparing.js';
export { CHANGE_NAMES, notComparedSets } from './output/wording/drift-words.js';
export type * from './core/profile/rules.js';
export { checkRunSettings } from './run/check-run-settings.js';
export { placeOfResults, reportPathOf } from './store/report-path.js';
export { rowTypeOf } from './output/schema/row-type.js';
export { validateFile } from './run/local/validate-file.js';
export type { Validation, ValidationOptions } from './run/local/validate-file.js';
export { alarmsOf, type Alarm } from './analysis/quality/alarms.js';
export { inspectDeeply } from './run/local/inspect-deeply.js';
export * from './output/wording/quality-words.js';
export type * from './analysis/custom/custom-analyzer.js';
export * from './core/profile/tables.js';
export { damageOf } from './core/profile/damage.js';
export type { FileDrift } from './run/local/comparing.js';
export { folderNames } from './run/tables/list-tables.js';
export { tablesInResults } from './run/tables/earlier-tables.js';
export * from './store/storage/storage.js';
export { openStorage } from './store/storage/open-storage.js';
export { readJson } from './store/storage/read-json.js';
export { readBytes } from './store/storage/read-bytes.js';
export * from './store/storage/object-identity.js';
export * from './store/publish/current-run.js';
export type * from './store/publish/results-store.js';
export { openResults } from './store/publish/open-results.js';
export { checkBucket } from './store/publish/check-bucket.js';
export * from './store/storage/pack.js';
export * from './store/storage/transfer.js';
export { rangePathOf, type ByteRange } from './store/file-range.js';
export * from './read/formats/stored-inputs.js';
export { loadTaskNeeds } from './run/needs/load-task-needs.js';
export { findKey, MAX_REPEATED_SHARE, type TableKey } from './analysis/keys/find-key.js';
export { loadParquetEncoder } from './output/parquet/load-parquet.js';
export * from './core/profile/parquet-metadata.js';
export { convertUnit } from './core/vocabulary/units.js';
export { readDelivery } from './run/delivery/read-delivery.js';
export { writeCsvRows } from './output/cleaned/csv-rows.js';
export { rowBatches } from './store/row-batches.js';
export { readSourceLines } from './store/stored-columns.js';
export { numberIn, timesOfParts, type Parts } from './analysis/structure/positions.js';
export type { AxisPart } from './core/profile/structure.js';
export { mainFirst } from './analysis/findings/measure-order.js';
export * from './core/profile/added-columns.js';
