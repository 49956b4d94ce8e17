// The command line loads this file before it knows that it needs the engine.
import { amount, count, moneyAmong, periodsText } from '../../engine/amounts.js';

export { amount, count, moneyAmong, periodsText };

export const share = (number: number): string =>
  Math.abs(number) < 1e6 ? number.toFixed(4) : amount(number);

export const percent = (number: number): string => `${(100 * number).toFixed(1).replace(/^-(?=0\.0$)/, '')}%`;

export const plural = (number: number, noun: string, nouns = `${noun}s`): string =>
  `${count(number)} ${number === 1 ? noun : nouns}`;

export const capitalized = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

/** "a", "a and b", "a, b and c". */
export const listed = (items: readonly string[]): string =>
  items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} and ${items.at(-1)}`;

/** A result as `--json` prints it and `result.json` holds it. */
export const resultJson = (result: unknown): string => `${JSON.stringify(result, null, 2)}\n`;

const LONGEST_QUOTE = 60;

/** A user's text, quoted and shortened for a one-line message. */
export function quoted(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}
