import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { openDashboard } from '../support/dashboard.js';
import { feedService } from '../support/feeds.js';
import { contentsOf } from '../support/folder.js';
import { hasPostgres, startPostgres } from '../support/postgres.js';
import { until } from '../support/service.js';
import { findTool } from '../support/tools.js';
import { dayOf, fileOf, rowsOfDataset, rowsOfTable } from './deliveries.js';

const FEED = 'logger-*-*-*.csv';

async function setUp(sql = '') {
  const postgres = await startPostgres();
  onTestFinished(postgres.close);
  const [database, service] = await Promise.all([postgres.newDatabase(), feedService(FEED)]);
  await database.query(sql);
  service.watch();
  return {
    ...{ postgres, database, service },
    work: () => service.work(['--database', database.url, '--log-level=debug', '--lock-seconds=5']),
    deliver(days: number[], feed?: string) {
      for (const day of days) service.drop(fileOf(day, feed), dayOf(day));
    },
    async expectLoaded(rows: number, name = 'logger') {
      await service.feedWhen(
        ({ dataset, database }) => dataset?.rows === rows && database?.behindSince === null,
        `${name}-*-*-*.csv`,
      );
      expect(await rowsOfTable(database, name)).toEqual(await rowsOfDataset(service.out, name));
    },
    timesLogged: (text: string) =>
      service.roles
        .map(({ log }) => log)
        .join('')
        .split(text).length - 1,
  };
}

describe.skipIf(!hasPostgres)('a service with a database', () => {
  it('goes on while the server is away, shows the lag, and catches up by itself', async () => {
    const { postgres, database, service, work, deliver, expectLoaded, timesLogged } = await setUp();
    work();
    work();
    const dashboard = await openDashboard(service);
    const metrics = async () => (await dashboard.call('GET', '/metrics')).text;
    deliver([1, 2, 3]);
    deliver([1, 2, 3], 'other');
    await expectLoaded(78);
    await expectLoaded(78, 'other');
    expect(await metrics()).toContain('csvmill_database_lag_seconds 0\n');

    // Until the server is started again, a load hangs after its COPY.
    await database.query(`
      create function pause() returns trigger language plpgsql as $$ begin
        perform pg_sleep(600) where pg_postmaster_start_time() < '${new Date().toISOString()}';
        return null;
      end $$;
      create trigger pause after insert on logger execute function pause()`);
    deliver([4]);
    await until(
      async () =>
        (await database.query("select from pg_stat_activity where wait_event = 'PgSleep'")).length,
    );
    await postgres.crash();
    const { database: first } = await service.feedWhen(({ database }) => database.problem);
    deliver([5]);
    deliver([4], 'other');
    await service.feedWhen(({ database }) => database.problem, 'other-*-*-*.csv');
    await service.feedWhen(
      ({ dataset, database }) => dataset.rows === 126 && /REFUSED/.test(database.problem.message),
    );

    const feed = await dashboard.get(`/api/feed?feed=${encodeURIComponent(FEED)}`);
    expect(feed.database).toMatchObject({
      name: 'logger',
      behindSince: first.behindSince,
      problem: { isLasting: false },
    });
    expect(Number(/^csvmill_database_lag_seconds (.*)/m.exec(await metrics())[1])).toBeGreaterThan(
      1,
    );
    const { stdout } = await service.feeds();
    expect(stdout).toMatch(/logger +behind since.*\n.*\n +PostgreSQL: .*ECONNREFUSED/);
    if (findTool('chromium')) {
      const browser = await openBrowser();
      onTestFinished(() => browser.close());
      const page = await browser.newPage();
      await page.goto(dashboard.url);
      await page.getByRole('link', { name: FEED }).first().click();
      await page.getByText(/fell behind .* ago/).waitFor();
      await page.getByText('ECONNREFUSED').waitFor();
    }

    await postgres.start();
    await expectLoaded(126);
    await expectLoaded(102, 'other');
    await until(() => timesLogged('works again'));
    expect([timesLogged('"PostgreSQL: '), timesLogged('works again')]).toEqual([1, 1]);

    await service.client.redis.call('CONFIG', 'SET', 'rdbcompression', 'no');
    await service.client.redis.save();
    const [, folder] = (await service.client.redis.call('CONFIG', 'GET', 'dir')) as string[];
    const dump = readFileSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.endsWith('.rdb')),
      ),
      'latin1',
    );
    const shown = [
      stdout,
      JSON.stringify(feed),
      dump,
      ...Object.values(contentsOf(join(service.out, '.csvmill'))),
    ];
    expect([timesLogged('SECRET'), shown.join().includes('SECRET')]).toEqual([0, false]);
  });

  it('loads a dropped table again, even after Redis was emptied, and stops while the server is frozen', async () => {
    const { postgres, database, service, work, deliver, expectLoaded } = await setUp();
    const worker = work();
    deliver([1, 2, 3]);
    await expectLoaded(78);
    await database.query('drop table logger');
    await until(() => rowsOfTable(database).catch(() => false));

    await database.query('truncate logger');
    await service.client.redis.flushall();
    await expectLoaded(78);

    postgres.signal('SIGSTOP');
    deliver([4]);
    await service.feedWhen(({ dataset }) => dataset.rows === 102);
    await until(() => service.client.queues.of('database').getActiveCount());
    const stoppedAt = Date.now();
    expect(await worker.stop('SIGTERM')).toBe(0);
    expect(Date.now() - stoppedAt).toBeLessThan(12_000);
  });

  it("says that a table is not csvmill's, and loads the others", async () => {
    const { database, service, work, deliver, expectLoaded } = await setUp(
      'create table logger as select 1',
    );
    work();
    deliver([1, 2, 3]);
    deliver([1, 2, 3], 'other');
    const feed = await service.feedWhen(({ database }) => database?.problem);
    expect(feed.database.problem).toEqual({
      isLasting: true,
      message: expect.stringContaining('not made by csvmill'),
    });
    await expectLoaded(78, 'other');
    expect(await database.query('table logger')).toEqual([[1]]);
  });
});
