/** A kind of job on datasets. */
export interface DatasetJob {
  /** The names of feeds. */
  listDue(): Promise<string[]>;
  /** Only one job of this kind runs at a time, whatever its feed. */
  isOneForAll?: boolean;
  run(feed: string, stopped: AbortSignal): Promise<void>;
}
