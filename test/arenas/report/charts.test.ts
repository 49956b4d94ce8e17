import { describe, expect, it } from 'vitest';
import { chartSvg, NARROW, WIDE } from '../../../arenas/report/charts/svg.js';
import { paletteFor } from '../../../arenas/report/charts/palette.js';
import { stretchesOf } from '../../../arenas/report/charts/stretches.js';
import { bars, intervals, lines, matrix, SAMPLES, timeline } from './samples.js';

const draw = (chart, width) => chartSvg({ chart, width, palette: paletteFor([chart]), titled: false });

/** The elements with this tag, from the first group of this class up to the next group with a class. */
function elements(svg, group, tag) {
  const part = group ? svg.split('<g class="').find((piece) => piece.startsWith(`${group}"`)) : svg;
  return [...part.matchAll(new RegExp(`<${tag} ([^>]*)>([^<]*)`, 'g'))].map(([, attributes, text]) => {
    const pairs = [...attributes.matchAll(/([\w-]+)="(.*?)"/g)];
    const found = Object.fromEntries(pairs.map(([, name, value]) => [name, isNaN(value) ? value : +value]));
    const [x, y] = found.transform?.match(/-?[\d.]+/g).map(Number) ?? [];
    return { x, y, ...found, text };
  });
}
const markers = (svg, group = 'marks') => elements(svg, group, 'path').filter(({ transform }) => transform);
const label = (svg, wanted) => elements(svg, '', 'text').find(({ text }) => text === wanted);
/** A text's `y` is its baseline, which lies this far under its middle. */
const BASELINE = 4;

/** Where a reader would expect a value, going by the first and the last label of an axis. */
function placeOn(svg, direction, place = (value) => value) {
  const axis = svg.split(`<g class="${direction}-axis">`)[1].split('</g>')[0];
  const ticks = elements(axis, '', 'line').map((tick) => tick[`${direction}1`]);
  const values = elements(axis, '', 'text').map(({ text }) => place(Number(text.replaceAll(',', ''))));
  return (value) =>
    ticks[0] + ((place(value) - values[0]) / (values.at(-1) - values[0])) * (ticks.at(-1) - ticks[0]);
}

const expectNear = (pixel, expected) => expect(Math.abs(pixel - expected)).toBeLessThan(1);

describe.each([WIDE, NARROW])('read against its axes at a width of %d', (width) => {
  it.each([1e-9, 0.01, 1e280])('an interval of size %d has its values', (size) => {
    const chart = intervals(['a', 'b', 'c'], size);
    const svg = draw(chart, width);
    const at = placeOn(svg, 'x');
    const spans = elements(svg, 'marks', 'line');
    const reference = elements(svg, '', 'path').find((path) => path['stroke-dasharray']);
    expectNear(parseFloat(reference.d.slice(1)), at(0));
    chart.rows.forEach(({ value, low, high }, row) => {
      expectNear(markers(svg)[row].x, at(value));
      expectNear(spans[row].x1, at(low));
      expectNear(spans[row].x2, at(high));
    });
  });

  it('an outlier is named, and an interval that leaves the scale ends in arrows', () => {
    const rows = [-1000, 0.5, 0.6, 0.7, 0.8].map((value, at) => {
      const reach = at === 2 ? 100 : 0.01;
      return { label: `row ${at}`, value, low: value - reach, high: value + reach };
    });
    const svg = draw({ ...intervals([]), rows }, width);
    expect(label(svg, '← -1,000, off the scale')).toBeDefined();
    const wide = elements(svg, 'marks', 'line')[1];
    expect(markers(svg).filter(({ y }) => y === wide.y1)).toMatchObject([
      { x: wide.x1, transform: expect.stringContaining('rotate(270)') },
      { x: wide.x2, transform: expect.stringContaining('rotate(90)') },
      {},
    ]);
  });

  it('a tie marks its own rows, and not those between them', () => {
    const svg = draw({ ...intervals(['a', 'b', 'c']), ties: [[0, 2]] }, width);
    expect(markers(svg, 'tie').map(({ y }) => y + BASELINE)).toEqual([label(svg, 'a').y, label(svg, 'c').y]);
  });

  it('a bar runs from 0 to its value', () => {
    const svg = draw(bars(['a', 'b'], [3000, -1000]), width);
    const at = placeOn(svg, 'x');
    const [gain, loss] = elements(svg, 'marks', 'rect');
    expectNear(gain.x + gain.width, at(3000));
    expectNear(loss.x, at(-1000));
    expectNear(loss.x + loss.width, at(0));
  });

  it('a line on a log axis has its values, and its key has its stroke', () => {
    const chart = lines(['a'], (_, step) => 10 ** (41 * step - 9), 'log');
    const svg = draw(chart, width);
    const [across, up] = [placeOn(svg, 'x'), placeOn(svg, 'y', Math.log)];
    chart.series[0].points.forEach(({ x, y }, at) => {
      expectNear(markers(svg)[at].x, across(x));
      expectNear(markers(svg)[at].y, up(y));
    });
    expect(elements(svg, 'key', 'path')[0].stroke).toBe(markers(svg)[0].fill);
  });

  it('a match joins the rows of its two traders, in its period', () => {
    const svg = draw(timeline(['A', 'B', 'C', 'D']), width);
    const [link] = elements(svg, 'marks', 'line');
    const rows = [label(svg, 'A').y, label(svg, 'B').y];
    expectNear(link.x1, placeOn(svg, 'x')(2));
    expect([label(svg, 'pays 9.5').y, label(svg, 'gets 9').y]).toEqual(rows);
    expect([link.y1 + BASELINE, link.y2 + BASELINE]).toEqual(rows);
  });

  it('a matrix has each number in its row and its column', () => {
    const cells = [
      [1, 2, 3],
      [4, 5, 6],
    ];
    const svg = draw({ ...matrix(['a', 'b']), columnLabels: ['x', 'y', 'z'], cells }, width);
    expect(label(svg, '+3.00')).toMatchObject({ x: label(svg, 'z').x, y: label(svg, 'a').y });
    expect(label(svg, '+4.00')).toMatchObject({ x: label(svg, 'x').x, y: label(svg, 'b').y });
  });
});

