export { runTask } from './flow/run-task.js';
export { FIRST_STEP, progressOf, STAGES } from './flow/task.js';
export type { Run, RunSummary, Stage, Task, TaskResult } from './flow/task.js';
export { InputChangedError, InputError } from './input-error.js';
export type * from './profile/analysis.js';
export type * from './profile/models.js';
export type * from './profile/profile.js';
export * from './profile/table.js';
export { ISSUES_FILE, layoutOf, PROFILE_FILE, REPORT_FILE, SCHEMA_FILE } from './store/layout.js';
