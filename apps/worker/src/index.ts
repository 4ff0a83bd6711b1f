export { stepOf } from './do-job.js';
export { workJobs } from './worker.js';
