/** Text that a spreadsheet would run. Apostrophes before it count, so that the escape can be undone. */
const FORMULA = /^'*[=+\-@\t\r＝＋－＠]/;

export const escapeFormula = (text: string): string => (FORMULA.test(text) ? `'${text}` : text);

export const unescapeFormula = (text: string): string =>
  text.startsWith("'") && FORMULA.test(text) ? text.slice(1) : text;
