import { describe, expect, it } from 'vitest';
import { drawChart, NARROW, WIDE } from '../../../arenas/report/charts/draw.js';
import { paletteFor } from '../../../arenas/report/charts/palette.js';
import { stretchesOf } from '../../../arenas/report/charts/stretches.js';
import { bars, intervals, lines, matrix, timeline } from './samples.js';

const draw = async (chart, room) => (await drawChart(chart, room, paletteFor([chart]))).elements;

/** The elements of each group of marks of this class, with their attributes and their position. */
function groups(svg, kind) {
  return [...svg.matchAll(new RegExp(`<g class="${kind}[^>]*[^/]>(.*?)</g>`, 'g'))].map(([, group]) =>
    [...group.matchAll(/<\w+ ([^>]*)>([^<]*)/g)].map(([, attributes, text]) => {
      const mark = Object.fromEntries(
        [...attributes.matchAll(/([\w-]+)="(.*?)"/g)].map((pair) => pair.slice(1)),
      );
      const [x, y] = (mark.transform?.match(/-?[\d.]+(e-?\d+)?/g) ?? []).map(Number);
      return { ...mark, x, y, text };
    }),
  );
}

/** Where a reader would expect a value, going by the first and the last label of an axis. */
function placeOn(svg, direction, place = (value) => value) {
  const axis = direction === 'x' ? 0 : 1;
  const ticks = groups(svg, 'mark-rule role-axis-tick')[axis].map((tick) => tick[direction]);
  const values = groups(svg, 'mark-text role-axis-label')[axis].map(({ text }) =>
    place(Number(text.replaceAll(',', ''))),
  );
  return (value) =>
    ticks[0] + ((place(value) - values[0]) / (values.at(-1) - values[0])) * (ticks.at(-1) - ticks[0]);
}

const expectNear = (pixel, expected) => expect(Math.abs(pixel - expected)).toBeLessThan(2);

describe.each([WIDE, NARROW])('read against its axes at a width of $width', (room) => {
  it.each([1e-9, 0.01, 1e280])('an interval of size %d has its values', async (size) => {
    const chart = intervals(['a', 'b', 'c'], size);
    const svg = await draw(chart, room);
    const at = placeOn(svg, 'x');
    const [[reference], spans] = groups(svg, 'mark-rule role-mark');
    const [dots] = groups(svg, 'mark-symbol role-mark');
    expectNear(reference.x, at(0));
    chart.rows.forEach(({ value, low, high }, row) => {
      expectNear(dots[row].x, at(value));
      expectNear(spans[row].x, at(low));
      expectNear(spans[row].x + Number(spans[row].x2), at(high));
    });
  });

  it('a bar runs from 0 to its value', async () => {
    const svg = await draw(bars(['a', 'b'], [3000, -1000]), room);
    const at = placeOn(svg, 'x');
    const [[gain, loss]] = groups(svg, 'mark-rule role-mark');
    expectNear(gain.x, at(3000));
    expectNear(loss.x, at(-1000));
    expectNear(loss.x + Number(loss.x2), at(0));
  });

  it('a line on a log axis has its values, and its key has its stroke', async () => {
    const chart = lines(['a'], (_, step) => 10 ** (41 * step - 9), 'log');
    const svg = await draw(chart, room);
    const [across, up] = [placeOn(svg, 'x'), placeOn(svg, 'y', Math.log)];
    const [markers] = groups(svg, 'mark-symbol role-mark');
    chart.series[0].points.forEach(({ x, y }, at) => {
      expectNear(markers[at].x, across(x));
      expectNear(markers[at].y, up(y));
    });
    expect(groups(svg, 'mark-rule role-mark').at(-1)).toMatchObject([
      { x2: '36', y2: '0', stroke: markers[0].fill },
    ]);
  });

  it('a match joins the rows of its two traders, in its period', async () => {
    const svg = await draw(timeline(['A', 'B', 'C', 'D']), room);
    const [[link]] = groups(svg, 'mark-rule role-mark');
    const rowOf = (text) => groups(svg, 'mark-text role-mark')[0].find((label) => label.text === text).y;
    expectNear(link.x, placeOn(svg, 'x')(2));
    expect([rowOf('pays 9.5'), rowOf('gets 9')]).toEqual([rowOf('A'), rowOf('B')]);
    expect(Number(link.y2)).toBe(rowOf('B') - rowOf('A'));
  });

  it('a matrix has each number in its row and its column', async () => {
    const labels = groups(await draw(matrix(['a', 'b', 'c']), room), 'mark-text role-mark').flat();
    const [columnOfC] = labels.filter(({ text }) => text === 'c');
    const rowOfA = labels.findLast(({ text }) => text === 'a');
    const cell = labels.find(({ text }) => text === '+0.0246');
    expectNear(cell.x, columnOfC.x);
    expectNear(cell.y, rowOfA.y);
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
