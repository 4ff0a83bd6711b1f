import type { ResultsStore, Storage } from '@csvmill/pipeline';
import type { FileStatus, Log, QueueClient } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';

export interface WorkerOptions {
  client: QueueClient;
  settings: Settings & { out: string };
  storage: { inbox: Storage; out: ResultsStore };
  log: Log;
  /** Of csvmill. */
  version: string;
  /** Told of each file that this worker ends as `done` or `failed`. */
  onEnd?: (status: FileStatus) => void | Promise<void>;
}
