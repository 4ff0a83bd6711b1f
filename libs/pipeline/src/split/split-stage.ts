import type { TaskResult } from '../flow/task.js';

export function splitStage(): TaskResult {
  throw new Error('The split stage is not built yet.');
}
