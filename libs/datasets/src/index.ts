export * from './dataset.js';
export * from './duckdb.js';
export { withDatasetScratch } from './local-files.js';
export { claimName, listNames } from './names.js';
export * from './snapshot.js';
export * from './incoming.js';
export * from './report.js';
export { summaryOf } from './summary.js';
export { updateDataset, type Incoming } from './update-dataset.js';
