// Needs Chromium, so `npm test` leaves it out: `.ci/run report` runs it.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { type Browser, chromium, type Page } from 'playwright-core';
import { afterAll, beforeAll, expect, test } from 'vitest';
import type { Report } from '../../lib/cli/bench/results.ts';
import { root } from '../../tools/build/paths.ts';
import { HOSTILE, lanewise } from './program.ts';

const folder = mkdtempSync(join(tmpdir(), 'lanewise-report-'));
const file = join(folder, 'report.html');
const [requests, faults] = [[], []];
let browser: Browser;
let page: Page;
let report: Report;

beforeAll(async () => {
  const work = ['--expr', HOSTILE, '--workload', 'wave,gemm', '--dtype', 'float64', '--size', '16,256,4Ki'];
  const { stdout, stderr } = lanewise(['bench', ...work, '--time-limit', '1', '--json', '--html', file]);
  expect(stderr).toBe('');
  report = JSON.parse(stdout);

  const executablePath = process.env.PATH.split(delimiter)
    .map((path) => join(path, 'chromium'))
    .find(existsSync);
  if (!executablePath) throw new Error('No chromium is on PATH.');
  browser = await chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
  page = await browser.newPage({ offline: true });
  page.on('request', (request) => requests.push(request.url()));
  // Whatever the page's policy blocks is an error on the console.
  page.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  page.on('pageerror', (error) => faults.push(error.message));
  await page.goto(pathToFileURL(file).href);
});

afterAll(async () => {
  await browser?.close();
  rmSync(folder, { recursive: true });
});

/** Runs in the page: how many of a chart's pixels have a back end's colour. */
function pixelsOf(canvas, backend) {
  const hex = getComputedStyle(canvas).getPropertyValue(`--${backend}`).trim();
  const [red, green, blue] = hex.match(/\w\w/g).map((digits) => Number.parseInt(digits, 16));
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  return data.filter(
    (value, i) => i % 4 === 0 && value === red && data[i + 1] === green && data[i + 2] === blue,
  ).length;
}

test.each(['light', 'dark'])(
  'each contender has a line in its chart, in the %s scheme',
  async (colorScheme) => {
    await page.emulateMedia({ colorScheme });
    expect(await page.locator('canvas').count()).toBe(3);
    for (const [i, name] of ['expr', 'wave', 'gemm'].entries()) {
      const chart = page.locator('.uplot').nth(i);
      const backends = [
        ...new Set(report.results.filter((each) => each.workload === name).map((each) => each.backend)),
      ];
      expect(await chart.locator('.u-label').allTextContents()).toEqual(['Size', ...backends]);
      // The last line is drawn over the others, which may hide each other.
      await expect
        .poll(() => chart.locator('canvas').evaluate(pixelsOf, backends.at(-1)))
        .toBeGreaterThan(100);
    }
  },
);

test('pointing at a size shows the figures that were measured there', async () => {
  const chart = page.locator('.uplot').nth(1);
  await chart.locator('.u-over').hover();
  const measured = report.results.filter(({ workload, size }) => workload === 'wave' && size === 256);
  const figures = measured.map(({ throughput }) =>
    (throughput / 1e6).toLocaleString('en-US', { maximumSignificantDigits: 3 }),
  );
  await expect.poll(() => chart.locator('.u-value').allTextContents()).toEqual(['256', ...figures]);
});

test("the user's text stays text", async () => {
  expect(await page.locator('h3 code').first().textContent()).toBe(
    HOSTILE.replace('\x1b[2J\x9b\u202e\n', '\\u001b[2J\\u009b\\u202e\\u000a'),
  );
  expect(await page.locator('script, img').count()).toBe(1);
  expect(await page.evaluate(() => window.ran)).toBeUndefined();
});

test('the page fits a narrow screen', async () => {
  await page.setViewportSize({ width: 340, height: 700 });
  await page.getByText('Figures', { exact: true }).last().click();
  await expect.poll(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(340);
});

test("the page asks for nothing, raises no error, and holds the chart library's licence", () => {
  expect(requests).toEqual([pathToFileURL(file).href]);
  expect(faults).toEqual([]);
  const licence = readFileSync(join(root, 'node_modules/uplot/LICENSE'), 'utf8');
  expect(readFileSync(file, 'utf8')).toContain(licence.replaceAll('\r', ''));
});
