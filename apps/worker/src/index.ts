export { stepOf } from './do-job.js';
export { checkOfDeliveries, readAllDatasets } from './retention/feed-needs.js';
export * from './retention/prune.js';
export { findServiceResults } from './retention/service-results.js';
export { workJobs } from './worker.js';
