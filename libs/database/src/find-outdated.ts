import type { Storage } from '@csvmill/pipeline';
import { Connection, type Server } from './connection.js';
import { serviceIdOf } from './service-id.js';
import { isCurrent, readTable } from './table.js';

/** A table that is locked for longer is being changed, and is looked at again later. */
const LOCK_TIMEOUT = '1s';

/**
 * Looks at the tables of many datasets on one connection, without DuckDB. For each it gives whether it has to be loaded,
 * or why it cannot be. It throws if the server cannot be used at all.
 */
export async function findOutdated(
  server: Server,
  out: Storage,
  datasets: { name: string; feed: string; revision: string }[],
): Promise<(boolean | Error)[]> {
  const service = await serviceIdOf(out);
  return Connection.use(server, async (connection) => {
    const answers: (boolean | Error)[] = [];
    for (const { name, feed, revision } of datasets) {
      await connection.begin();
      await connection.run(`set local lock_timeout = '${LOCK_TIMEOUT}'`);
      const reading = readTable(connection, name, { service, feed });
      answers.push(
        await reading.then(
          (table) => !isCurrent(table, revision),
          (error: unknown) => error as Error,
        ),
      );
      await connection.rollBack();
    }
    return answers;
  });
}
