import { escapeMarkup } from '../markup.js';
import type { Drawing } from './draw.js';
import { INK } from './palette.js';
import { FONT, wrapText } from './text.js';

const MARGIN = 10;
const TITLE_SIZE = 14;
const TITLE_LINE = 18;
/** Bold letters are this much wider. */
const BOLD = 1.1;

/** A whole SVG image, white so that it reads on a dark page too. Screen readers always get the title. */
export function framed({ width, height, elements }: Drawing, title: string, showTitle: boolean): string {
  const lines = showTitle ? wrapText(title, width, { size: TITLE_SIZE * BOLD }) : [];
  const top = MARGIN + (showTitle ? lines.length * TITLE_LINE + 8 : 0);
  const [outerWidth, outerHeight] = [width + 2 * MARGIN, top + height + MARGIN];
  const size = `width="${outerWidth}" height="${outerHeight}"`;
  const font = `font-family="${FONT}" font-size="${TITLE_SIZE}" font-weight="bold" fill="${INK}"`;
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} viewBox="0 0 ${outerWidth} ${outerHeight}">`,
    `<title>${escapeMarkup(title)}</title>`,
    `<rect ${size} fill="#fff"/>`,
    ...lines.map(
      (line, at) =>
        `<text x="${MARGIN}" y="${MARGIN + TITLE_SIZE + at * TITLE_LINE}" ${font}>${escapeMarkup(line)}</text>`,
    ),
    `<g transform="translate(${MARGIN},${top})">${elements}</g>`,
    '</svg>',
  ].join('');
}
