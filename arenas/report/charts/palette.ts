import type { Chart, Tone } from './chart.js';

export const INK = '#1f2429';
export const MUTED = '#59636e';
export const GRID = '#e4e7eb';

/** Okabe and Ito's colours for colour-blind readers, without the yellow, which is too pale for a line. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#000000'];
/** One more than the colours, so that a pair of colour and shape recurs only after 56 labels. */
const SHAPES = 'circle square triangle-up diamond cross triangle-down triangle-right triangle-left'.split(
  ' ',
);
const DASHES = [
  [1, 0],
  [6, 3],
  [2, 2],
  [8, 2, 2, 2],
  [3, 5],
];

interface Style {
  readonly colour: string;
  readonly shape: string;
  readonly dash: readonly number[];
}

export const TONES: Record<Tone, Style> = {
  buyer: { colour: COLOURS[0], shape: 'triangle-up', dash: DASHES[0] },
  seller: { colour: COLOURS[1], shape: 'triangle-down', dash: DASHES[1] },
  neutral: { colour: MUTED, shape: 'circle', dash: DASHES[0] },
  faint: { colour: '#aab2bb', shape: 'circle', dash: DASHES[0] },
};

/** How to draw a label, the same in every chart of a report. */
export type Palette = (item: { readonly label: string; readonly tone?: Tone }) => Style;

/** Styles go to the labels of lines and intervals, in the order of their first appearance. */
export function paletteFor(charts: readonly Chart[]): Palette {
  const styles = new Map<string, Style>();
  for (const chart of charts) {
    const items: readonly Parameters<Palette>[0][] =
      chart.type === 'lines' ? chart.series : chart.type === 'intervals' ? chart.rows : [];
    for (const { label, tone } of items) {
      if (tone || styles.has(label)) continue;
      styles.set(label, {
        colour: COLOURS[styles.size % COLOURS.length],
        shape: SHAPES[styles.size % SHAPES.length],
        dash: DASHES[Math.floor(styles.size / COLOURS.length) % DASHES.length],
      });
    }
  }
  return ({ label, tone }) => (tone ? TONES[tone] : (styles.get(label) ?? TONES.neutral));
}
