import type { Mill } from '../mill.js';

export interface StageLoad {
  stage: string;
  /** Jobs that wait for a worker or for their next attempt. */
  waiting: number;
  running: number;
  /** Only the latest failed jobs are kept. */
  failed: number;
  paused: boolean;
}

export function readStageLoads({ flow, queues }: Mill): Promise<StageLoad[]> {
  const loadOf = async (stage: string): Promise<StageLoad> => {
    const queue = queues.of(stage);
    const [waiting, running, failed, paused] = await Promise.all([
      queue.getJobCountByTypes('waiting', 'prioritized', 'delayed'),
      queue.getActiveCount(),
      queue.getFailedCount(),
      queue.isPaused(),
    ]);
    return { stage, waiting, running, failed, paused };
  };
  return Promise.all(flow.stages.map(loadOf));
}

/** Running jobs finish; no other starts until the queues are resumed. */
export async function setQueuesPaused({ flow, queues }: Mill, paused: boolean): Promise<void> {
  await Promise.all(flow.stages.map((stage) => queues.of(stage)[paused ? 'pause' : 'resume']()));
}
