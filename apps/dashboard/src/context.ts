import type { Log, Mill } from '@csvmill/queue';
import type { Settings } from '@csvmill/settings';

export interface DashboardOptions {
  mill: Mill;
  settings: Settings & { out: string };
  log: Log;
  /** Of csvmill. */
  version: string;
}
