// Through text, since `**` and `Math.log10` differ from one version of Node, or one browser, to another.

export const powerOfTen = (exponent: number): number => Number(`1e${exponent}`);

/** The power of ten of a number's first digit. */
export const exponentOf = (number: number): number => Number(number.toExponential().split('e')[1]);
