import type { Chart, Tone } from './chart.js';

/** Text and rules take the page's text colour, so that a chart reads in a dark theme too. */
export const INK = 'currentColor';
/** The opacity of ink that should not draw the eye. */
export const MUTED = 0.74;

/** Okabe and Ito's colours for colour-blind readers, without the yellow, which is too pale for a line. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', INK];
/** There is one more shape than colours, so that a pair of them recurs only after 56 labels. A direction is a triangle. */
const SHAPES = ['circle', 'square', 'up', 'diamond', 'cross', 'down', 'right', 'left'] as const;
const DASHES = ['none', '6 3', '2 2', '8 2 2 2', '3 5'];

export type Shape = (typeof SHAPES)[number];

export interface Style {
  readonly colour: string;
  readonly shape: Shape;
  readonly dash: string;
}

export const TONES: Record<Tone, Style> = {
  buyer: { colour: COLOURS[0], shape: 'up', dash: DASHES[0] },
  seller: { colour: COLOURS[1], shape: 'down', dash: DASHES[1] },
  neutral: { colour: '#68727e', shape: 'circle', dash: DASHES[0] },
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
