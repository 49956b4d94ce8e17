import { quoted } from '../core/format.js';

/** Stands in a workbook's text for a formula that has no result. */
export const UNCOMPUTED = '#UNCOMPUTED!';

/** Such as #N/A and #REF!, in any language, or LibreOffice's Err:502. */
const ERROR = /^(?:#(?:N\/[AD]|N[VB]|Н\/Д|GETTING_DATA|[¡¿]?\p{Lu}[\p{Lu}/0.]+[!?])|Err:\d{3})$/u;
/** How a spreadsheet writes a long number to CSV. */
const SHORTENED = /^\d(?:[.,]\d+)?E\+0?[1-9]\d$/i;

const lettersOf = (place: number): string =>
  place < 0 ? '' : lettersOf(Math.floor(place / 26) - 1) + String.fromCharCode(65 + (place % 26));

/** A cell's name in a spreadsheet, such as D2. */
export const cellName = (place: number, line: number): string => `${lettersOf(place)}${line}`;

/** Why a cell has no value to read, if a spreadsheet left it without one. */
export function lostValue(cell: string, place: number, line: number): string | undefined {
  if ((cell[0] !== '#' && cell[0] !== 'E') || !ERROR.test(cell)) return undefined;
  return cell === UNCOMPUTED
    ? `The formula in cell ${cellName(place, line)} was never computed. Open the file in a spreadsheet, recalculate it, and save it from there.`
    : `The cell ${cellName(place, line)} holds a spreadsheet's error, ${quoted(cell)}. Correct it.`;
}

export const roundedIds = (what: string): string =>
  `${what} was rounded, as a spreadsheet does past 15 digits, so different ids may have become one. Export the file again, with that column as text.`;

/** Why a cell cannot tell orders or owners apart, if a spreadsheet has shortened it. */
export const lostDigits = (cell: string): string | undefined =>
  SHORTENED.test(cell) ? roundedIds(`The number ${quoted(cell)}`) : undefined;