describe('every sample', () => {
  const charts = Object.values(SAMPLES).flatMap(({ sections }) => sections[0].charts);
  const drawAll = () => charts.flatMap((chart) => [draw(chart, WIDE), draw(chart, NARROW)]).join('\n');

  it('has a place for every mark', () => {
    expect(drawAll()).not.toMatch(/NaN|Infinity|undefined|(width|height)="-/);
  });

  it('has the same bytes where inexact logarithms and powers differ in their last digit', () => {
    const expected = drawAll();
    const { log, log10, pow, exp } = Math;
    const nudged =
      (exact) =>
      (...numbers) => {
        const result = exact(...numbers);
        return Number.isSafeInteger(result) ? result : result * (1 + Number.EPSILON);
      };
    Object.assign(Math, { log: nudged(log), log10: nudged(log10), pow: nudged(pow), exp: nudged(exp) });
    try {
      expect(drawAll()).toBe(expected);
    } finally {
      Object.assign(Math, { log, log10, pow, exp });
    }
  });
});

describe('the palette', () => {
  it('gives a label one style in every chart, and no two of 56 labels the same', () => {
    const labels = Array.from({ length: 56 }, (_, at) => `agent-${at}`);
    const alone = paletteFor([intervals(labels)]);
    const palette = paletteFor([intervals(labels), lines(labels.toReversed(), () => 1)]);
    const styles = labels.map((label) => palette({ label }));
    expect(styles).toEqual(labels.map((label) => alone({ label })));
    expect(new Set(styles.map(({ colour, shape }) => colour + shape)).size).toBe(56);
    expect(new Set(styles.slice(0, 35).map(({ colour, dash }) => colour + dash)).size).toBe(35);
  });
});

describe('a line', () => {
  it('breaks at a missing value', () => {
    const points = [3, 1, 2, 4].map((x) => ({ x, y: x === 2 ? null : x }));
    expect(stretchesOf(points).map((stretch) => stretch.map(({ x }) => x))).toEqual([[1], [3, 4]]);
  });

  it('keeps its ends and its spikes when it is thinned', () => {
    const [kept] = stretchesOf(
      Array.from({ length: 50_000 }, (_, x) => ({ x, y: { 777: 9, 778: -9 }[x] ?? 0 })),
    );
    expect(kept.length).toBeLessThan(410);
    expect(kept.map(({ x }) => x)).toEqual(expect.arrayContaining([0, 777, 778, 49_999]));
  });
});
