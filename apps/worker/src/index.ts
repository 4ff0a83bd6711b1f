export { stepOf } from './do-job.js';
export * from './retention/prune.js';
export { workJobs } from './worker.js';
