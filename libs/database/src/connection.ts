// A connection that never waits for ever, and whose errors are explained.
import { createReadStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { LastingError } from '@csvmill/destinations';
import pg from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { explain } from './errors.js';

/** Enough for a hosted server that has to wake up. */
const SILENCE_SECONDS = 15;

export interface Server {
  url: string;
  /** How long it may say nothing before it is asked whether it is still at work. */
  silenceSeconds?: number;
  /** Ends its connections. */
  signal?: AbortSignal;
}

export class Connection {
  /** The server's process, while a transaction ties the connection to one. */
  private backend?: number;
  private readonly silenceSeconds: number;

  private constructor(
    private readonly server: Server,
    private readonly client: pg.Client,
  ) {
    this.silenceSeconds = server.silenceSeconds ?? SILENCE_SECONDS;
    // The request under way fails too, or else the next one does.
    client.on('error', () => undefined);
  }

  /** A transaction that `work` leaves open is rolled back. */
  static async use<Result>(
    server: Server,
    work: (connection: Connection) => Promise<Result>,
  ): Promise<Result> {
    server.signal?.throwIfAborted();
    const connection = new Connection(server, clientOf(server.url));
    const cut = (): void => void connection.client.connection.stream.destroy();
    server.signal?.addEventListener('abort', cut);
    try {
      await connection.ask(() => connection.client.connect());
      return await work(connection);
    } finally {
      // Says goodbye, but waits for no answer.
      connection.client.end().catch(() => undefined);
      cut();
      server.signal?.removeEventListener('abort', cut);
    }
  }

  async query<Row extends object>(sql: string, values?: unknown[]): Promise<Row[]> {
    return (await this.ask(() => this.client.query<Row>(sql, values))).rows;
  }

  /** Gives the number of rows that the statement changed. */
  async run(sql: string): Promise<number> {
    return (await this.ask(() => this.client.query(sql))).rowCount ?? 0;
  }

  async begin(): Promise<void> {
    // Whatever the server's default, a statement must see what was committed while it waited for a lock.
    await this.run('begin isolation level read committed');
    [{ pid: this.backend }] = await this.query<{ pid: number }>('select pg_backend_pid() as pid');
  }

  async rollBack(): Promise<void> {
    await this.run('rollback');
    this.backend = undefined;
  }

  /** Streams a file into a `COPY … FROM STDIN`, and gives the number of rows. */
  copy(sql: string, path: string): Promise<number> {
    return this.ask(async (onProgress) => {
      const [file, stream] = [createReadStream(path), this.client.query(copyFrom(sql))];
      // After an error the stream has no connection, on which it would try to report being destroyed.
      stream._destroy = (error, done) => done(error);
      await pipeline(file.on('data', onProgress), stream);
      return stream.rowCount;
    });
  }

  /** A large delete is as silent as a dead server. Only a second connection tells them apart. */
  private async isAtWork(): Promise<boolean> {
    if (this.backend === undefined) return false;
    const sql = `select from pg_stat_activity
      where pid = $1 and state = 'active' and wait_event_type is distinct from 'Client'`;
    const found = Connection.use(this.server, (other) => other.query(sql, [this.backend]));
    return (await found.catch(() => [])).length > 0;
  }

  private async ask<Result>(request: (onProgress: () => void) => Promise<Result>): Promise<Result> {
    let progress = 0;
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise<never>((_, reject) => {
      let seen = 0;
      const look = async (): Promise<void> => {
        const isAlive = progress > seen || (await this.isAtWork()) || progress > seen;
        seen = progress;
        if (isAlive) timer?.refresh();
        else reject(new Error(`no answer within ${this.silenceSeconds} s`));
      };
      timer = setTimeout(() => void look(), 1000 * this.silenceSeconds);
    });
    try {
      return await Promise.race([request(() => progress++), silence]);
    } catch (error) {
      throw explain(error, this.server.url);
    } finally {
      clearTimeout(timer);
      timer = undefined;
    }
  }
}

function clientOf(url: string): pg.Client {
  try {
    const options = { fallback_application_name: 'csvmill', keepAlive: true };
    return new pg.Client({ connectionString: url, ...options });
  } catch (error) {
    // Such as a certificate's file that cannot be read.
    throw new LastingError(explain(error, url).message);
  }
}
