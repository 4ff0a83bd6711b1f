export { findOutdated } from './find-outdated.js';
export { loadDataset, type Load } from './load-dataset.js';
