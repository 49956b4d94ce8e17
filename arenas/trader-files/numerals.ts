import { unescapeFormula } from '../core/formula-escape.js';

export type DecimalMark = 'point' | 'comma';

/** A number as a cell writes it: what it is under each decimal mark, or NaN where that mark cannot be meant. */
export interface Numeral extends Readonly<Record<DecimalMark, number>> {
  readonly currency?: string;
}

export const WHOLE = /^\d+$/;
/** A number as a program writes it, which as text could also have a point between its thousands. */
export const THREE_DECIMALS = /^-?[1-9]\d{0,2}\.\d\d[1-9]$/;

const CURRENCY = /^(?:[A-Z]{0,2}\p{Sc}|kr\.?|Fr\.|Rs\.?|zł|Kč|Ft|円|元)$/u;
const CURRENCY_CODES = new Set(Intl.supportedValuesOf('currency'));

/** The digits with their marks, and whatever stands before and after them. */
const PARTS = /^(\D*?)([.,]?\d(?:[\d.,'’\s]*\d)?[.,]?(?:e[+-]?\d+)?)(\D*)$/i;
/** Spreadsheets' accounting format writes zero as a currency sign and a dash. */
const ACCOUNTING_ZERO = /^(?:\p{Sc}\s*-|-\s*\p{Sc})$/u;

/** Digits in threes, or in India's twos before the last three, with one kind of separator. */
function grammar(mark: string, separator: string): RegExp {
  const gap = `[${separator}'’\\s]`;
  const grouped = `[1-9]\\d{0,2}(${gap})(?:\\d{3}\\1)*\\d{3}|[1-9]\\d?(${gap})(?:\\d{2}\\2)+\\d{3}`;
  const fraction = `(?:[${mark}]\\d*)?`;
  return new RegExp(`^(?:(?:${grouped})${fraction}|\\d*${fraction}(?:e[+-]?\\d+)?)$`, 'i');
}

const WITH_POINT = grammar('.', ',');
const WITH_COMMA = grammar(',', '.');

/** Returns undefined for text that is not a number under either mark. */
function parseNumeral(text: string): Numeral | undefined {
  if (ACCOUNTING_ZERO.test(text)) return { point: 0, comma: 0 };
  const bracketed = /^([^\d(]*)\((.*)\)(\D*)$/.exec(text);
  const parts = PARTS.exec(bracketed ? `-${bracketed.slice(1).join('')}` : text);
  if (!parts) return undefined;
  const [, before, digits, after] = parts;
  const currency = `${before.replace(/[-−–+]/, '')} ${after}`.trim() || undefined;
  if (currency && !CURRENCY.test(currency) && !CURRENCY_CODES.has(currency)) return undefined;
  // In "Fr.50" the point may belong to the currency or to the number.
  if (/\p{L}$/u.test(before) && /^[.,]/.test(digits)) return undefined;

  const sign = /[-−–]/.test(before) ? -1 : 1;
  const point = WITH_POINT.test(digits) ? Number(digits.replace(/[,'’\s]/g, '')) : NaN;
  const comma = WITH_COMMA.test(digits) ? Number(digits.replace(/[.'’\s]/g, '').replace(',', '.')) : NaN;
  if (Number.isNaN(point) && Number.isNaN(comma)) return undefined;
  return { point: sign * point, comma: sign * comma, currency };
}

/** The decimal mark that a numeral proves, if it makes sense under only one. */
export function provenMark({ point, comma }: Numeral): DecimalMark | undefined {
  return Number.isNaN(comma) ? 'point' : Number.isNaN(point) ? 'comma' : undefined;
}

/** The longest cell that may be a number. The patterns for numbers are slow on long text. */
const LONGEST = 400;

/** Converts the full-width digits of East Asian keyboards. Normalizing everything would turn 10² into 102. */
export const narrowed = (text: string): string => text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC'));

export const numeralIn = (text: string): Numeral | undefined =>
  text.length > LONGEST ? undefined : parseNumeral(narrowed(unescapeFormula(text)));
