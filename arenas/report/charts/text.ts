import { printable } from '../markup.js';

export const FONT = 'Helvetica, Arial, sans-serif';
export const FONT_SIZE = 12;
export const LINE_HEIGHT = 14;

/** Upper bounds on characters' widths in this font, in ems. The first that fits counts. */
const WIDTHS: readonly [RegExp, number][] = [
  [/[ijl'|]/, 0.26],
  [/[ ftI.,:;!/\\[\]]/, 0.28],
  [/[r()-]/, 0.34],
  [/[mwMW@%]/, 0.95],
  [/[a-z\d#_]/, 0.56],
  [/[+=<>−]/, 0.59],
  [/[!-~\u00A1-\u052F]/, 0.78],
  [/\p{Emoji_Presentation}/u, 1.3],
];

/** Node has no fonts to measure with. An estimate also gives the same layout on every machine. */
export function textWidth(text: string, size = FONT_SIZE): number {
  let ems = 0;
  for (const character of text) ems += WIDTHS.find(([pattern]) => pattern.test(character))?.[1] ?? 1.05;
  return Math.ceil(ems * size);
}

export const widest = (texts: readonly string[], size = FONT_SIZE): number =>
  texts.reduce((most, text) => Math.max(most, textWidth(text, size)), 0);

/**
 * Breaks text after spaces and a label's punctuation, and inside a word only when it must. Too long a text
 * loses its middle, since labels tend to differ at their ends.
 */
export function wrapText(text: string, width: number, { size = FONT_SIZE, mostLines = 4 } = {}): string[] {
  const fits = (line: string): boolean => textWidth(line.trimEnd(), size) <= width;
  const split = (part: string, at: RegExp): string[] => (fits(part) ? [part] : part.split(at));
  const pieces = printable(text)
    .replace(/\s+/g, ' ')
    .split(/(?<= )/)
    .flatMap((word) => split(word, /(?<=[:,/])/))
    .flatMap((part) => split(part, /(?<=[-=_])/))
    .flatMap((part) => split(part, /(?:)/u));
  const lines = [''];
  for (const piece of pieces) {
    if (lines.at(-1) === '' || fits(lines.at(-1) + piece)) lines[lines.length - 1] += piece;
    else lines.push(piece);
  }
  if (lines.length > mostLines) {
    const lastKept = [...lines[mostLines - 2]].slice(0, -2).join('');
    lines.splice(mostLines - 2, lines.length - mostLines + 1, `${lastKept}…`);
  }
  return lines.map((line) => line.trim());
}
