export * from './read-rows.js';
export { toCsv } from './to-csv.js';
export { toJson } from './to-json.js';
export { textOfValue, type QueryValue } from './values.js';
export { withDatasets } from './with-datasets.js';
export * from './write-result.js';
