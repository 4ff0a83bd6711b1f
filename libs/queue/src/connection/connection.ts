import { Cluster, Redis, type ClusterNode, type ClusterOptions, type RedisOptions } from 'ioredis';

/** Whether the server has refused the database that the connection asked for. */
export function isRefusedDatabase(error: Error): boolean {
  const { command } = error as { command?: { name: string } };
  return error.name === 'ReplyError' && command?.name === 'select';
}

/**
 * A connection that ends for good, together with all its duplicates. BullMQ makes one for each
 * worker, and if that one was reconnecting during an outage, BullMQ connects it again even after
 * the worker is closed, which would keep the process alive for ever.
 */
export class Connection extends Redis {
  private readonly duplicates: Connection[] = [];
  private ended = false;

  constructor(options: RedisOptions & { replyMapping: 'legacy' }) {
    super(options);
    // ioredis would report the refusal, and then go on in database 0.
    this.on('error', (error) => {
      if (isRefusedDatabase(error)) this.disconnect(true);
    });
  }

  override duplicate = ((override?: object): Redis => {
    const duplicate = new Connection({ ...this.options, ...override, replyMapping: 'legacy' });
    this.duplicates.push(duplicate);
    return duplicate;
  }) as Redis['duplicate'];

  /** Each refused command asks for a new socket, and ioredis would add a listener for each. */
  override disconnect(reconnect?: boolean): void {
    if (!reconnect || !this.stream?.writableEnded) super.disconnect(reconnect);
  }

  /** Commands that are given together are sent together: each write to a socket wakes the server. */
  override sendCommand(...request: Parameters<Redis['sendCommand']>): unknown {
    const { stream } = this;
    if (stream?.writableCorked === 0) {
      stream.cork();
      process.nextTick(() => stream.uncork());
    }
    return super.sendCommand(...request);
  }

  override connect(): Promise<void> {
    return this.ended ? Promise.reject(new Error('Connection is closed.')) : super.connect();
  }

  endAll(): void {
    this.ended = true;
    this.disconnect();
    for (const duplicate of this.duplicates) duplicate.endAll();
  }
}

/** The same for a Cluster. */
export class ClusterConnection extends Cluster {
  private readonly duplicates: ClusterConnection[] = [];
  private ended = false;

  constructor(
    readonly seeds: ClusterNode[],
    options: ClusterOptions,
  ) {
    super(seeds, { ...options, redisOptions: { ...options.redisOptions, replyMapping: 'legacy' } });
  }

  override duplicate = ((_?: ClusterNode[], override?: ClusterOptions): Cluster => {
    const duplicate = new ClusterConnection(this.seeds, { ...this.options, ...override });
    this.duplicates.push(duplicate);
    return duplicate;
  }) as Cluster['duplicate'];

  override connect(): Promise<void> {
    return this.ended ? Promise.reject(new Error('Connection is closed.')) : super.connect();
  }

  endAll(): void {
    this.ended = true;
    this.disconnect();
    for (const duplicate of this.duplicates) duplicate.endAll();
  }
}

export function duplicateOf(redis: Redis | Cluster): Redis | Cluster {
  return (redis as { duplicate(): Redis | Cluster }).duplicate();
}
