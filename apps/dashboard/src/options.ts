import type { ResultsStore, Storage } from '@csvmill/pipeline';
import type { Log, OwnConfig, QueueClient } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';

export interface DashboardOptions extends Pick<Required<OwnConfig>, 'correctionsInForce'> {
  client: QueueClient;
  settings: Settings & { out: string };
  storage: { inbox: Storage; out: ResultsStore };
  log: Log;
  /** Of csvmill. */
  version: string;
}
