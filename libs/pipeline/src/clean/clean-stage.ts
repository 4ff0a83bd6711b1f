import type { TaskResult } from '../flow/task.js';

export function cleanStage(): TaskResult {
  throw new Error('The clean stage is not built yet.');
}
