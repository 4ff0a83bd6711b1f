import { execSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSettings } from '@csvmill/settings';
import { parse } from 'csv-parse/sync';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openBrowser } from '../support/browser.js';
import { BIN } from '../support/command.js';
import { openDashboard, type Dashboard } from '../support/dashboard.js';
import { startRedis, type TestRedis } from '../support/redis.js';
import { openService, until, type Service } from '../support/service.js';
import { findTool } from '../support/tools.js';

const MARKUP = '<img src=x onerror=alert(1)>';
const WATCHER = 'secret-of-the-watcher';
/** Its dataset is named by a word of SQL. */
const FEED = 'order-*.csv';
const [SOUND, ROWS, SHORT_ROWS] = [8, 96, 40];
const fileOf = (day: number) => `order-${String(day).padStart(2, '0')}.csv`;
const SHORT = fileOf(SOUND);

/** One day of readings, a quarter of an hour apart. */
function readings(day: number, rows = ROWS) {
  const lines = Array.from({ length: rows }, (_, i) => {
    const time = new Date(Date.UTC(2021, 2, day, 0, 15 * i)).toISOString();
    const wave = Math.sin((2 * Math.PI * i) / 8) + Math.sin(day * 7 + i * i) / 3;
    return `${time},${(20 + wave).toFixed(2)},${(5 - wave).toFixed(2)},Mrs Private\n`;
  });
  return `time,mass (kg),${MARKUP},clerk\n${lines.join('')}`;
}

let redis: TestRedis;
let service: Service;
let dashboard: Dashboard;

const datasetOf = async (feed: string) =>
  (await dashboard.get(`/api/feed?${new URLSearchParams({ feed })}`)).dataset;

beforeAll(async () => {
  redis = await startRedis();
  service = await openService(redis.url);
  const files = [
    { match: FEED, hold: true },
    { match: 'private-*.csv', redact: true, dataset: true },
  ];
  writeFileSync(join(service.folder, 'csvmill.json'), JSON.stringify({ files }));
  for (let day = 1; day <= SOUND + 1; day++) {
    service.drop(fileOf(day), readings(day, fileOf(day) === SHORT ? SHORT_ROWS : ROWS));
  }
  for (const day of [1, 2, 3]) service.drop(`private-${day}.csv`, readings(day));
  service.watch();
  service.work();
  dashboard = await openDashboard(service);
  await until(async () => {
    const dataset = await datasetOf(FEED);
    return dataset?.rows === SOUND * ROWS && dataset.held.length === 1 && dataset.reportedAt;
  });
}, 180_000);

afterAll(async () => {
  await service.close();
  await redis.close();
});

it("redacts the report of a redacted feed's dataset, but not its downloads", async () => {
  await until(async () => (await datasetOf('private-*.csv'))?.reportedAt);
  const described = await dashboard.get('/api/datasets/private');
  expect(JSON.stringify([described, await datasetOf('private-*.csv')])).not.toContain('Mrs');
  for (const path of [described.report, described.profile]) {
    const { status, text } = await dashboard.call('GET', path);
    expect([status, text.includes('Mrs Private')]).toEqual([200, false]);
  }
  const { text } = await dashboard.call('GET', '/api/datasets/private/data.csv');
  expect(text).toContain('Mrs Private');
});

