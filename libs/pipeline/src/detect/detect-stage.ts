import type { TaskResult } from '../flow/task.js';

export function detectStage(): TaskResult {
  throw new Error('The detect stage is not built yet.');
}
