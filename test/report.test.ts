import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser, BrowserContextOptions, Page } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { openBrowser } from './support/browser.js';
import { draws, resultsOf, stationRows } from './support/results.js';
import { findTool } from './support/tools.js';

describe.skipIf(!findTool('chromium'))('the report in a browser', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await openBrowser();
  });
  afterAll(() => browser.close());

  async function open(results: string, options: BrowserContextOptions = {}) {
    const page = await browser.newPage(options);
    onTestFinished(() => page.close());
    const problems: string[] = [];
    const url = pathToFileURL(join(results, 'report.html')).href;
    page.on('console', (message) => problems.push(message.text()));
    page.on('request', (request) => request.url() !== url && problems.push(request.url()));
    await page.goto(url);
    return { page, problems };
  }

  const textOf = async (page: Page, selector: string) =>
    (await page.locator(selector).allInnerTexts()).join(' ').replace(/\s+/g, ' ');
  const figure = (column: number, title: string) =>
    `#column-${column} figure:has(h4:has-text("${title}"))`;

  it('draws every plot without a script, a request or an error', async () => {
    const { page, problems } = await open(await resultsOf(stationRows(480)), {
      javaScriptEnabled: false,
    });
    expect(await page.locator('h2').first().innerText()).toBe('What stands out');
    expect(await page.locator('.overview tbody tr').count()).toBe(7);
    expect(await textOf(page, '.rows tbody tr:first-child')).toContain('2024-03-01 00:00');
    for (const mark of ['bars', 'box', 'fit', 'solid', 'trace', 'interval']) {
      const box = await page.locator(`#column-3 path.${mark}`).first().boundingBox();
      expect(box?.width, mark).toBeGreaterThan(10);
    }
    expect(await textOf(page, figure(3, 'Over time'))).toMatch(/temperature.*°C.* \d+ Mar /);
    const findings = await textOf(page, '#findings');
    expect(findings).toMatch(/temperature[^.]* follows? a daily cycle/);
    expect(findings).toContain('level rose from about');
    expect(await textOf(page, figure(4, 'Over time'))).toContain('Rises over time');
    expect(await textOf(page, figure(5, 'By group'))).toContain('north');
    expect(await textOf(page, '.pairs h4')).toMatch(/load and temperature/);
    expect(await page.locator('.correlations .positive').count()).toBeGreaterThan(0);
    expect(problems).toEqual([]);
  });

  it('opens with a chart that keeps a spike, shows values, zooms and goes back', async () => {
    const { normal } = draws(2);
    const rows = Array.from({ length: 30_000 }, (_, i) => [
      new Date(Date.UTC(2024, 0, 1, 0, i)).toISOString(),
      i === 15_000 ? 77.5 : normal().toFixed(2),
    ]);
    const results = await resultsOf([['time', 'flow'], ...rows]);
    const { page, problems } = await open(results, { viewport: { width: 1280, height: 800 } });
    const box = await page.locator('.main-chart .plot > svg').boundingBox();
    if (!box) throw new Error('The main chart is not drawn.');
    expect(box.y + box.height).toBeLessThan(800);
    expect(await page.locator('.main-chart .plot').getAttribute('data-chart')).toContain(',77.5,');
    const ticks = () => page.locator('.main-chart text.x').allTextContents();
    const whole = await ticks();
    await page.mouse.move(box.x + 0.4 * box.width, box.y + 50);
    expect(await textOf(page, '.main-chart .tip')).toMatch(/^2024-01-\d\d .*flow: −?\d/);
    await page.mouse.down();
    await page.mouse.move(box.x + 0.5 * box.width, box.y + 50);
    await page.mouse.up();
    expect(await ticks()).not.toEqual(whole);
    await page.locator('.main-chart button').click();
    expect(await ticks()).toEqual(whole);
    expect(problems).toEqual([]);
  });

  it('lets no outlier squash a plot, and gives many decades a log axis', async () => {
    const { page } = await open(await resultsOf(stationRows(480)));
    expect(await textOf(page, '.notices')).toContain('spike (1,000,000 on line 42)');
    expect(await textOf(page, figure(7, 'Histogram'))).toContain('leave out 1 value above');
    const bars = await page.locator('#column-7 .bars').boundingBox();
    const frame = await page.locator('#column-7 .plot').first().boundingBox();
    expect(bars?.width).toBeGreaterThan(0.7 * (frame?.width ?? NaN));
    expect(await textOf(page, figure(6, 'Histogram'))).toContain('log scale');
  });

  it.each([480, 120_000])('maps an outage where it is, among %i rows', async (count) => {
    const results = await resultsOf(stationRows(count));
    const { page, problems } = await open(results);
    const strip = await page.locator('.gaps .ground').boundingBox();
    const outage = await page.locator('.gaps path').boundingBox();
    if (!strip || !outage) throw new Error('The map is not drawn.');
    expect((outage.x - strip.x) / strip.width).toBeCloseTo(0.5, 2);
    expect(outage.width / strip.width).toBeCloseTo(0.25, 2);
    expect((await textOf(page, '#correlations')).includes('sample of 1,000 rows')).toBe(
      count > 1000,
    );
    expect(statSync(join(results, 'report.html')).size).toBeLessThan(2_000_000);
    expect(problems).toEqual([]);
  });

  it('says first what was lost or doubtful, and shows the original text', async () => {
    const rows: unknown[][] = Array.from({ length: 40 }, (_, i) => [
      `0${1 + (i % 9)}/02/2024`,
      i * 1.5,
    ]);
    rows[10][1] = 'twelve';
    rows[20] = [1, 2, 3, 4, 5];
    const { page } = await open(await resultsOf([['day', 'weight'], ...rows]));
    expect(await textOf(page, '.notices')).toMatch(/^1 row rejected .*--date-order.*weight \(1\)/);
    expect(await textOf(page, '.issues')).toMatch(/12 weight .*twelve 22 .*1,2,3,4,5/);
    expect(await textOf(page, 'aside')).toContain('39 rows kept and 1 rejected');
  });

  it('shows markup in names and cells as text', async () => {
    const names = [
      '<img src=x onerror=alert(1)>',
      '"><script>alert(2)</script>',
      '</style></svg><hr>',
    ];
    const rows = Array.from({ length: 30 }, (_, i) => [
      i === 3 ? '<hr>' : i * i,
      2 * i * i,
      `<hr id=${i % 2}>`,
    ]);
    const name = "<hr>&amp;'.csv";
    const { page, problems } = await open(await resultsOf([names, ...rows], { name }));
    expect(await page.locator('img, main script, header script, hr').count()).toBe(0);
    expect(await page.locator('.overview tbody th').allInnerTexts()).toEqual(names);
    expect(await page.locator('h1').innerText()).toBe(name);
    expect(await textOf(page, '.rows')).toContain('<hr id=1>');
    expect(problems).toEqual([]);
  });

  it('follows the dark scheme, fits a phone and prints on white', async () => {
    const viewport = { width: 360, height: 700 };
    const { page } = await open(await resultsOf(stationRows(480)), {
      colorScheme: 'dark',
      viewport,
    });
    const paper = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    expect(await paper()).toBe('rgb(19, 23, 29)');
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(viewport.width);
    await page.emulateMedia({ media: 'print' });
    expect(await paper()).toBe('rgb(255, 255, 255)');
    expect(await page.locator('nav').isVisible()).toBe(false);
  });

  it('draws extreme, constant and empty columns without a broken figure', async () => {
    const { normal } = draws(3);
    const rows = Array.from({ length: 60 }, (_, i) => [
      1e200 * normal(),
      1e-200 * normal(),
      1e9 + normal() / 100,
      5,
      '',
      i === 0 ? 1 : '',
      i % 2,
      `${i}:30:00`,
    ]);
    const header = ['huge', 'tiny', 'offset', 'same', 'empty', 'single', 'flag', 'took'];
    for (const table of [[header, ...rows], [header, ...rows.slice(0, 2)], [header]]) {
      const results = await resultsOf(table);
      expect(readFileSync(join(results, 'report.html'), 'utf8')).not.toMatch(
        /NaN|Infinity|undefined|null/,
      );
      expect((await open(results)).problems).toEqual([]);
    }
  });

  it('lists every column of a wide table, and draws as many as asked', async () => {
    const { normal } = draws(5);
    const header = Array.from({ length: 250 }, (_, i) => `gene_${i}`);
    const rows = Array.from({ length: 20 }, () => header.map(() => normal().toFixed(3)));
    const { page } = await open(
      await resultsOf([header, ...rows], { flags: ['--report-columns', '3'] }),
    );
    expect(await page.locator('.overview .spark').count()).toBe(250);
    expect(await page.locator('article').count()).toBe(3);
    expect(await textOf(page, '#details .intro')).toContain('first 3 of 250');
  });
});