describe.skipIf(!findTool('chromium'))("a dataset on its feed's page", () => {
  let browser: Browser;
  beforeAll(async () => void (browser = await openBrowser()));
  afterAll(() => browser.close());

  async function open({ url }: Dashboard, hash = `#/feeds/${encodeURIComponent(FEED)}`) {
    const context = await browser.newContext({
      permissions: ['clipboard-read', 'clipboard-write'],
    });
    context.setDefaultTimeout(60_000);
    const faults: string[] = [];
    context.on('weberror', (error) => faults.push(error.error().message));
    context.on('console', (line) => /Policy/.test(line.text()) && faults.push(line.text()));
    onTestFinished(async () => {
      await context.close();
      expect(faults).toEqual([]);
    });
    const page = await context.newPage();
    await page.goto(`${url}/${hash}`);
    return { page, panel: page.getByRole('region', { name: 'Dataset order' }) };
  }

  async function copy(page: Page, name: string) {
    await page.evaluate("navigator.clipboard.writeText('')");
    await page.getByRole('button', { name: `Copy ${name}` }).click();
    return until(() => page.evaluate<string>('navigator.clipboard.readText()'));
  }

  it('shows its key and its columns as text, and fits a phone', async () => {
    const { page, panel } = await open(dashboard);
    await page.setViewportSize({ width: 360, height: 740 });
    await panel.getByRole('rowheader', { name: MARKUP }).waitFor();
    await panel.getByRole('rowheader', { name: 'time key' }).waitFor();
    await panel.getByRole('cell', { name: 'kg', exact: true }).waitFor();
    expect(await panel.innerText()).toMatch(
      new RegExp(`Rows\\s+${SOUND * ROWS}\\s+Mode\\s+upsert`),
    );
    expect(await page.locator('main img').count()).toBe(0);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  it('can be downloaded, and leads to its report', async () => {
    const { page } = await open(dashboard);
    const downloading = page.waitForEvent('download');
    await page.getByRole('link', { name: 'Current rows as CSV' }).click();
    const download = await downloading;
    expect(download.suggestedFilename()).toBe('order.csv');
    const rows = parse(readFileSync(await download.path()), { columns: true });
    expect(rows).toHaveLength(SOUND * ROWS);
    expect(rows[0]).toMatchObject({ time: '2021-03-01T00:00:00Z', _file: fileOf(1), _line: '2' });
    const opening = page.context().waitForEvent('page');
    await page.getByRole('link', { name: 'Report of the dataset' }).click();
    await (await opening).getByText('mass').first().waitFor();
  });

  it('offers a query that runs, and a rule that is valid', async () => {
    const { page } = await open(dashboard);
    const command = (await copy(page, 'the query')).replace('csvmill', '"$NODE" "$BIN"');
    const env = { NODE: process.execPath, BIN };
    expect(execSync(command, { env, encoding: 'utf8' })).toContain('(10 rows)');
    await page.getByText('Correct the mode or the key').click();
    const rule = JSON.parse(await copy(page, 'the rule'));
    expect(checkSettings({ files: [rule] }).files).toMatchObject([
      { match: FEED, merge: 'upsert', key: ['time'] },
    ]);
  });

  it('shows no content, and offers no decision, to a role that may only read the status', async () => {
    const tokens = { CSVMILL_TOKENS: `watcher:${WATCHER}`, CSVMILL_ROLES: 'watcher=read-status' };
    const { page, panel } = await open(await openDashboard(service, tokens));
    await page.getByLabel('Access token').fill(WATCHER);
    await page.keyboard.press('Enter');
    await panel.getByText('1 delivery is held back.').waitFor();
    expect(await panel.getByRole('link').allInnerTexts()).toEqual([SHORT]);
    expect(await panel.getByRole('button').count()).toBe(0);
  });

  it('marks a held delivery after its alert has cleared, and lets it in', async () => {
    const { page, panel } = await open(dashboard, '');
    await page.getByRole('row').filter({ hasText: '1 held' }).getByRole('link').click();
    await page.getByRole('row').filter({ hasText: SHORT }).getByText('held').waitFor();
    await panel.getByText('Note for the sender').click();
    expect(await copy(page, 'the note')).toContain(`${SHORT_ROWS} rows`);
    await panel.getByRole('button', { name: 'Accept and merge' }).click();
    await panel.getByText(String(SOUND * ROWS + SHORT_ROWS), { exact: true }).waitFor();
    expect(await panel.getByText('held back').count()).toBe(0);
  });
});
