export * from './dataset.js';
export * from './duckdb.js';
export { withDatasetScratch } from './local-files.js';
export { claimName, listNames } from './names.js';
export * from './query/index.js';
export * from './snapshot.js';
