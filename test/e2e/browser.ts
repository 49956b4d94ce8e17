import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium } from 'playwright-core';

const programNamed = (...names) =>
  (process.env.PATH ?? '')
    .split(delimiter)
    .flatMap((folder) => names.map((name) => join(folder, name)))
    .find((path) => existsSync(path));

export const chromiumPath = programNamed('chromium', 'chromium-browser');
export const firefoxPath = programNamed('firefox-esr', 'firefox');

export const launch = () =>
  chromium.launch({
    executablePath: chromiumPath,
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
    ],
  });

/** Runs in the page. */
function measure() {
  const { document } = globalThis;
  const boxOf = (element) => element.getBoundingClientRect();
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 4;
  const charts = [...document.querySelectorAll('svg')]
    .filter((svg) => boxOf(svg).width > 0)
    .map((svg) => {
      const frame = boxOf(svg);
      const texts = [...svg.querySelectorAll('text')].map((text) => ({
        text: text.textContent,
        box: boxOf(text),
        size:
          (parseFloat(globalThis.getComputedStyle(text).fontSize) * frame.width) / svg.viewBox.baseVal.width,
      }));
      const outside = ({ box }) =>
        box.left < frame.left || box.right > frame.right || box.top < frame.top || box.bottom > frame.bottom;
      const covered = (one) => texts.some((other) => other !== one && overlap(one.box, other.box));
      return {
        title: svg.querySelector('title').textContent,
        marks: [...svg.querySelectorAll('.marks :is(path, line, rect)')].filter(
          (mark) => boxOf(mark).width + boxOf(mark).height > 0,
        ).length,
        texts: texts.map(({ text }) => text),
        unreadable: texts
          .filter((one) => one.size < 10 || outside(one) || covered(one))
          .map(({ text }) => text),
      };
    });
  const { scrollWidth, clientWidth } = document.documentElement;
  return {
    charts,
    text: document.body?.innerText.trim(),
    overflow: scrollWidth - clientWidth,
    foreign: document.querySelectorAll('script, img, parsererror').length,
  };
}

/** Opens a file in a window this wide, and tells what shows and what went wrong. */
export async function inspect(page, path, width) {
  const url = pathToFileURL(path).href;
  const problems = [];
  page.on('console', (message) => problems.push(`console: ${message.text()}`));
  page.on('pageerror', (error) => problems.push(`error: ${error.message}`));
  page.on('request', (request) => request.url() !== url && problems.push(`request: ${request.url()}`));
  await page.setViewportSize({ width, height: 800 });
  await page.goto(url);
  const seen = await page.evaluate(measure);
  await page.removeAllListeners();
  return { ...seen, problems };
}
